// The commit is made from an index of its own, the draft: the last commit with numbump's edits and no others.
import { linkSync } from 'node:fs';
import type { Writes } from '../apply/writes.ts';
import { PlacedError } from '../core/text/position.ts';
import type { Repository } from '../git/repository.ts';
import { runGit } from '../git/run.ts';
import type { IndexRewrite } from '../snapshots/store.ts';
import { attempt } from '../system/files.ts';
import type { Moved } from './names.ts';

/** What a run comes to, once it is to be committed. */
export interface Drafted {
  /** For the work tree and the user's index. */
  writes: Writes;
  draft: IndexRewrite;
  moved: Moved[];
  /** Where only copies are mended: the values that they follow. */
  followed?: Moved[];
}

/** The repository, seen through a new index that holds a commit. */
export async function startDraft(repository: Repository, commit: string, indexFile: string): Promise<Repository> {
  // What the real index knows of the files spares git from reading them all. git replaces a link, and leaves its twin.
  attempt(() => linkSync(repository.indexFile, indexFile));
  const draft = { ...repository, indexFile };
  await runGit(draft, ['read-tree', '--reset', '-i', commit]);
  return draft;
}

export const uncommittedError = (place: string): PlacedError =>
  new PlacedError(
    place,
    'the last commit lacks this value, so its number cannot be committed alone. Commit the file first',
  );
