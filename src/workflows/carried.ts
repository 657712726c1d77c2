// Finds provisional bumps that are no longer where they were recorded. git may have committed them, stashed them, or
// carried them over to another commit.
import { tryNext } from '../core/bump/bumper.ts';
import { committedChanges } from '../git/changes.ts';
import { resolveCommit } from '../git/commits.ts';
import type { Repository } from '../git/repository.ts';
import { askGit } from '../git/run.ts';
import type { Match, ProvisionalBump } from './provisional.ts';

export interface Carried {
  /** The given matches. A value that git has brought back is now matched with its bump. */
  matches: Match[];
  stashed: ProvisionalBump[];
  /** The values that need a new bump, because their old one does not fit the commit that HEAD is at now. */
  needNewBump: Match[];
}

/** The paths that the latest stash changes, or undefined if there is no stash. */
async function pathsInLastStash(repository: Repository): Promise<string[] | undefined> {
  const stash = await resolveCommit(repository, 'refs/stash');
  return stash ? (await committedChanges(repository, `${stash}^`, stash)).map(({ path }) => path) : undefined;
}

async function lastMoveWasCommit(repository: Repository): Promise<boolean> {
  const reason = await askGit(repository, ['reflog', '-1', '--no-show-signature', '--format=%gs']);
  return !reason || reason.startsWith('commit');
}

/**
 * Finds out whether a value that git has written comes from one of the moved bumps. `fits` is false if that bump is not
 * the right one for the current commit.
 */
export function recognise(
  { value, committed }: Match,
  movedBumps: ProvisionalBump[],
): Pick<Match, 'bump'> & { fits: boolean } {
  const { file, hit, bumper } = value;
  const inFile = movedBumps.filter(({ path }) => path === file.path);
  if (!committed || committed.value === hit.value || !inFile.length) return { fits: true };
  const same = inFile.find((bump) => bump.committed === committed.value && bump.to === hit.value);
  if (same) return { bump: { ...same, isStashed: undefined }, fits: true };
  const bump = { path: file.path, committed: committed.value, from: committed.value, to: hit.value };
  if (tryNext(bumper, committed) === hit.value) return { bump, fits: true };
  // The merge driver treats several steps, such as those of `per: save`, as a typed value, and does not recompute them.
  return inFile.some(({ to }) => to === hit.value) ? { bump, fits: false } : { fits: true };
}

/**
 * Looks for the recorded bumps that have no match. `writtenByGit` are the files that the watcher has just seen git
 * write. In any other file, a new value was typed by the user.
 */
export async function followCarried(
  repository: Repository,
  recorded: ProvisionalBump[],
  found: Match[],
  writtenByGit: Set<string>,
): Promise<Carried> {
  const present = new Set(found.map(({ bump }) => bump));
  const missing = recorded.filter((bump) => !present.has(bump));
  const result: Carried = { matches: found, stashed: [], needNewBump: [] };
  if (!missing.length) return result;
  const [inStash, wasCommit] = await Promise.all([pathsInLastStash(repository), lastMoveWasCommit(repository)]);
  const movedBumps = missing.filter(({ isStashed }) => isStashed || !wasCommit);

  result.matches = found.map((match) => {
    if (match.bump || !writtenByGit.has(match.value.file.path)) return match;
    const { bump, fits } = recognise(match, movedBumps);
    const recognised = { ...match, bump };
    if (!fits) result.needNewBump.push(recognised);
    return recognised;
  });
  for (const bump of movedBumps) {
    const inFile = found.filter((match) => !match.bump && match.value.file.path === bump.path);
    // It has come back, or a person has typed a value in its place.
    if (inFile.some(({ value, committed }) => committed?.value !== value.hit.value)) continue;
    const isOnNewBase = !inFile.some(({ committed }) => committed?.value === bump.committed);
    const due = inFile.filter(({ value }) => value.isDue);
    if (isOnNewBase && due.length) result.needNewBump.push(...due);
    else if (inStash && (bump.isStashed || (writtenByGit.has(bump.path) && inStash.includes(bump.path))))
      result.stashed.push({ ...bump, isStashed: true });
  }
  return result;
}
