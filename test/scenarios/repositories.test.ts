// Repositories that are laid out or configured in less usual ways.
import { spawnSync } from 'node:child_process';
import { cpSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { peekSetting } from '../../src/git/config-file.ts';
import { PROJECT, sandbox } from '../support/index.ts';

const hasReftable = spawnSync('git', ['init', '-h'], { encoding: 'utf8' }).stdout.includes('ref-format');

test.each([
  '[core]\n\tworktree = ../a b  # remark\n',
  '[CORE] WorkTree="a;\\"b\\\\ "\r\n[core "x"]\r\nworktree = no\r\n',
  '[core]\nworktree = first\n;worktree = no\nworktree = a\\\n b\n[alias]\nx = "[core] worktree = no"\n',
  '[alias]\nworktree = no\n',
])('a setting is read from disk as git reads it (%#)', (config) => {
  const box = sandbox({ config });
  const { stdout } = box.try('git', ['config', '-f', 'config', 'core.worktree']);
  expect(peekSetting(box.cwd, 'core.worktree')).toBe(stdout.slice(0, -1) || undefined);
});

test('with core.worktree, what lies beside .git is left alone', () => {
  const box = sandbox().repo().hook();
  box.sh('mkdir ../tree; git config core.worktree ../../tree; git checkout -q -- .');
  box.edit('../tree/src/a.txt').refusal('run');
  box.commit('-a');
  expect([box.read('BUILD'), box.read('../tree/BUILD'), box.head('BUILD')]).toEqual(['5\n', '6\n', '6\n']);
  box.numbump('run', '--stage', '../tree/BUILD');
  expect([box.read('BUILD'), box.staged('BUILD')]).toEqual(['5\n', '7\n']);
});

test.each(['true', 'git pack-refs --all'])('a HEAD that is a link still names its branch (%s)', (pack) => {
  const box = sandbox().repo('{when: src, files: BUILD, branches: main}').hook();
  box.sh(`${pack}; ln -sf refs/heads/main .git/HEAD`);
  expect(box.work('b').head('BUILD')).toBe('6\n');
});

test.skipIf(!hasReftable)('with reftable, a pick that has stopped is seen', () => {
  const box = sandbox();
  box.env.GIT_DEFAULT_REF_FORMAT = 'reftable';
  box.repo().sh('git checkout -qb topic; echo b >src/a.txt; git commit -qam b; git checkout -q main');
  box.hook().sh('echo c >src/a.txt; git commit -qam c; ! git cherry-pick topic');
  expect([box.head('BUILD'), box.attempt('run').output, box.read('BUILD')]).toEqual([
    '6\n',
    expect.stringContaining('cherry-pick'),
    '6\n',
  ]);
});

test.each([
  ['group', '2770', '660'],
  ['all', '2775', '664'],
  ['0640', '2750', '640'],
  ['umask', '700', '600'],
])('what is kept in .git follows core.sharedRepository=%s', (shared, folder, file) => {
  const box = sandbox();
  box.sh(`git init -q --shared=${shared}`);
  box.repo().edit().sh('umask 077; numbump run');
  const modeOf = (name) => (statSync(box.path(name)).mode & 0o7777).toString(8);
  expect([modeOf('.git/numbump'), modeOf('.git/numbump/last')]).toEqual([folder, file]);
});

test.skipIf(process.getuid?.() !== 0)('a second user can commit to a shared repository, and undo', () => {
  const box = sandbox();
  for (const name of ['dist', 'hooks']) cpSync(join(PROJECT, name), box.path(`../${name}`), { recursive: true });
  box.sh('ln -sf "$PWD/../dist/numbump.cjs" ../bin/numbump; git config --global safe.directory "*"');
  box.sh('chmod 755 ..; chmod 2775 .; git init -q --shared=group');
  box.repo().hook().sh('chmod -R g+w BUILD src .git/COMMIT_EDITMSG; echo b >>src/a.txt; umask 077; numbump run');
  box.sh('numbump undo; git commit -qam b', { uid: 54321, gid: process.getgid() });
  expect(box.head('BUILD')).toBe('6\n');
});
