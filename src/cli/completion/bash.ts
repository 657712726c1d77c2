import { type Candidate, type FlagWord, spellingsOf, type Words } from './words.ts';

const offer = (choice: Candidate = []): string => (choice === 'file' ? 'words=FILE' : `words='${choice.join(' ')}'`);
const listed = (flags: FlagWord[]): string => flags.map(({ name }) => `--${name}`).join(' ');

export const script = ({
  commands,
  commonFlags,
  valueFlags,
}: Words): string => `# Completion of numbump for bash. In ~/.bashrc: eval "$(numbump completion bash)"
_numbump() {
  local current=$2 previous=$3 command= flags= words= word at
  # bash breaks --flag=value into three words.
  [ "$previous" != = ] || previous=\${COMP_WORDS[COMP_CWORD - 2]}
  for ((at = 1; at < COMP_CWORD; at++)); do
    case \${COMP_WORDS[at]} in
      ${valueFlags.flatMap(spellingsOf).join('|')})
        [ "\${COMP_WORDS[at + 1]}" != = ] || at=$((at + 1))
        at=$((at + 1)) ;;
      -* | help) ;;
      *) command=\${COMP_WORDS[at]}; break ;;
    esac
  done
  case $command in
    '') ${offer(commands.map(({ name }) => name))} ;;
${commands.map(({ name, flags, operands }) => `    ${name}) flags='${listed(flags)}' ${offer(operands)} ;;`).join('\n')}
  esac
  case $current in -*) words="$flags ${listed(commonFlags)}" ;; esac
  case $previous in
${valueFlags.map((flag) => `    ${spellingsOf(flag).join('|')}) ${offer(flag.value)} ;;`).join('\n')}
  esac
  COMPREPLY=()
  # With no reply, "-o default" has bash complete a file's name.
  [ "$words" != FILE ] || return 0
  compopt +o default 2>/dev/null
  for word in $words; do
    case $word in "$current"*) COMPREPLY+=("$word") ;; esac
  done
}
complete -o default -F _numbump numbump
`;
