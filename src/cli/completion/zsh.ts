import type { Candidate, CommandWord, FlagWord, Words } from './words.ts';

const quote = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
const actionOf = (choice: Candidate): string =>
  choice === 'file' ? '_files' : choice.length ? `(${choice.join(' ')})` : ' ';

/** See `_arguments` in zshcompsys(1). */
function specsOf({ name, short, help, repeats, value }: FlagWord): string[] {
  const rest = `[${help.replace(/[[\]\\:$`]/g, '\\$&')}]${value ? `:${name}:${actionOf(value)}` : ''}`;
  const forms = [`--${name}${value ? '=' : ''}`, ...(short ? [`-${short}${value ? '+' : ''}`] : [])];
  return forms.map((form) => quote(`${repeats ? '*' : ''}${form}${rest}`));
}

function branchOf({ name, flags, operands }: CommandWord): string {
  const rest = operands.length ? [quote(`${operands === 'file' ? '*' : '1'}:argument:${actionOf(operands)}`)] : [];
  return `    ${name}) ${['_arguments -S $common', ...flags.flatMap(specsOf), ...rest].join(' \\\n      ')} ;;`;
}

export const script = ({ commands, commonFlags }: Words): string => `#compdef numbump
# Completion of numbump for zsh. In ~/.zshrc, after compinit: eval "$(numbump completion zsh)"
_numbump() {
  local curcontext=$curcontext state state_descr line
  local -A opt_args
  local -a common=(
    ${commonFlags.flatMap(specsOf).join('\n    ')}
  ) commands=(
    ${commands.map(({ name, summary }) => quote(`${name}:${summary}`)).join('\n    ')}
  )
  _arguments -C -A '-*' $common '1:command:->command' '*::argument:->rest' && return
  case $state in
    command) _describe command commands; return ;;
    rest) ;;
    *) return 1 ;;
  esac
  case $words[1] in
${commands.map(branchOf).join('\n')}
  esac
}
# As a file in fpath, this script is the function's body.
if [[ $funcstack[1] == _numbump ]]; then _numbump "$@"; else compdef _numbump numbump; fi
`;
