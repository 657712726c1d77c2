// `numbump run` without a file applies the config's rules.
import { loadConfig } from '../../config/load.ts';
import { planRun, type Run } from '../../workflows/run.ts';
import { executeRules } from '../carry-out-rules.ts';
import { type Options, selectionOf } from '../flags.ts';

function whyNothing({ operation, inactive, active }: Run, { bump, force, unreleased, base }: Options): string {
  if (operation) return `nothing is bumped while a ${operation} is in progress`;
  const [[rule, reason] = []] = inactive;
  const off = rule && `${rule.label} is off, because ${reason}`;
  if (unreleased) return `nothing to bump: no commit has triggered a rule since its last bump${off ? `. ${off}` : ''}`;
  if (off && !active.length) return `nothing to bump: ${off}`;
  return `nothing to bump. "numbump status" says why${bump && !force && !base ? '. To bump anyway, add --force' : ''}`;
}

export async function runConfig(options: Options): Promise<number> {
  const config = await loadConfig(process.cwd(), options.config);
  const { force, unreleased, base, bump, preid } = options;
  const request = { ...selectionOf(options), force, unreleased, base, bump, preid };
  const makePlan = (stage?: boolean): Promise<Run> => planRun(config, { ...request, stage });
  return executeRules(config, makePlan, options, (run) => whyNothing(run, options));
}
