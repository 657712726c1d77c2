import { planAndApply } from '../apply/index.ts';
import { noWrites, type Writes } from '../apply/writes.ts';
import { isInsideRelease } from '../release/inside.ts';
import { readUnfinished } from '../release/unfinished.ts';
import type { State } from '../state/folder.ts';
import type { Options } from './flags.ts';
import { withProgress } from './progress.ts';
import { report } from './report.ts';
import { stdout, warn } from './terminal.ts';

/**
 * The steps of every command that writes: make a plan, apply it unless this is a dry run, and report it. `fields` gives
 * extra fields for `--json`.
 */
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
  // No progress line is shown during a commit, because git's hooks write to the terminal too.
  const plan = await withProgress(work, options.quiet || commits(options));
  await report(plan, options, stdout, fields?.(plan));
  return plan;
}

/** True for `--stage`, false for `--no-stage`, and undefined if neither is given. */
export const stageChoice = (options: Options): boolean | undefined => (options['no-stage'] ? false : options.stage);

export const commits = ({ commit, tag }: Options): boolean => Boolean(commit || tag);
