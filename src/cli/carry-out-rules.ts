// Applies a plan for the config's rules, and commits it if the flags say so. `run` and `set` share this.
import type { Config } from '../config/load.ts';
import { stateOf } from '../state/folder.ts';
import type { Run } from '../workflows/run.ts';
import { carryOut, commits, stageChoice } from './carry-out.ts';
import type { Options } from './flags.ts';
import { mayExplain } from './report.ts';
import { warn } from './terminal.ts';

export async function executeRules(
  { repository }: Config,
  makePlan: (stage?: boolean) => Promise<Run>,
  options: Options,
  whyNothing: (run: Run) => string,
): Promise<number> {
  const state = stateOf(repository);
  const explain = (run: Run): void => {
    if (!run.shown.length && mayExplain(options)) warn(whyNothing(run));
  };
  if (!commits(options)) {
    explain(await carryOut(state, () => makePlan(stageChoice(options)), options));
    return 0;
  }
  const { executeRelease, draftRules } = await import('./release.ts');
  let run: Run | undefined;
  const committed = await executeRelease(
    state,
    async (draft, head) => {
      run = await makePlan(false);
      return draftRules(run, draft, head);
    },
    options,
  );
  if (run && !committed) explain(run);
  return 0;
}
