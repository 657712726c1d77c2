// The commits that a series of cherry-picks or reverts has made. git keeps no list, so the post-commit script does:
// a line for each, with the commit that the series began at, the commit made, and its line of git's todo list.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gitArguments } from '../git/arguments.ts';
import { isTrue, peekSetting } from '../git/config-file.ts';
import { type Repository, readLine } from '../git/repository.ts';
import { share } from '../state/sharing.ts';
import { remove } from '../system/files.ts';

interface Picked {
  start: string;
  made: string;
  /** `pick` or `revert`, and of which commit. */
  action: string;
  original: string;
}

const DONE = 'done';

export const picksFile = ({ gitDir }: Repository): string => join(gitDir, 'numbump-picks');

export const seriesStart = ({ gitDir }: Repository): string | undefined => readLine(join(gitDir, 'sequencer', 'head'));

/** An option of the series that is under way, such as `keep-redundant-commits`. git keeps them for `--continue`. */
export const seriesOption = ({ gitDir }: Pick<Repository, 'gitDir'>, name: string): string | undefined =>
  peekSetting(join(gitDir, 'sequencer'), `options.${name}`, 'opts');

/** Whether the user has asked git to commit a pick even if it changes nothing. */
export function keepsEmptyPicks(repository: Repository): boolean {
  const args = gitArguments().join(' ');
  // git takes any unique beginning of a long option. `git commit --allow-empty` concludes a pick that has stopped.
  const isAsked = / --k| --em\w*[= ]keep\b| commit .*--allow-empty( |$)/.test(` ${args}`);
  return isAsked || isTrue(seriesOption(repository, 'keep-redundant-commits'));
}

export function readPicks(repository: Repository): Picked[] {
  return (readLine(picksFile(repository))?.split('\n') ?? []).map((line) => {
    const [start, made, action, original] = line.split(' ');
    return { start, made, action, original };
  });
}

/** Marks the list as done. It stays, with the new ids, because the hook may run again for another config. */
export function finishPicks(repository: Repository, newIds: Map<string, string>): void {
  const picks = readPicks(repository).filter(({ made }) => made);
  const lines = picks.map(
    ({ start, made, action, original }) => `${start} ${newIds.get(made) ?? made} ${action} ${original}\n`,
  );
  if (!lines.length) return;
  writeFileSync(picksFile(repository), `${lines.join('')}${DONE}\n`);
  share(repository, () => [picksFile(repository)]);
}

/** Removes the list. Returns where the series began if it ended at `head` with `--skip`, which runs no hook. */
export function forgetPicks(repository: Repository, head: string | undefined): string | undefined {
  const last = readPicks(repository).at(-1);
  if (!last || seriesStart(repository)) return undefined;
  remove(picksFile(repository));
  return last.made === head ? last.start : undefined;
}
