import { readlinkSync, rmSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { sandbox } from '../support/index.ts';

const MINE = '#!/bin/sh\necho "$1 $(wc -l)" >>../ran\n';
const LOGGER = '#!/bin/sh\necho "$*" >>../calls\ncat >/dev/null\n[ "$1" = hook ]\n';

/** Puts a script in numbump's place that notes its arguments, drains its input, and fails after a commit. */
function logCalls(box) {
  rmSync(`${box.bin}/numbump`);
  box.write(`${box.bin}/numbump`, LOGGER, 0o755).write('../calls', '');
  return () => box.read('../calls').trim().split('\n');
}

function diverge(box) {
  box.git('checkout', '-qb', 'topic');
  box.work('b').git('checkout', '-q', 'main');
  return box.work('c');
}

describe.each([
  ['plain hooks', '.git/hooks', {}, ':'],
  ['husky', '.husky', { 'package.json': '{}' }, ':'],
  ['a global hooks folder', '../shared', {}, 'git config --global core.hooksPath "$PWD/../shared"'],
])('under %s', (_, folder, files, setUp) => {
  test('a merge, a pick and a rebase call numbump, a plain commit does not, and no input is taken', () => {
    const box = diverge(sandbox(files).repo()).write(`${folder}/post-rewrite`, MINE, 0o755);
    box.sh(`${setUp}; numbump install; git add -A; git commit -qm install; git branch start`);
    expect(Object.values(JSON.parse(box.numbump('status', '--json')).afterHooks).map(({ live }) => live)).toEqual(
      Array(4).fill(true),
    );
    const calls = logCalls(box);
    box.work('d').sh(`
      git merge --no-edit topic; git reset --hard start
      git cherry-pick topic; git reset --hard start
      git format-patch -1 --stdout topic | git am; git reset --hard start
      git rebase main topic`);
    const after = ['merge', 'commit', 'applypatch', 'rewrite'].map((name) => `renumber --after post-${name}`);
    expect([calls(), box.read('../ran').replace(/ +/, ' ')]).toEqual([['hook', ...after], 'rebase 1\n']);
  });
});

test('hooks that are links to one script each keep to their own turn', () => {
  const box = sandbox().repo().write('.git/hooks/post-merge', '#!/bin/sh\nbasename "$0" >>../ran\n', 0o755);
  for (const name of ['post-commit', 'post-rewrite', 'post-checkout'])
    symlinkSync('post-merge', box.path(`.git/hooks/${name}`));
  box.sh('numbump install; numbump install');
  const calls = logCalls(box);
  box.work('b').git('checkout', '-qb', 'topic');
  expect([calls(), box.read('../ran')]).toEqual([['hook'], 'post-commit\npost-checkout\n']);
  box.numbump('uninstall');
  expect([readlinkSync(box.path('.git/hooks/post-rewrite')), box.has('.git/hooks.before-numbump')]).toEqual([
    'post-merge',
    false,
  ]);
});

test('"bump: conventional" stops a commit until post-commit is there to read its message', () => {
  const box = sandbox({ V: '1.0.0\n' }).repo('{when: src, files: V, bump: conventional}').hook().edit();
  const commit = () => box.try('git', ['commit', '-qam', 'feat: x']);
  expect(commit()).toMatchObject({ status: 1, stderr: expect.stringContaining('Run "numbump install"') });
  box.numbump('install');
  expect([commit().status, box.head('V')]).toEqual([0, '1.1.0\n']);
});
