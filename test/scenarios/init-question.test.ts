// The question that `init` asks before it installs the hooks names everything that a yes would change.
import { expect, test } from 'vitest';
import { BINARY, onLinux, sandbox } from '../support/index.ts';

const HOOKS = ['pre-commit', 'post-commit', 'post-merge', 'post-rewrite', 'post-applypatch'];

/** Runs `init` on a terminal, accepts its one rule, and gives `answer` to the question about the hooks. */
async function init(files, answer) {
  const box = sandbox(files);
  box.sh('git init -q; git add -A; git commit -qm base');
  const snapshot = () => box.sh('find . -type f ! -path "./.git/numbump/*" -exec cksum {} +').trim().split('\n');
  const before = snapshot();
  const terminal = box.start('script', ['-qec', `"${BINARY}" init`, '/dev/null']);
  await expect.poll(() => terminal.output).toContain('[Y/n]');
  terminal.stdin.write('y\n');
  await expect.poll(() => terminal.output).toContain('Install them? [Y/n]');
  expect(snapshot()).toEqual(before);
  terminal.stdin.write(`${answer}\n`);
  expect(await terminal.exited).toBe(0);
  const changed = snapshot()
    .filter((line) => !before.includes(line))
    .map((line) => line.replace(/.* \.\/(\.husky\/_(?=\/))?(.*)/, (_, generated, path) => generated ?? path));
  return { question: /numbump needs .* Install them\?/.exec(terminal.output)[0], changed: new Set(changed) };
}

/** The files in the question, with each `folder/{a,b}` written out. */
function filesIn(question) {
  return /This changes (.*), git's config/
    .exec(question)[1]
    .split(', ')
    .flatMap((item) => {
      const [, folder, names] = /^(.*)\{(.*)\}$/.exec(item) ?? [];
      return names ? names.split(',').map((name) => folder + name) : item;
    });
}

test.runIf(onLinux).each([
  ['with no hook manager', { VERSION: '1.0.0\n' }, 'merge.numbump.driver'],
  ['through husky', { 'package.json': '{"version": "1.0.0"}' }, 'core.hooksPath, merge.numbump.driver'],
  ['through lefthook', { VERSION: '1.0.0\n', 'lefthook.yml': 'colors: false\n' }, 'merge.numbump.driver'],
])('%s, it names the hooks, the settings and exactly the files that change', async (route, files, settings) => {
  const { question, changed } = await init(files, 'y');
  expect(question).toContain(`the hooks ${HOOKS.join(', ')} (${route}).`);
  expect(question).toContain(`git's config (${settings}).`);
  expect(new Set(['.numbumprc', '.git/config', ...filesIn(question)])).toEqual(changed);
});

test.runIf(onLinux).each(['n', 'q\nno'])('after the answer %j, only the config is written', async (answer) => {
  const { question, changed } = await init({ VERSION: '1.0.0\n' }, answer);
  expect(question).toContain('.git/hooks/{pre-commit,');
  expect([...changed]).toEqual(['.numbumprc']);
});
