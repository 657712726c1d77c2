import { planAndApply } from '../apply/index.ts';
import type { Writes } from '../apply/writes.ts';
import type { State } from '../state/folder.ts';
import type { Options } from './flags.ts';
import { report } from './report.ts';

/** The life of every writing command: plan, apply unless this is a dry run, report. */
export async function carryOut<T extends Writes>(
  state: State,
  makePlan: () => Promise<T>,
  options: Options,
): Promise<T> {
  const plan = await (options['dry-run'] ? makePlan() : planAndApply(state, makePlan));
  await report(plan, options);
  return plan;
}

/** What `--stage` and `--no-stage` say, if either is given. */
export const stageChoice = (options: Options): boolean | undefined => (options['no-stage'] ? false : options.stage);
