import { COMMANDS } from './command-table.ts';
import { COMMON_FLAGS, type FlagName, flagOf } from './flags.ts';

function table(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join('\n');
}

function flagTable(names: readonly FlagName[]): string {
  return table(
    names.map((name) => {
      const { short, value, help } = flagOf(name);
      return [`${short ? `-${short}, ` : '    '}--${name}${value ? ` ${value}` : ''}`, help];
    }),
  );
}

const examplesOf = (examples: string[]): string =>
  `Examples:\n${examples.map((example) => `  numbump ${example}`).join('\n')}`;

export function helpFor(name: string | undefined): string {
  if (name !== undefined) {
    const { summary, operands, flags, examples } = COMMANDS[name];
    const usage = `Usage: numbump ${name} [flags]${operands ? ` ${operands}` : ''}`;
    return `numbump ${name}: ${summary}\n\n${usage}\n\nFlags:\n${flagTable([...flags, ...COMMON_FLAGS])}\n\n${examplesOf(examples)}\n`;
  }
  return `${[
    'numbump: when these files change, that number goes up',
    'Usage: numbump COMMAND [flags]',
    `Commands:\n${table(Object.entries(COMMANDS).map(([command, { summary }]) => [command, summary]))}`,
    `Flags:\n${flagTable(COMMON_FLAGS)}`,
    examplesOf(['init', 'run --dry-run', 'run package.json --bump minor', 'run --help']),
    'Exit codes: 0 done or nothing to do, 1 check failed, 2 error.',
  ].join('\n\n')}\n`;
}
