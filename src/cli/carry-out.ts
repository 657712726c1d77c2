import { planAndApply } from '../apply/index.ts';
import { noWrites, type Writes } from '../apply/writes.ts';
import { isInsideRelease } from '../release/inside.ts';
import { readUnfinished } from '../release/unfinished.ts';
import type { State } from '../state/folder.ts';
import type { Options } from './flags.ts';
import { withProgress } from './progress.ts';
import { report } from './report.ts';
import { stdout, warn } from './terminal.ts';

/** The life of every writing command: plan, apply unless this is a dry run, report. `fields` are for the JSON. */
export async function carryOut<T extends Writes>(
  state: State,
  makePlan: () => Promise<T>,
  options: Options,
  fields?: (plan: T) => object,
): Promise<T> {
  if (!options['dry-run'] && isInsideRelease(state)) {
    warn('this run is skipped, because it is inside a commit that numbump is making');
    return { ...(await makePlan()), ...noWrites(state) };
  }
  if (!options['dry-run'] && readUnfinished(state)) {
    const done = await (await import('../release/resume.ts')).resumeRelease(state);
    if (done) warn(done);
  }
  const work = (): Promise<T> => (options['dry-run'] ? makePlan() : planAndApply(state, makePlan));
  // The hooks of a commit write to the terminal themselves.
  const plan = await withProgress(work, options.quiet || commits(options));
  await report(plan, options, stdout, fields?.(plan));
  return plan;
}

/** What `--stage` and `--no-stage` say, if either is given. */
export const stageChoice = (options: Options): boolean | undefined => (options['no-stage'] ? false : options.stage);

export const commits = ({ commit, tag }: Options): boolean => Boolean(commit || tag);
