import { loadConfig } from '../../config/load.ts';
import { NumbumpError } from '../../core/errors.ts';
import { parseStep } from '../../core/schemes/index.ts';
import { quoted } from '../../core/suggest.ts';
import { planRun, type Run } from '../../workflows/run.ts';
import { checkFlagsFit, type Invocation, type Options, refuseFlags } from '../flags.ts';
import { runRules } from './run-rules.ts';

function bumpOf(options: Options): string | undefined {
  if (options.by === undefined) return options.bump;
  refuseFlags(options, ['bump'], 'and --by both say what the number becomes. Keep one');
  if (!parseStep(options.by))
    throw new NumbumpError(`--by needs a number, not ${quoted(options.by)}. For a name such as minor, use --bump`);
  return options.by;
}

function whyNothing({ operation, inactive, active }: Run): string {
  if (operation) return `nothing is bumped while a ${operation} is under way`;
  const [[rule, reason] = []] = inactive;
  return `nothing to bump${rule && !active.length ? `: ${rule.label} is off, because ${reason}` : '. "numbump status" says why'}`;
}

export async function run({ options, operands }: Invocation): Promise<number> {
  const bump = bumpOf(options);
  checkFlagsFit(options, operands, 'run');
  if (operands.length) return (await import('./run-files.ts')).runFiles(operands, { ...options, bump });
  if (options.force)
    refuseFlags(options, ['base'], 'has no effect with --force, which bumps from the current value. Keep one');
  const config = await loadConfig(process.cwd(), options.config);
  const { rule: rules, force, base, preid } = options;
  const makePlan = (stage?: boolean): Promise<Run> => planRun(config, { rules, force, base, bump, preid, stage });
  return runRules(config, makePlan, options, whyNothing);
}
