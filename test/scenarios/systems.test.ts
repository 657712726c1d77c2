// What other systems and file systems do, brought about on this one.
import { describe, expect, test } from 'vitest';
import { requireRepository } from '../../src/git/repository.ts';
import { GitActivity } from '../../src/watch/git-activity.ts';
import { sandbox } from '../support/index.ts';
import { asOnWindows, failing, poseAs, posingAs, preload } from '../support/other-systems.ts';
import { isOnPath } from '../support/tools.ts';

describe.skipIf(!isOnPath('ps'))('where only ps tells the arguments', () => {
  test.each([
    [['-m', 'explain --amend here'], '7\n'],
    [['-m', 'a -- b', '--amend'], '6\n'],
    [['--amend', '--reset-author', '-m', 'a'], '6\n'],
    [['-m', 'a', '--amend', '--reset-author'], '6\n'],
  ])('git commit %j gives %j', (args, value) => {
    const box = preload(sandbox().repo().hook(), posingAs('darwin'));
    box.edit().commit('-a', '--date=2020-01-01T00:00Z');
    box.edit().git('-c', 'user.name=A B', 'commit', '-a', ...args);
    expect(box.head('BUILD')).toBe(value);
  });

  test.each([
    [['-m', 'not with -X theirs please'], 1],
    [['-X', 'theirs', '-m', 'a b'], 0],
  ])('git merge %j exits with %i', (args, status) => {
    const box = sandbox({ 'a.ini': 'n=1\nx=a\n' }).repo('{when: src, files: a.ini, key: n}');
    box.sh('numbump install; git add -A; git commit -qm install; git checkout -qb topic');
    box.write('a.ini', 'n=1\nx=b\n').work('b').git('checkout', '-q', 'main');
    box.write('a.ini', 'n=1\nx=c\n').work('c');
    expect(preload(box, posingAs('darwin')).try('git', ['merge', ...args, 'topic']).status).toBe(status);
  });
});

test.each(['EPERM', 'ENOTSUP'])('a file system that answers links, fsync, chmod and utimes with %s will do', (code) => {
  const names = ['linkSync', 'symlinkSync', 'fsyncSync', 'chmodSync', 'fchmodSync', 'futimesSync', 'copyFileSync'];
  const box = preload(
    sandbox().write('BUILD', '5\n', 0o666).repo(),
    names.map((name) => failing(name, code)).join('\n'),
  );
  box.numbump('install');
  box.work('b').edit().numbump('run', '--stage');
  expect([box.head('BUILD'), box.staged('BUILD'), box.read('BUILD')]).toEqual(['6\n', '7\n', '7\n']);
});

test.each([
  ['for a moment', 3, 0, '6\n'],
  ['for good', Infinity, 2, '5\n'],
])('on Windows, an index that is in use %s', (_, failures, status, value) => {
  const fault = failing('renameSync', 'EPERM', `args[1].endsWith('/index') && calls++ < ${failures}`);
  const box = asOnWindows(sandbox().repo().edit(), fault);
  expect([box.attempt('run', '--stage').status, box.staged('BUILD'), box.read('BUILD')]).toEqual([
    status,
    value,
    value,
  ]);
  expect(box.has('.git/index.lock')).toBe(false);
});

test('on macOS, a name that the disk has decomposed is the one that git has composed', () => {
  const box = sandbox({ 'caf\u00e9/N': '5\n' }).repo('{when: src, files: caf\u00e9/N}').hook();
  box.git('config', 'core.precomposeUnicode', 'true');
  const decompose = `const { native } = fs.realpathSync; fs.realpathSync.native = (path) => native(path).normalize('NFD');`;
  expect(
    preload(box, posingAs('darwin') + decompose)
      .work('b')
      .head('caf\u00e9/N'),
  ).toBe('6\n');
});

test("on macOS, the watcher knows git's write by its content, even if the events do not show it", async () => {
  const box = sandbox().repo().edit().work('b');
  const activity = new GitActivity(requireRepository(box.cwd), () => undefined);
  activity.watcher.close();
  box.edit('src/b').git('checkout', 'HEAD~', '--', 'src/a.txt');
  poseAs('darwin');
  const paths = ['src/a.txt', 'src/b'];
  await activity.resolveUnsureWrites(paths);
  expect(paths.map((path) => activity.wroteLast(path))).toEqual([true, false]);
});
