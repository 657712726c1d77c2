// git refuses to work in another user's repository, unless safe.directory allows it. See git-config(1).
import { statOf } from '../system/files.ts';
import type { Repository } from './repository.ts';
import { runGitSync } from './run.ts';

const accepted = new Set<string>();

/** Throws git's own error for such a repository, which says what to type. git runs only if the owner differs. */
export function checkOwnership(repository: Repository): void {
  const { root, gitDir } = repository;
  if (accepted.has(gitDir)) return;
  const user = process.geteuid?.();
  if (user !== undefined && [root, gitDir].some((folder) => (statOf(folder)?.uid ?? user) !== user))
    runGitSync(repository, ['rev-parse', '--git-dir']);
  accepted.add(gitDir);
}
