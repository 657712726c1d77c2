import manifest from '../../package.json' with { type: 'json' };
import { NumbumpError } from '../core/basics/errors.ts';
import { didYouMean, quoted } from '../core/basics/suggest.ts';
import { COMMANDS } from './command-table.ts';
import { failWith } from './describe-error.ts';
import { COMMON_FLAGS, FLAGS, type FlagName, parseArguments, refuseContradictions, refuseFlags } from './flags.ts';
import { say, stderr, stdout } from './terminal.ts';

async function dispatch(args: string[]): Promise<number> {
  const { options, operands } = parseArguments(args);
  if (operands[0] === 'help') options.help = Boolean(operands.shift());
  const name = operands.shift();
  if (name !== undefined && !Object.hasOwn(COMMANDS, name)) {
    const advice = (await import('../core/schemes/index.ts')).SCHEME_NAMES.includes(name)
      ? `It is a kind of bump, so type: numbump run --bump ${name}`
      : didYouMean(name, Object.keys(COMMANDS));
    throw new NumbumpError(`unknown command ${quoted(name)}. ${advice}`);
  }
  if (options.version) {
    say(manifest.version);
    return 0;
  }
  if (options.help || name === undefined) {
    (options.help ? stdout : stderr).write((await import('./help.ts')).helpFor(name));
    return options.help ? 0 : 2;
  }
  const command = COMMANDS[name];
  const otherCommandsFlags = (Object.keys(FLAGS) as FlagName[]).filter(
    (flag) => !command.flags.includes(flag) && !COMMON_FLAGS.includes(flag),
  );
  refuseFlags(options, otherCommandsFlags, `is not a flag of "${name}". See "numbump ${name} --help"`);
  if (operands.length && !command.operands)
    throw new NumbumpError(`"${name}" takes no argument, but got ${quoted(operands[0])}. See "numbump ${name} --help"`);
  refuseContradictions(options);
  return (await command.load()).run({ options, operands }, COMMANDS);
}

/** Resolves to the exit code. */
export const main = (args: string[]): Promise<number> => dispatch(args).catch(failWith);
