import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { gitArguments } from './arguments.ts';
import type { Repository } from './repository.ts';

/** The commits that the `git merge` above this process is merging. It names each in a variable. */
export const mergedHeads = (): string[] =>
  Object.keys(process.env).flatMap((name) => /^GITHEAD_([\da-f]+)$/.exec(name)?.[1] ?? []);

/** Whether git is replaying one commit's change, as against merging two histories. */
export function isPicking({ gitDir }: Repository): boolean {
  const has = (name: string): boolean => existsSync(join(gitDir, name));
  if (mergedHeads().length || has('MERGE_HEAD')) return false;
  return (
    ['rebase-merge', 'rebase-apply', 'sequencer'].some(has) ||
    gitArguments().some((arg) => /^(cherry-pick|revert)$/.test(arg))
  );
}
