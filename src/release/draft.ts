// The commit is made from an index of its own, the draft: the last commit with numbump's edits and no others.
import { linkSync } from 'node:fs';
import type { Writes } from '../apply/writes.ts';
import { PlacedError } from '../core/basics/position.ts';
import type { Repository } from '../git/repository.ts';
import { runGit } from '../git/run.ts';
import type { IndexRewrite } from '../snapshots/store.ts';
import { attempt } from '../system/files.ts';
import type { MovedValue } from './names.ts';

/** A run that is ready to be committed. */
export interface DraftedRun {
  /** The writes to the work tree and to the user's index. */
  writes: Writes;
  draft: IndexRewrite;
  moved: MovedValue[];
  /** If only copies change, these are the values that they follow. */
  followed?: MovedValue[];
  /** What the user should know before they push the release. */
  warnings: string[];
}

/** Creates an index with the files of a commit, and returns a `Repository` that uses it. */
export async function startDraft(repository: Repository, commit: string, indexFile: string): Promise<Repository> {
  // Starting from the real index spares git from reading every file. git replaces the link, so the real one stays.
  attempt(() => linkSync(repository.indexFile, indexFile));
  const draft = { ...repository, indexFile };
  await runGit(draft, ['read-tree', '--reset', '-i', commit]);
  return draft;
}

export const uncommittedError = (place: string): PlacedError =>
  new PlacedError(
    place,
    'this value is not in the last commit, so its number cannot be committed alone. Commit the file first',
  );
