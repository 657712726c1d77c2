// Copies that only their value shows, in real commits, merges and rebases.
import { expect, test } from 'vitest';
import { sandbox } from '../support/index.ts';

const filesAt = (version) => ({
  V: `${version}\n`,
  README: `Get a-${version}.tgz (v${version}), which needs node 18.1.\n`,
  'a.yaml': `image: reg:5000/app2:v${version}-slim\n`,
  'a.py': `INFO = (${version.replaceAll('.', ', ')})\n`,
});
const SYNC = `[README, {files: a.yaml, key: image}, {files: a.py, match: '\\((.*)\\)'}]`;
const project = (when) => sandbox(filesAt('1.2.3')).repo(`{when: ${when}, files: V, sync: ${SYNC}}`);
const heldBy = (box) => Object.fromEntries(Object.keys(filesAt('')).map((name) => [name, box.head(name)]));

test('a change of copies alone triggers nothing, and a change beside them does', () => {
  const box = project('"**"').hook();
  box.write('V', '2.0.0\n').numbump('run');
  box.commit('-a');
  expect(heldBy(box)).toEqual(filesAt('2.0.0'));

  const other = sandbox({ ...filesAt('1.2.3') }).repo(
    `{when: src, files: V, sync: ${SYNC}}`,
    '{when: README, files: BUILD}',
  );
  other.hook().edit().numbump('run');
  other.commit('-a');
  expect([heldBy(other), other.head('BUILD')]).toEqual([filesAt('1.2.4'), '5\n']);
  other.write('README', other.read('README').replace('18.1', '20.1')).commit('-a');
  expect(other.head('BUILD')).toBe('6\n');
});

test('an unstaged copy that is half typed does not stop a commit', () => {
  const box = project('src').hook().write('a.py', 'INFO = (1, 2)\n').edit();
  box.commit('src');
  expect([heldBy(box), box.read('a.py')]).toEqual([filesAt('1.2.4'), 'INFO = (1, 2)\n']);
});

test.each([
  ['git merge --no-edit topic', 2, '1.2.6'],
  ['git merge --no-edit topic', 1, '1.2.5'],
  ['git rebase main topic', 2, '1.2.6'],
  ['git cherry-pick topic', 2, '1.2.5'],
])('%s, %i commits against one', (command, count, version) => {
  const box = project('src');
  const work = (name) => box.edit(`src/${name}`).sh(`git add -A; git commit -qm ${name}`);
  box.sh('numbump install; git add -A; NUMBUMP=0 git commit -qm install; git checkout -qb topic');
  for (const name of ['b', 'c'].slice(0, count)) work(name);
  box.git('checkout', '-q', 'main');
  work('d');
  box.sh(command);
  expect([heldBy(box), box.status()]).toEqual([filesAt(version), '']);
});
