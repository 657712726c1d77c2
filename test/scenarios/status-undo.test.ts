import { expect, test } from 'vitest';
import { COUNTER, sandbox } from '../support/index.ts';

test('status says why each rule bumps or does not', () => {
  const box = sandbox({ A: '1', B: '1', C: '1', COPY: '5' });
  box.repo(
    '{when: src, files: BUILD, sync: [{files: COPY}]}',
    '{when: docs, files: A}',
    '{when: src, files: B}',
    '{when: src, files: C, branches: x}',
    '{files: gone}',
  );
  const { status, stdout, stderr } = box.edit().write('B', '9').attempt('status');
  for (const expected of [
    /hook +not installed/,
    /rule 1: triggered by src\/a\.txt\n {2}BUILD:1 {2}5 → 6\n/,
    /rule 2: not triggered: .*\(docs\)\n {2}A:1 {2}1\n/,
    /B:1 {2}9 {2}\(already bumped or set by hand, from 1\)/,
    /rule 4: off, because its "branches" do not include main\n {2}C:1 {2}1\n/,
    /COPY:1 {2}5 → 6/,
  ]) {
    expect(stdout).toMatch(expected);
  }
  expect([status, stderr, box.read('BUILD')]).toEqual([2, expect.stringContaining('gone: no such file'), '5\n']);
});

test('undo takes back files and index, once', () => {
  const box = sandbox().repo().edit();
  box.sh('numbump run; numbump run');
  expect(box.numbump('undo', '-n')).toContain('-6\n+5\n');
  expect([box.numbump('undo'), box.status()]).toEqual(['BUILD:1  6 → 5  (rule 1)\n', ' M src/a.txt\n']);
  expect([box.attempt('undo').stderr, box.read('BUILD')]).toEqual(['numbump: nothing to undo\n', '5\n']);
});

test('undo takes back a number that the user has staged since', () => {
  const box = sandbox().repo().edit();
  box.sh('numbump run --no-stage; git add -A; numbump undo');
  expect(box.status()).toBe('M  src/a.txt\n');
});

test('undo keeps the edits made since', () => {
  const box = sandbox({ 'a.ini': 'n=9\nm=10\n' }).repo('{when: src, files: a.ini, key: n}').edit();
  box.numbump('run');
  box.write('a.ini', 'k=10\nn=10\nm=10 ; note\n').git('add', 'a.ini');
  box.numbump('undo');
  expect([box.read('a.ini'), box.staged('a.ini')]).toEqual(Array(2).fill('k=10\nn=9\nm=10 ; note\n'));
});

test.each([
  ['has changed', (box) => box.write('N', 'n=7 m=2')],
  ['has changed', (box) => box.write('N', 'n=2.1')],
  ['has been committed', (box) => box.commit('-a')],
])('undo refuses a value that %s, and undoes nothing', (reason, act) => {
  const box = sandbox({ N: 'n=1' }).repo(COUNTER, "{when: src, files: N, match: 'n=(\\d+)'}").edit();
  box.numbump('run');
  act(box);
  expect(box.refusal('undo')).toContain(reason);
  expect(box.read('BUILD')).toBe('6\n');
});

test('a commit of other files does not stand in the way', () => {
  const box = sandbox().repo().edit();
  box.sh('numbump run; git commit -qm x src; numbump undo');
  expect([box.read('BUILD'), box.status()]).toEqual(['5\n', '']);
});

test('outside git, each folder has its last run, however large', () => {
  const many = '099 '.repeat(20_000);
  const box = sandbox({ 'a/n': many, 'a/deep/x': '', 'b/n': '1' });
  box.sh('cd a; numbump run n; cd ../b; numbump run n; cd ../a/deep; numbump undo');
  expect([box.read('a/n'), box.read('b/n')]).toEqual([many, '2']);
  box.cd('a').numbump('run', 'n');
  expect(box.edit('n').refusal('undo')).toMatch(/has changed/);
});
