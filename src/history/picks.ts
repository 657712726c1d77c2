// The commits that a series of cherry-picks or reverts has made. git keeps no list, so the post-commit script does:
// a line for each, with the commit that the series began at, the commit made, and its line of git's todo list.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Repository, readLine } from '../git/repository.ts';
import { share } from '../state/sharing.ts';
import { remove } from '../system/files.ts';

export interface Pick {
  start: string;
  made: string;
  /** `pick` or `revert`, and of which commit. */
  action: string;
  original: string;
}

const DONE = 'done';

export const picksFile = ({ gitDir }: Repository): string => join(gitDir, 'numbump-picks');

export const seriesStart = ({ gitDir }: Repository): string | undefined => readLine(join(gitDir, 'sequencer', 'head'));

export function readPicks(repository: Repository): Pick[] {
  return (readLine(picksFile(repository))?.split('\n') ?? []).map((line) => {
    const [start, made, action, original] = line.split(' ');
    return { start, made, action, original };
  });
}

/** The list is kept under the new ids, for the repository's other configs. */
export function finishPicks(repository: Repository, newIds: Map<string, string>): void {
  const picks = readPicks(repository).filter(({ made }) => made);
  const lines = picks.map(
    ({ start, made, action, original }) => `${start} ${newIds.get(made) ?? made} ${action} ${original}\n`,
  );
  if (!lines.length) return;
  writeFileSync(picksFile(repository), `${lines.join('')}${DONE}\n`);
  share(repository, () => [picksFile(repository)]);
}

/** Clears the list away. Returns where the series began if it ended at `head` with `--skip`, which runs no hook. */
export function forgetPicks(repository: Repository, head: string | undefined): string | undefined {
  const last = readPicks(repository).at(-1);
  if (!last || seriesStart(repository)) return undefined;
  remove(picksFile(repository));
  return last.made === head ? last.start : undefined;
}
