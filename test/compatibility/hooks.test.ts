// The hooks that a release has installed must work with every later one. Never edit the fixtures.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT, sandbox } from '../support/index.ts';

const stored = (format, name) => readFileSync(join(PROJECT, 'test/fixtures', format, name), 'utf8');
const FORMAT_2 = readdirSync(join(PROJECT, 'test/fixtures/format-2'));

/** Two branches that have each gone from 5 to 6, under the stored hooks. */
function diverged(format, hooks) {
  const box = sandbox().repo();
  for (const hook of hooks) box.write(`.git/hooks/${hook}`, stored(format, hook), 0o755);
  box.git('checkout', '-qb', 'topic');
  box.work('b').git('checkout', '-q', 'main');
  return box.work('c');
}

test.each([
  ['git merge --no-edit topic', '7\n'],
  ['git rebase main topic', '7\n'],
  ['git format-patch -1 --stdout topic -- src | git am', '7\n'],
  ['git cherry-pick topic', '7\n'],
  [
    'git switch -q topic; echo d >src/d; git add src; NUMBUMP=0 git commit -qm d; git switch -q main; git cherry-pick ..topic',
    '8\n',
  ],
])('format 2: %s', (script, value) => {
  const box = diverged('format-2', FORMAT_2);
  box.sh(script);
  expect([box.head('BUILD'), box.status()]).toEqual([value, '']);
});

test('format 2 can be removed', () => {
  const box = diverged('format-2', FORMAT_2);
  box.numbump('uninstall');
  expect(FORMAT_2.filter((hook) => box.has(`.git/hooks/${hook}`))).toEqual([]);
});

test('format 1 is live as it is, and install upgrades it', () => {
  const box = diverged('format-1', ['pre-commit']);
  const { hook, afterHooks } = JSON.parse(box.numbump('status', '--json'));
  expect([box.head('BUILD'), hook.live, afterHooks['post-merge'].installed]).toEqual(['6\n', true, false]);
  box.sh('numbump install; git merge --no-edit topic');
  expect([box.head('BUILD'), box.read('.git/hooks/pre-commit').includes('format 1')]).toEqual(['7\n', false]);
});

test('format 3 bumps before and after a commit that skips Node, and can be removed', () => {
  const hooks = readdirSync(join(PROJECT, 'test/fixtures/format-3'));
  const box = diverged('format-3', hooks);
  box.sh('echo a >notes; git add notes; git commit -qm notes; git merge --no-edit topic');
  expect([box.work('d').head('BUILD'), box.status()]).toEqual(['8\n', '']);
  box.numbump('uninstall');
  expect(hooks.filter((hook) => box.has(`.git/hooks/${hook}`))).toEqual([]);
});

test('install upgrades format 2', () => {
  const box = diverged('format-2', FORMAT_2);
  box.numbump('install');
  expect([box.work('d').head('BUILD'), box.read('.git/hooks/pre-commit').includes('format 2')]).toEqual(['7\n', false]);
});

test('the merge driver of format 2 numbers each commit of a rebase', () => {
  const box = diverged('format-1', ['pre-commit']).work('d').write('.git/info/attributes', 'BUILD merge=numbump\n');
  box.git('config', 'merge.numbump.driver', stored('.', 'merge-driver-format-2'));
  box.git('checkout', '-q', 'topic');
  box.work('e').work('f').git('rebase', '-q', 'main');
  expect(box.sh('git show HEAD~2:BUILD HEAD~:BUILD HEAD:BUILD')).toBe('8\n9\n10\n');
});
