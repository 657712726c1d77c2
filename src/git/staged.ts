import type { FileChange } from '../core/paths/snapshot.ts';
import { attempt, signatureOf } from '../system/files.ts';
import { stagedChanges } from './changes.ts';
import type { Repository } from './repository.ts';

/** The differences between the index and a commit. They are valid until the index is written again. */
export interface StagedDiff {
  commit: string;
  changes: Promise<FileChange[]>;
  isCurrent(): boolean;
}

/** Starts to list the staged changes. git is asked only if `known` does not have them. */
export function diffStaged(repository: Repository, commit: string, known?: () => FileChange[] | undefined): StagedDiff {
  const signature = (): string | undefined => attempt(() => signatureOf(repository.indexFile));
  const taken = signature();
  const changes = Promise.resolve(known?.() ?? stagedChanges(repository, commit));
  // The result may never be awaited, and a failure must not become an unhandled rejection.
  changes.catch(() => undefined);
  return { commit, changes, isCurrent: () => signature() === taken };
}
