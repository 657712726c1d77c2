// A tracked file outside a sparse checkout exists.
import { expect, test } from 'vitest';
import { sandbox } from '../support/index.ts';

const status = (box) => JSON.parse(box.numbump('status', '--json'));

/** Goes to a clone that has only the root's files and src/, or what the arguments of `git sparse-checkout set` say. */
function sparseClone(box, cone = 'src') {
  box.sh(
    `git add -A; NUMBUMP=0 git commit -q --allow-empty -m save; git clone -q . ../clone; git -C ../clone sparse-checkout set ${cone}`,
  );
  return box.cd('../clone');
}

test.each(['src', '--sparse-index src'])('a lock file follows its manifest (%s)', (cone) => {
  const box = sandbox({
    VERSION: '1.0.0\n',
    'web/package.json': '{"name": "a", "version": "1.0.0"}',
    'web/package-lock.json': '{"name": "a", "version": "1.0.0", "packages": {"": {"version": "1.0.0"}}}',
  }).repo('{when: src, files: VERSION, sync: [web/package.json]}');
  sparseClone(box, cone).hook().work('b');
  expect([box.head('web/package-lock.json').match(/1\.0\.\d/g), box.has('web'), box.status()]).toEqual([
    ['1.0.1', '1.0.1'],
    false,
    '',
  ]);
});

test('`run` changes a file outside the cone of a sparse index', () => {
  const box = sandbox({ 'web/BUILD': '5\n', 'web/other': '' }).repo('{when: src, files: web/BUILD}');
  sparseClone(box, '--sparse-index src').edit().numbump('run');
  expect([box.staged('web/BUILD'), box.status()]).toEqual(['6\n', ' M src/a.txt\nM  web/BUILD\n']);
});

test.each([
  ['a config in a folder', 'app/.numbumprc', '../', 'src', ['--config', 'app/.numbumprc']],
  ['the config in the root', '.numbumprc', '', '--no-cone /src /BUILD', []],
])('%s is read, with its rules file', (_, path, up, cone, flags) => {
  const box = sandbox({ BUILD: 'n=5\n', 'app/rules.txt': '\\d+\n50\n' }).repo();
  box.git('rm', '-q', '.numbumprc');
  box
    .write(path, `rules: [{when: ${up}src, files: ${up}BUILD, rulesFile: ${up}app/rules.txt}]`)
    .numbump('install', ...flags);
  sparseClone(box, cone).numbump('install', ...flags);
  expect([box.status(), box.work('b').head('BUILD')]).toEqual(['', 'n=50\n']);
});

test.each([
  ["the team's husky script", { 'package.json': '{}', '.husky/pre-commit': 'echo lint\n' }, 'src'],
  ["lefthook's config", { '.config/lefthook.yml': 'pre-commit:\n  parallel: true\n' }, 'src'],
  [
    'package.json and .gitattributes',
    { 'package.json': '{}', '.gitattributes': '*.png binary\n' },
    '--no-cone /src /BUILD /.numbumprc',
  ],
])('install does not write %s anew, says so, and the clone bumps', (_, files, cone) => {
  const box = sparseClone(sandbox(files).repo(), cone);
  expect(box.numbump('install')).toMatch(/outside your sparse checkout. Run "git sparse-checkout add /);
  box.edit().commit('src');
  box.git('sparse-checkout', 'disable');
  const outside = Object.keys(files).filter((name) => cone !== 'src' || name.includes('/'));
  expect([box.head('BUILD'), ...outside.map((name) => box.read(name))]).toEqual([
    '6\n',
    ...outside.map((name) => files[name]),
  ]);
});

test('a clone of a project that is set up needs no file changed', () => {
  const box = sandbox({ 'package.json': '{}' }).repo();
  box.numbump('install');
  expect(sparseClone(box).numbump('install')).not.toContain('sparse');
  expect([box.status(), status(box).hook.live, box.work('b').head('BUILD')]).toEqual(['', true, '6\n']);
});

test("status tells that husky's scripts have left the checkout", () => {
  const box = sandbox({ 'package.json': '{}' }).repo();
  box.sh('numbump install; git add -A; git commit -qm save; git sparse-checkout set src');
  expect(status(box).hook).toMatchObject({
    live: false,
    detail: expect.stringContaining('git sparse-checkout add .husky'),
  });
  box.sh('git sparse-checkout add .husky; numbump install');
  expect(box.work('b').head('BUILD')).toBe('6\n');
});
