// `numbump run` with no file: the config's rules.
import { loadConfig } from '../../config/load.ts';
import { planRun, type Run } from '../../workflows/run.ts';
import { carryOutRules } from '../carry-out-rules.ts';
import { type Options, refuseFlags } from '../flags.ts';

function whyNothing({ operation, inactive, active }: Run): string {
  if (operation) return `nothing is bumped while a ${operation} is under way`;
  const [[rule, reason] = []] = inactive;
  return `nothing to bump${rule && !active.length ? `: ${rule.label} is off, because ${reason}` : '. "numbump status" says why'}`;
}

export async function runConfig(options: Options): Promise<number> {
  if (options.force)
    refuseFlags(options, ['base'], 'has no effect with --force, which bumps from the current value. Keep one');
  const config = await loadConfig(process.cwd(), options.config);
  const { rule: rules, force, base, bump, preid } = options;
  const makePlan = (stage?: boolean): Promise<Run> => planRun(config, { rules, force, base, bump, preid, stage });
  return carryOutRules(config, makePlan, options, whyNothing);
}
