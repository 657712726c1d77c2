import { type Candidate, type FlagWord, spellingsOf, type Words } from './words.ts';

const quote = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`;
const offer = (choice: Candidate): string => (choice === 'file' ? '-F' : `-f -a ${quote(choice.join(' '))}`);

function flagOf({ name, short, help, value }: FlagWord): string {
  return `-l ${name}${short ? ` -s ${short}` : ''}${value ? ` -r ${offer(value)}` : ''} -d ${quote(help)}`;
}

const under = (command: string, rest: string): string => `-n '__numbump_under "${command}"' ${rest}`;

export function script({ commands, commonFlags, valueFlags }: Words): string {
  const entries = [
    '-f',
    ...commonFlags.map(flagOf),
    ...commands.flatMap(({ name, summary, flags, operands }) => [
      under('', `-a ${name} -d ${quote(summary)}`),
      ...(operands.length ? [under(name, offer(operands))] : []),
      ...flags.map((flag) => under(name, flagOf(flag))),
    ]),
  ];
  return `# Completion of numbump for fish. In config.fish: numbump completion fish | source
function __numbump_under --argument-names command
    set -l words (commandline -opc)[2..]
    while string match -qr -- '^(-|help$)' "$words[1]"
        contains -- $words[1] ${valueFlags.flatMap(spellingsOf).join(' ')}; and set -e words[1]
        set -e words[1]
    end
    test "$words[1]" = "$command"
end
${entries.map((entry) => `complete -c numbump ${entry}\n`).join('')}`;
}
