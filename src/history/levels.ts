// The level of `bump: conventional` for a merge that has been made.
import { levelOf, withoutReverted } from '../core/schemes/conventional.ts';
import { logOf } from '../git/log.ts';
import type { Commit } from '../git/objects.ts';
import type { Repository } from '../git/repository.ts';

/** The highest level among a merge and the commits that it brings. */
export async function mergedLevel(repository: Repository, { id, parents }: Commit): Promise<string | undefined> {
  const commits = withoutReverted(await logOf(repository, `${parents[0]}..${id}`));
  const levels = await Promise.all(commits.map(({ message }) => levelOf(message)));
  return (['major', 'minor', 'patch'] as const).find((level) => levels.includes(level));
}
