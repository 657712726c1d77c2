import type { FileChange } from '../core/snapshot.ts';
import { attempt, signatureOf } from '../system/files.ts';
import { stagedChanges } from './changes.ts';
import type { Repository } from './repository.ts';

/** How the index differs from a commit. It holds for as long as the index is not written again. */
export interface StagedDiff {
  commit: string;
  changes: Promise<FileChange[]>;
  isCurrent(): boolean;
}

export function diffStaged(repository: Repository, commit: string): StagedDiff {
  const signature = (): string | undefined => attempt(() => signatureOf(repository.indexFile));
  const taken = signature();
  const changes = stagedChanges(repository, commit);
  // It may be started on a guess and never used.
  changes.catch(() => undefined);
  return { commit, changes, isCurrent: () => signature() === taken };
}
