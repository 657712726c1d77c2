import { join } from 'node:path';
import { ancestorArguments } from '../system/processes.ts';
import { type Repository, readLine } from './repository.ts';
import { runGit } from './run.ts';

export type Favour = 'ours' | 'theirs';

/** What `-X ours` or `-X theirs` asked for. git does not pass that on to a merge driver. */
export function favouredSide({ gitDir }: Repository): Favour | undefined {
  for (const args of ancestorArguments()) {
    const side =
      /(?:^|[\\/])git[\w.-]*$/.test(args[0]) &&
      /\0(?:-X\0?|--strategy-option[=\0])(ours|theirs)(?:\0|$)/.exec(args.join('\0'));
    if (side) return side[1] as Favour;
  }
  // A rebase that is continued has them on file.
  return /--(ours|theirs)\b/.exec(readLine(join(gitDir, 'rebase-merge', 'strategy_opts')) ?? '')?.[1] as
    | Favour
    | undefined;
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
