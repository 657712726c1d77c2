import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { sandbox } from '../support/index.ts';

const has = (shell) => !spawnSync(shell, ['-c', ':']).error;

const LINES = [
  ['numbump compl', 'completion'],
  ['numbump --config run wat', 'watch'],
  ['numbump watch lo', 'logs'],
  ['numbump set 1.0 --ta', '--tag'],
  ['numbump run --bump conv', 'conventional'],
  ['numbump undo --for', ''],
];

test.skipIf(!has('bash'))('bash completes commands, flags and values', () => {
  const script = `eval "$(numbump completion bash)"
    for line; do
      read -ra COMP_WORDS <<<"$line"; COMP_CWORD=$((\${#COMP_WORDS[@]} - 1))
      _numbump numbump "\${COMP_WORDS[COMP_CWORD]}" "\${COMP_WORDS[COMP_CWORD - 1]}"; echo "\${COMPREPLY[*]}"
    done`;
  const replies = sandbox().must('bash', ['-c', script, 'bash', ...LINES.map(([line]) => line)]);
  expect(replies).toBe(LINES.map(([, word]) => `${word}\n`).join(''));
});

test.skipIf(!has('fish'))('fish completes them too', () => {
  const script = 'numbump completion fish | source; for line in $argv; echo (complete -C $line | cut -f1); end';
  const replies = sandbox().must('fish', ['-N', '-c', script, ...LINES.map(([line]) => line)]);
  expect(replies).toBe(LINES.map(([, word]) => `${word}\n`).join(''));
});

test.skipIf(!has('zsh'))('zsh loads its script', () => {
  const script = 'autoload -U compinit; compinit -uD; eval "$(numbump completion zsh)"; echo $_comps[numbump]';
  expect(sandbox().try('zsh', ['-fc', script]).output).toBe('_numbump\n');
});

test('another shell is refused', () => {
  expect(sandbox().refusal('completion', 'csh')).toMatch(/no completion for "csh"/);
});
