import { NumbumpError } from '../../core/errors.ts';
import { parseStep } from '../../core/schemes/index.ts';
import { quoted } from '../../core/suggest.ts';
import { checkFlagsFit, type Invocation, type Options, refuseFlags } from '../flags.ts';

function bumpOf(options: Options): string | undefined {
  if (options.by === undefined) return options.bump;
  refuseFlags(options, ['bump'], 'and --by both say what the number becomes. Keep one');
  if (!parseStep(options.by))
    throw new NumbumpError(`--by needs a number, not ${quoted(options.by)}. For a name such as minor, use --bump`);
  return options.by;
}

export async function run({ options, operands }: Invocation): Promise<number> {
  const bump = bumpOf(options);
  checkFlagsFit(options, operands, 'run');
  if (operands.length) return (await import('./run-files.ts')).runFiles(operands, { ...options, bump });
  return (await import('./run-config.ts')).runConfig({ ...options, bump });
}
