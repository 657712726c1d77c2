import { NumbumpError } from '../../core/basics/errors.ts';
import { quoted } from '../../core/basics/suggest.ts';
import { parseStep } from '../../core/schemes/index.ts';
import { checkFlagsMatchOperands, type Invocation, type Options, refuseFlags } from '../flags.ts';

function bumpOf(options: Options): string | undefined {
  if (options.by === undefined) return options.bump;
  refuseFlags(options, ['bump'], 'and --by both say what the number becomes. Keep one');
  if (!parseStep(options.by))
    throw new NumbumpError(`--by needs a number, not ${quoted(options.by)}. For a name such as minor, use --bump`);
  return options.by;
}

/** Refuses `--preid` with a bump that does not make a prerelease. */
function checkPreid(options: Options, bump: string | undefined): void {
  if (bump === undefined || bump === 'conventional' || bump.startsWith('pre')) return;
  const instead = /^(major|minor|patch)$/.test(bump) ? `pre${bump}` : 'prerelease';
  refuseFlags(
    options,
    ['preid'],
    `names a prerelease, but this bump makes none. Use --bump ${instead}, or leave it out`,
  );
}

export async function run({ options, operands }: Invocation): Promise<number> {
  const bump = bumpOf(options);
  checkPreid(options, bump);
  checkFlagsMatchOperands(options, operands, 'run');
  if (operands.length) return (await import('./run-files.ts')).runFiles(operands, { ...options, bump });
  return (await import('./run-config.ts')).runConfig({ ...options, bump });
}
