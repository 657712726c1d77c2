import { join } from 'node:path';
import { ancestorArguments } from '../system/processes.ts';
import { readHead } from './commits.ts';
import { type Repository, readLine } from './repository.ts';
import { runGit } from './run.ts';
import { readSetting } from './settings.ts';

export type Favour = 'ours' | 'theirs';

/** What `-X ours` or `-X theirs` asked for. git does not pass that on to a merge driver. */
export async function favouredSide(repository: Repository): Promise<Favour | undefined> {
  for (const args of ancestorArguments()) {
    const side =
      /(?:^|[\\/])git[\w.-]*$/.test(args[0]) &&
      /\0(?:-X\0?|--strategy-option[=\0])(ours|theirs)(?:\0|$)/.exec(args.join('\0'));
    if (side) return side[1] as Favour;
  }
  // A rebase that is continued has them on file, and a branch may have them in its config.
  const isMerge = Object.keys(process.env).some((name) => name.startsWith('GITHEAD_'));
  const { branch } = await readHead(repository);
  const stored =
    isMerge && branch
      ? await readSetting(repository, `branch.${branch}.mergeOptions`)
      : readLine(join(repository.gitDir, 'rebase-merge', 'strategy_opts'));
  return /(?:-X ?|--strategy-option[= ]|--)(ours|theirs)\b/.exec(stored ?? '')?.[1] as Favour | undefined;
}

/** Merges three files. Returns undefined if there are conflicts. */
export async function mergeCleanly(
  repository: Repository,
  [base, ours, theirs]: string[],
  favour?: Favour,
): Promise<Buffer | undefined> {
  const conflictCounts = Array.from({ length: 127 }, (_, index) => index + 1);
  const args = ['merge-file', '--stdout', '--quiet', ...(favour ? [`--${favour}`] : []), '--', ours, base, theirs];
  const { code, stdout } = await runGit(repository, args, { answers: conflictCounts });
  return code ? undefined : stdout;
}
