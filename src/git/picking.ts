import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { gitArguments } from './arguments.ts';
import type { Repository } from './repository.ts';

/** The commits that the calling `git merge` is merging. It sets a `GITHEAD_` variable for each. */
export const mergedHeads = (): string[] =>
  Object.keys(process.env).flatMap((name) => /^GITHEAD_([\da-f]+)$/.exec(name)?.[1] ?? []);

/** `git pull --autostash` and the like run `git stash apply` themselves. */
const CARRIES_UNCOMMITTED_WORK =
  /(^| )(stash (apply|pop|branch)|(checkout|switch)( .*)? (-[a-z]*m|--merge|--conflict\S*))( |$)/;

/** Whether git is replaying one change, that of a commit or of uncommitted work, and not merging two histories. */
export function isPicking({ gitDir }: Repository): boolean {
  const has = (name: string): boolean => existsSync(join(gitDir, name));
  const args = gitArguments();
  if (CARRIES_UNCOMMITTED_WORK.test(args.join(' '))) return true;
  if (mergedHeads().length || has('MERGE_HEAD')) return false;
  return (
    ['rebase-merge', 'rebase-apply', 'sequencer'].some(has) ||
    // If the system does not show git's arguments, anything but `git merge` is assumed to be a pick.
    !args.length ||
    args.some((arg) => /^(cherry-pick|revert)$/.test(arg))
  );
}
