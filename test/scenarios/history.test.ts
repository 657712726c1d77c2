// The correction of the commits that a merge, rebase, pick, revert or am has made.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { editTodo, forked, installed, last, withVersion, work } from '../support/branches.ts';
import { COUNTER, PROJECT, sandbox } from '../support/index.ts';

const resolve = (name) => `echo both >src/${name}; git add -A; export GIT_EDITOR=true`;

test.each([
  ['b', 'c', 'git merge --no-edit topic', '5 6 7'],
  ['bd', 'c', 'git merge --no-edit topic', '5 6 8'],
  ['b', '', 'git merge --no-ff --no-edit topic', '5 5 6'],
  ['b', 'c', 'git merge --no-commit topic; git commit -qm m', '5 6 7'],
  ['b', 'c', 'git merge --squash topic; git commit -qm m', '5 6 7'],
  ['b', 'b', `git merge topic || true; ${resolve('b')}; git merge --continue`, '5 6 7'],
  ['b', 'b', 'git merge topic || git merge --abort', '5 5 6'],
  ['bd', 'c', 'git rebase main topic', '6 7 8'],
  ['bd', 'c', 'git rebase --apply main topic', '6 7 8'],
  ['bd', 'd', `git rebase main topic || true; ${resolve('d')}; git rebase --continue`, '6 7 8'],
  ['bde', 'd', 'git rebase main topic || git rebase --skip', '6 7 8'],
  ['bd', 'd', 'git rebase main topic || git rebase --skip', '5 6 7'],
  ['bd', 'd', 'git rebase main topic || git rebase --abort', '5 6 7'],
  ['bde', 'c', `${editTodo('2s/pick/squash/')} main topic`, '6 7 8'],
  ['bde', '', `${editTodo('3s/pick/fixup/')} main topic`, '5 6 7'],
  ['bde', '', `${editTodo('1d')} main topic`, '5 6 7'],
  ['bde', '', `${editTodo('1{h;d};2G')} main topic`, '6 7 8'],
  ['bd', 'c', 'git cherry-pick topic~ topic', '6 7 8'],
  ['b', 'c', 'git cherry-pick topic', '5 6 7'],
  ['b', 'c', 'GIT_EDITOR=true git cherry-pick -e topic', '5 6 7'],
  ['b', 'b', `git cherry-pick topic || true; ${resolve('b')}; git cherry-pick --continue`, '5 6 7'],
  ['bd', 'd', `git cherry-pick topic~ topic || true; ${resolve('d')}; git commit`, '6 7 8'],
  ['bd', 'cd', `git cherry-pick topic~ topic || true; ${resolve('d')}; git cherry-pick --continue`, '7 8 9'],
  ['bd', 'b', `git cherry-pick topic~ topic || true; ${resolve('b')}; git cherry-pick --continue`, '6 7 8'],
  ['bde', 'd', 'git cherry-pick main..topic || git cherry-pick --skip', '6 7 8'],
  ['bd', 'c', 'git format-patch --stdout main..topic | git am -3', '6 7 8'],
  ['', 'bc', 'git revert --no-edit HEAD HEAD~', '7 8 9'],
  ['', 'bc', 'GIT_EDITOR=true git revert -e HEAD', '6 7 8'],
  ['', 'bc', 'git revert -n HEAD; git commit -qm r', '6 7 8'],
  ['', 'bb', `git revert --no-edit HEAD~ || true; ${resolve('b')}; git revert --continue`, '6 7 8'],
])('topic %j and main %j: %s', (onTopic, onMain, script, expected) => {
  const box = forked(onTopic, onMain);
  box.sh(script);
  expect([last(box, 3), box.status(), box.git('fsck', '--no-dangling')]).toEqual([expected, '', '']);
});

describe('what stays', () => {
  test('the commit, but for its tree; ORIG_HEAD; and uncommitted work in the very file', () => {
    const box = forked('b', 'c', sandbox({ 'a.ini': 'n=5\nnote=x\n' }).repo('{when: src, files: a.ini, key: n}'));
    const before = box.git('rev-parse', 'HEAD');
    const { output } = box.write('a.ini', 'n=6\nnote=draft\n').try('git', ['merge', '-m', 'Mërge\n\n body ', 'topic']);
    const raw = (name) => box.git('cat-file', 'commit', name).replace(/^tree .*/, '');
    expect([raw('HEAD'), box.git('rev-parse', 'ORIG_HEAD')]).toEqual([raw('HEAD@{1}'), before]);
    expect([box.head('a.ini'), box.read('a.ini'), box.status()]).toEqual([
      'n=7\nnote=x\n',
      'n=7\nnote=draft\n',
      ' M a.ini\n',
    ]);
    expect(box.git('reflog', '-1', 'main')).toContain('numbump: renumber after merge');
    expect(output).toMatch(/a\.ini:1 {2}6 → 7/);
  });

  test('stacked branches, notes and an autostash', () => {
    const box = forked('bd', 'c');
    box.sh(`git checkout -q topic; git branch lower HEAD~; git config notes.rewriteRef refs/notes/commits
      git notes add -m kept; echo draft >src/a.txt; git rebase --autostash --update-refs main`);
    expect([last(box, 3), box.git('rev-parse', 'lower'), box.git('notes', 'show'), box.status()]).toEqual([
      '6 7 8',
      box.git('rev-parse', 'HEAD~'),
      'kept\n',
      ' M src/a.txt\n',
    ]);
  });

  test('a signature', ({ skip }) => {
    const box = forked('bd', 'c');
    skip(box.try('sh', ['-c', 'ssh-keygen -q -t ed25519 -N "" -f ../key']).status !== 0, 'needs ssh-keygen');
    box.sh(`echo "test@example.invalid $(cat ../key.pub)" >../signers; git config gpg.format ssh
      git config gpg.ssh.allowedSignersFile "$PWD/../signers"; git rebase -S"$PWD/../key" main topic`);
    expect([last(box, 3), box.git('log', '-2', '--format=%G?')]).toEqual(['6 7 8', 'G\nG\n']);
  });

  test('a commit that a remote or a tag has got meanwhile', () => {
    const box = forked('bd', 'c');
    box.sh(`${editTodo('1a exec git update-ref refs/remotes/origin/x HEAD')} main topic`);
    expect([last(box, 3), box.git('rev-parse', 'HEAD~')]).toEqual(['6 6 7', box.git('rev-parse', 'origin/x')]);
  });

  test("a forge's merge that is pulled from a URL, of which one line tells", () => {
    const box = forked('b', 'c');
    box.sh('git clone -q . ../forge; cd ../forge; git merge -q --no-edit origin/topic');
    const { stderr } = box.try('git', ['pull', '-q', '../forge', 'main']);
    expect([last(box, 2), box.git('rev-parse', 'HEAD')]).toEqual(['6 6', box.git('rev-parse', 'FETCH_HEAD')]);
    box.sh(/Run: (.*)/.exec(stderr)[1]);
    expect([last(box, 2), box.status()]).toEqual(['6 7', '']);
  });

  test("a merge button's tie, until the job in the docs has run", () => {
    const box = forked('b', 'c');
    const job = /run: \|\n([^`]*)/.exec(readFileSync(join(PROJECT, 'docs/teams.md'), 'utf8'))[1];
    const env = { BEFORE: box.git('rev-parse', 'main').trim() };
    box.sh('NUMBUMP=0 git merge --no-edit topic; git clone -q --bare . ../forge; git clone -q ../forge ../ci');
    box.cd('../ci').sh('numbump install');
    box.sh(job.replace('node_modules/.bin/', '').repeat(2), { env });
    expect(last(box, 3, 'BUILD', 'origin/main')).toBe('6 6 7');
  });

  test('everything, with "renumber: false", until it is asked for', () => {
    const box = sandbox({ '.numbumprc': `renumber: false\nrules: [${COUNTER}]` }).repo();
    forked('bd', 'c', box).git('rebase', 'main', 'topic');
    expect([last(box, 3), box.numbump('renumber', 'main', '-n')]).toEqual([
      '6 6 7',
      expect.stringContaining('-7\n+8\n'),
    ]);
    box.numbump('renumber', 'main');
    expect([last(box, 3), box.status()]).toEqual(['6 7 8', '']);
  });
});

test.each([
  ['50', '6 50 51'],
  ['6', '7 8 9'],
])('a value set by hand to %s stays if it is above its new parent', (value, expected) => {
  const box = forked('', value === '6' ? 'cd' : 'c');
  box.sh(`git checkout -q topic; echo ${value} >BUILD`);
  work(box, 'be').git('rebase', 'main');
  expect(last(box, 3)).toBe(expected);
});

test.each(['git cherry-pick main', 'git format-patch --stdout -1 main | git am -3'])('a backport by %s', (script) => {
  const box = installed(withVersion('1.0.4'));
  box.sh('git branch old; echo 2.0.0 >V; git commit -qam two');
  work(box, 'b').sh(`git checkout -q old; ${script}`);
  expect(last(box, 2, 'V')).toBe('1.0.4 1.0.5');
});

test.each([
  ['1.3.0-rc.1', '1.3.0-rc.2'],
  ['1.3.0-SNAPSHOT', '1.3.0-SNAPSHOT'],
  ['1.3.0-beta', '1.3.0-beta'],
])('no merge makes a release of %s', (higher, expected) => {
  const box = forked('b', '', withVersion('1.2.3', ', bump: patch'));
  work(box.write('V', `${higher}\n`), 'c').git('merge', '--no-edit', 'topic');
  expect(box.head('V')).toBe(`${expected}\n`);
});

test('a merge keeps a restart that only one side has worked on', () => {
  const box = forked('', '');
  box.sh('git checkout -q topic; echo 1 >BUILD; git commit -qam restart');
  work(box, 'b').sh('git checkout -q main; git merge --no-ff --no-edit topic');
  expect(box.head('BUILD')).toBe('2\n');
});

test('merges inside a rebase are numbered too', () => {
  const box = forked('b', 'c');
  box.git('checkout', '-qb', 'side', 'topic');
  work(box, 'd').git('checkout', '-q', 'topic');
  work(box, 'e').sh('git merge --no-edit side; git rebase --rebase-merges main');
  expect([last(box, 4), last(box, 1, 'BUILD', 'HEAD^2'), box.status()]).toEqual(['6 7 8 9', '8', '']);
});

test('a linked work tree, and a second config', () => {
  const box = sandbox({ 'app/N': '1\n', 'app/.numbumprc': 'rules: [{when: ../src, files: N}]' }).repo();
  box.sh('cd app; numbump install');
  forked('bd', 'c', box).sh(
    'git worktree add -q ../linked topic; cd ../linked; git rebase main; git revert --no-edit HEAD',
  );
  box.cd('../linked');
  expect([last(box, 4), last(box, 4, 'app/N'), box.status()]).toEqual(['6 7 8 9', '2 3 4 5', '']);
});

test("a sibling's pin follows through a rebase and a revert", () => {
  const pins = (version) => `{"name": "app", "version": "2.0.0", "dependencies": {"core": "${version}"}}`;
  const box = sandbox({
    'package.json': '{"workspaces": ["p/*"]}',
    'p/core/package.json': '{"name": "core", "version": "1.0.0"}',
    'p/app/package.json': pins('1.0.0'),
  });
  forked('bde', 'c', box.repo('{when: src, files: p/core/package.json}')).sh(
    'git rebase main topic; git revert --no-edit HEAD',
  );
  expect(last(box, 3, 'p/app/package.json; echo')).toBe(['1.0.3', '1.0.4', '1.0.5'].map(pins).join(' '));
});

test('each file that numbers itself is judged on its own', () => {
  const text = (n, top, end) => `${top}\n\n\n\nrev ${n}\n\n\n\n${end}\n`;
  const box = sandbox({ 'a.md': text(5, 'a', 'z'), 'b.md': text(5, 'a', 'z') });
  installed(box.repo("{files: '*.md', match: 'rev (\\d+)'}")).git('checkout', '-qb', 'topic');
  box
    .write('a.md', text(5, 'A', 'z'))
    .write('b.md', text(5, 'A', 'z'))
    .sh('git commit -qam t; git checkout -q main');
  box.write('a.md', text(5, 'a', 'Z')).sh('git commit -qam m; git merge --no-edit topic');
  expect([box.head('a.md'), box.head('b.md')]).toEqual([text(7, 'A', 'Z'), text(6, 'A', 'z')]);
});

test("what cannot be corrected stays git's, and the command that fixes it works", () => {
  const box = forked('b', 'c');
  box.write('.git/hooks/reference-transaction', '#!/bin/sh\n[ ! -e ../refuse ] || ! grep -q main\n', 0o755);
  box.write('.git/hooks/post-merge', box.read('.git/hooks/post-merge').replace('\n', '\ntouch ../refuse\n'));
  const { stderr } = box.try('git', ['merge', '--no-edit', 'topic']);
  expect([last(box, 2), box.status()]).toEqual(['6 6', '']);
  box.sh(`rm ../refuse; ${/run: (.*)/.exec(stderr)[1]}`);
  expect([last(box, 2), box.status()]).toEqual(['6 7', '']);
});

test('--continue on the last of several picks allows no correction, and names the command', () => {
  const box = forked('bd', 'd');
  const output = box.sh(`git cherry-pick main..topic || true; ${resolve('d')}; git cherry-pick --continue 2>&1`);
  box.sh(/run: (.*)/.exec(output)[1]);
  expect([last(box, 3), box.status()]).toEqual(['6 7 8', '']);
});

test('picks that end in --skip run no hook, so the next commit names the command', () => {
  const box = forked('bd', 'd');
  box.sh('git cherry-pick main..topic || git cherry-pick --skip');
  box.sh(/Run: (.*)/.exec(box.edit().try('git', ['commit', '-qam', 'x']).stderr)[1]);
  expect(last(box, 3)).toBe('6 7 8');
});

test.each(['git commit -q --amend -m again', 'git rebase main'])('%s tells of a tag that is left behind', (script) => {
  const box = forked('b', 'c');
  box.sh('git checkout -q topic; git tag v1.2.0; git tag other');
  expect(box.try('sh', ['-c', script]).stderr).toContain(
    'the tag v1.2.0 is on a commit that is no longer on this branch',
  );
});

test('Node starts once for a plain commit or an amendment, and once for a whole rebase', () => {
  const box = forked('bdef', '');
  box.write('notes', '').sh('git add -A; git commit -qm notes');
  const starts = (script) =>
    box.sh(`: >../starts; export NODE_OPTIONS="--require $PWD/../count.cjs"; { ${script}; } >&2; cat ../starts`).length;
  box.write('../count.cjs', `require('fs').appendFileSync(__dirname + '/starts', '.')`).edit();
  expect(
    ['git commit -qam a', 'git commit -q --amend -m b', 'git reset -q --hard HEAD~; git rebase main topic'].map(starts),
  ).toEqual([1, 1, 1]);
});

test('the level follows the message through an amendment, a reword and a rebase', () => {
  const box = forked('', 'c', withVersion('1.2.3', ', bump: conventional'));
  const after = (script) => box.sh(`{ ${script}; } >&2; git show HEAD:V; git status --porcelain`).trim();
  expect(
    [
      'git checkout -q topic; echo >src/b; git add -A; git commit -qm "feat: b"',
      'git commit -q --amend -m "fix: b"',
      'git commit -q --amend -m "fix: b" -m "BREAKING CHANGE: all"',
      `GIT_SEQUENCE_EDITOR='sed -i s/pick/reword/' GIT_EDITOR='echo "feat: b" >' git rebase -i HEAD~`,
      'git rebase main',
      'echo 3.0.0 >V; echo >src/d; git add -A; git commit -qm "feat: d"',
    ].map(after),
  ).toEqual(['1.3.0', '1.2.4', '2.0.0', '1.3.0', '1.3.0', '3.0.0']);
});

test('a filtered file is merged and corrected as the work tree has it', () => {
  const box = sandbox({ 'a.ini': 'build=5\n', '.gitattributes': 'a.ini filter=rot\n' });
  box.sh('for way in clean smudge; do git config --global filter.rot.$way "tr a-z n-za-m"; done');
  forked('bd', 'c', box.repo('{when: src, files: a.ini, key: build}')).sh(
    'git merge --no-edit topic; git rebase main~ topic',
  );
  expect([last(box, 1, 'a.ini', 'main'), last(box, 2, 'a.ini'), box.read('a.ini'), box.status()]).toEqual([
    'ohvyq=8',
    'ohvyq=7 ohvyq=8',
    'build=8\n',
    '',
  ]);
});

describe('a value below its base', () => {
  test.each([
    ['6', true, '8'],
    ['6', false, '6'],
    ['3', true, '3'],
  ])('%s, with a change: %s', (value, withChange, expected) => {
    const box = work(sandbox().repo().hook(), 'bc').write('BUILD', `${value}\n`);
    if (withChange) box.edit();
    expect(box.attempt('check').status).toBe(value === expected ? 0 : 1);
    box.commit('-a');
    expect([last(box, 1), box.status()]).toEqual([expected, '']);
  });

  test('a restart at 1 stands, although 1 was held before', () => {
    const box = work(sandbox({ BUILD: '1\n' }).repo().hook(), 'bc').write('BUILD', '1\n');
    expect(last(work(box, 'd'), 1)).toBe('1');
  });
});
