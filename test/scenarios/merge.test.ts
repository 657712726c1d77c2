import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sandbox } from '../support/index.ts';
import { npmWorkspace } from '../support/projects.ts';

/** Installs, then makes a branch `topic` and goes on with main. */
function diverge(box, onTopic, onMain) {
  box.sh('numbump install; git add -A; NUMBUMP=0 git commit -qm install; git checkout -qb topic');
  onTopic(box);
  box.git('checkout', '-q', 'main');
  onMain(box);
  return box;
}
const commits = (prefix, count) => (box) => Array.from({ length: count }, (_, i) => box.work(prefix + i));
const merge = (box, ...flags) => box.try('git', ['merge', '--no-edit', ...flags, 'topic']).status;
const INI = '{when: "src/**", files: a.ini, key: n}';
const withNote = (note, count) => (box) => {
  box.write('a.ini', box.read('a.ini').replace('note=x', `note=${note}`));
  commits(note, count)(box);
};

test.each([
  ['git merge --no-edit topic', '9\n'],
  ['git rebase main topic', '10\n'],
  ['git cherry-pick topic~ topic', '10\n'],
  ['git revert --no-edit HEAD~', '9\n'],
])('%s goes past both sides', (script, expected) => {
  const box = diverge(sandbox().repo(), commits('t', 2), commits('m', 3));
  box.sh(script);
  expect([box.head('BUILD'), box.status()]).toEqual([expected, '']);
});

test.each([
  ['git merge --no-edit topic', 7],
  ['git rebase main topic', 8],
])('copies agree after %s', (script, patch) => {
  const rule = `{when: src, files: V, sync: [{files: "doc {a,b}.md", match: 'lib@([\\d.]+)'}, {files: CODE, to: "$minor*100 + $patch"}]}`;
  const box = diverge(
    sandbox({ V: '1.2.3', 'doc a.md': 'lib@1.2.3\n', CODE: '203' }).repo(rule),
    commits('t', 3),
    commits('m', 2),
  );
  box.sh(`${script}; numbump check`);
  expect(['V', 'doc a.md', 'CODE'].map((name) => box.head(name))).toEqual([
    `1.2.${patch}`,
    `lib@1.2.${patch}\n`,
    `20${patch}`,
  ]);
});

test('a lock file agrees with its packages', () => {
  const touch =
    (...names) =>
    (box) =>
      names.map((name) =>
        box.edit(`packages/${name}/src/${box.git('branch', '--show-current').trim()}`).work(`${names}`),
      );
  const box = sandbox(npmWorkspace({ a: '1.0.0', b: '1.0.0', c: '1.0.0' })).repo(
    '{each: "packages/*", when: src, files: package.json}',
  );
  expect(merge(diverge(box, touch('a', 'a', 'b', 'c'), touch('a', 'c')))).toBe(0);
  const expected = npmWorkspace({ a: '1.0.3', b: '1.0.1', c: '1.0.2' });
  for (const name of ['package-lock.json', 'packages/a/package.json', 'packages/c/package.json'])
    expect(box.head(name)).toBe(expected[name]);
});

test('a real conflict stays, around a settled number', () => {
  const box = diverge(sandbox({ 'a.ini': 'n=1\nnote=x\n' }).repo(INI), withNote('t', 2), withNote('m', 1));
  expect(merge(box)).toBe(1);
  expect(box.read('a.ini')).toBe('n=4\n<<<<<<< HEAD\nnote=m\n=======\nnote=t\n>>>>>>> topic\n');
  box.git('merge', '--abort');
  expect([merge(box, '-Xtheirs'), box.head('a.ini')]).toEqual([0, 'n=4\nnote=t\n']);
});

test.each(['git merge --no-edit -Xignore-all-space topic', 'git rebase -X ignore-all-space topic'])(
  '%s is honoured',
  (script) => {
    const indent = (box) => commits('t', 2)(box.write('a.ini', 'n=1\n\nnote = x\n'));
    const box = diverge(sandbox({ 'a.ini': 'n=1\n\nnote=x\n' }).repo(INI), indent, withNote('m', 1));
    box.sh(script);
    expect([box.head('a.ini'), box.status()]).toEqual([expect.stringMatching(/^n=4\n\s*note=m\n$/), '']);
  },
);

test('a favoured side wins in a binary file, also by the config of the branch', () => {
  const paint = (colour) => (box) => box.write('v/logo', `\0${colour}`).work(colour);
  const box = diverge(
    sandbox({ 'v/N': '1', 'v/logo': '\0' }).repo('{when: src, files: "v/*"}'),
    paint('red'),
    paint('blue'),
  );
  box.git('config', 'branch.main.mergeOptions', '-Xtheirs');
  expect([merge(box), box.head('v/logo')]).toEqual([0, '\0red']);
});

test('two sides that took the same number move on', () => {
  const box = diverge(sandbox({ 'a.ini': 'n=1\nnote=x\n' }).repo(INI), withNote('t', 1), commits('m', 1));
  expect([merge(box), box.head('a.ini')]).toEqual([0, 'n=3\nnote=t\n']);
});

test('UTF-16, which git takes for binary, is merged too', () => {
  const wide = (n) => Buffer.from(`\ufeffn=${n}\r\n`, 'utf16le');
  const box = diverge(sandbox({ 'a.ini': wide(1) }).repo(INI), commits('t', 2), commits('m', 1));
  expect([merge(box), box.read('a.ini', null)]).toEqual([0, wide(4)]);
});

test.each([
  [
    'a side cannot be parsed',
    (box) => box.sh('git checkout -q topic; echo "[oops" >>a.ini; git commit -qnam x; git checkout -q main'),
  ],
  ['the config is broken', (box) => box.write('.numbumprc', 'rules: [')],
  ['numbump is missing', (box) => rmSync(join(box.bin, 'numbump'))],
  ['numbump crashes', (box) => box.write('node_modules/.bin/numbump', '#!/bin/sh\nexit 1\n', 0o755)],
])("git's own result stands when %s", (_, spoil) => {
  const box = diverge(sandbox({ 'a.ini': 'n=1\n\n\n\nnote=x\n' }).repo(INI), withNote('t', 2), commits('m', 1));
  spoil(box);
  expect(merge(box)).toBe(1);
  const ours = box.read('a.ini');
  box.sh('git merge --abort; git config --unset merge.numbump.driver');
  expect([merge(box), box.read('a.ini')]).toEqual([1, ours]);
});
