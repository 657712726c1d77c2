// Carries out `run` and `set` under `--commit` or `--tag`, and reports the commit and its tags.
import { type Drafter, planRelease, type Release } from '../release/plan.ts';
import type { State } from '../state/folder.ts';
import { carryOut } from './carry-out.ts';
import type { Options } from './flags.ts';
import { mayExplain } from './report.ts';
import { say, warn } from './terminal.ts';

export { draftFiles } from '../release/from-files.ts';
export { draftRules } from '../release/from-rules.ts';

function announce({ message, tags, commit }: NonNullable<Release['release']>, options: Options): void {
  const [subject] = message.trim().split('\n');
  if (options['dry-run'] && !options.quiet) {
    warn(`would commit: ${subject}`);
    for (const tag of tags) warn(`would tag: ${tag}`);
  } else if (commit && mayExplain(options)) {
    say(`committed ${commit.slice(0, 7)}: ${subject}`);
    for (const tag of tags) say(`tagged ${tag}`);
  }
}

/** Resolves to whether there was something to commit. */
export async function executeRelease(state: State, drafter: Drafter, options: Options): Promise<boolean> {
  const request = { tag: options.tag, message: options.message, dryRun: options['dry-run'] };
  const fields = ({ release }: Release): object => release ?? { tags: [] };
  const plan = await carryOut(state, () => planRelease(state, drafter, request), options, fields);
  for (const caution of plan.cautions ?? []) warn(caution);
  if (plan.release) announce(plan.release, options);
  else if (mayExplain(options))
    warn(`no commit ${options.tag ? 'or tag ' : ''}was made, since no number differs from the last commit`);
  return plan.release !== undefined;
}
