// What `run` and `set` do with a plan for the config's rules.
import type { Config } from '../config/load.ts';
import { stateOf } from '../state/folder.ts';
import type { Run } from '../workflows/run.ts';
import { carryOut, commits, stageChoice } from './carry-out.ts';
import type { Options } from './flags.ts';
import { isChatty } from './report.ts';
import { warn } from './terminal.ts';

export async function carryOutRules(
  { repository }: Config,
  makePlan: (stage?: boolean) => Promise<Run>,
  options: Options,
  whyNothing: (run: Run) => string,
): Promise<number> {
  const state = stateOf(repository);
  if (commits(options)) {
    const { carryOutRelease, draftRules } = await import('./release.ts');
    await carryOutRelease(state, async (draft, head) => draftRules(await makePlan(false), draft, head), options);
    return 0;
  }
  const run = await carryOut(state, () => makePlan(stageChoice(options)), options);
  if (!run.shown.length && isChatty(options)) warn(whyNothing(run));
  return 0;
}
