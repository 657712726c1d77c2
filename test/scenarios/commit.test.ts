// The hook, under every way of committing.
import { chmodSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { saysAmend } from '../../src/git/amend.ts';
import { COUNTER, sandbox } from '../support/index.ts';

const APP = '{when: "src/**", files: app.json, key: n}';
const app = (n, note = 'old') => `{\n"n": ${n},\n"a": 1,\n"b": 1,\n"c": 1,\n"note": "${note}"\n}\n`;
const REVISIONS = `{files: "*.md", match: 'rev (\\d+)'}`;

test.each([
  ['add and commit', 'git add src; git commit -qm x'],
  ['commit -a', 'git commit -qam x'],
  ['commit PATH', 'git commit -qm x src/a.txt'],
  ['commit --include', 'git commit -qim x src/a.txt'],
  ['commit -p', 'echo y | git commit -pqm x'],
  ['from a subfolder', 'cd src; git commit -qm x a.txt'],
  ['with settings', 'git -c core.quotepath=off --literal-pathspecs commit -qam x'],
  ['with a message that reads --amend', 'git commit -qam --amend'],
  ['with the git folder named', 'git --git-dir=.git --work-tree=. commit -qam x'],
  [
    'after an aborted one',
    'GIT_EDITOR=false git commit -a || git add src; GIT_EDITOR=false git commit || git commit -qm x',
  ],
  ['after a run', 'numbump run; git commit -qam x'],
  ['after a run that did not stage', 'numbump run --no-stage; git commit -qm x src'],
  ['with packed refs and a split index', 'git pack-refs --all; git update-index --split-index; git commit -qam x'],
])('%s bumps once', (_, script) => {
  const box = sandbox().repo().hook();
  for (const expected of ['6\n', '7\n']) {
    box.edit().sh(script);
    expect([box.head('BUILD'), box.status()]).toEqual([expected, '']);
  }
});

test('the hook is silent with nothing to do, with no config, and when switched off', () => {
  const box = sandbox().repo().hook().edit('notes');
  expect(box.sh('git add notes; git commit -qm x 2>&1; git commit -q --allow-empty -m x 2>&1')).toBe('');
  expect(box.edit().sh('NUMBUMP=0 git commit -qam x 2>&1')).toBe('');
  expect(box.edit().sh('git rm -q .numbumprc; git commit -qam x 2>&1')).toBe('');
  expect(box.head('BUILD')).toBe('5\n');
});

test.each(['git rm -q src/a.txt', 'git mv src/a.txt elsewhere', 'chmod +x src/a.txt'])(
  '%s counts as a change',
  (script) => {
    const box = sandbox().repo().hook();
    box.sh(`${script}; git commit -qam x`);
    expect(box.head('BUILD')).toBe('6\n');
  },
);

test('unstaged changes and files only meant to be added do not count', () => {
  const box = sandbox().repo().hook().edit().edit('src/new').edit('notes');
  box.sh('git add notes; git add -N src/new; git commit -qm x');
  expect(box.head('BUILD')).toBe('5\n');
});

test('an amendment counts from the parent', () => {
  const box = sandbox().repo().hook();
  box.edit().commit('--amend', '-a');
  expect(box.head('BUILD')).toBe('5\n');
  box.edit().sh('NUMBUMP=0 git commit -qam x; git config alias.fix "commit -qa --amend --no-edit"');
  for (const script of ['git fix', 'git commit -qa --reset-author --amen -m y', 'git commit -q --amend -m y src']) {
    box.edit().sh(script);
    expect([box.head('BUILD'), box.status()]).toEqual(['6\n', '']);
  }
});

test.each([
  ['git -c a=b -C commit commit --amend', true],
  ['/usr/lib/git-core/git-commit -a --amend', true],
  ['git commit --amend --no-amend', false],
  ['git commit --mess --amend', false],
  ['git commit -- --amend', false],
  ['git commit -mfix --amend', true],
  ['git log --amend', undefined],
  ['sh commit --amend', undefined],
])('%s: amends is %s', (command, expected) => {
  expect(saysAmend(command.split(' '))).toBe(expected);
});

test('partial staging survives, with no stash', () => {
  const box = sandbox({ 'app.json': app(9) })
    .repo(APP)
    .hook();
  box.write('app.json', app(9, 'staged')).edit().git('add', '-A');
  box.write('app.json', app(9, 'draft')).commit();
  expect([box.head('app.json'), box.read('app.json'), box.git('stash', 'list')]).toEqual([
    app(10, 'staged'),
    app(10, 'draft'),
    '',
  ]);
});

test('commit PATH keeps what else is staged in the counter file', () => {
  const box = sandbox({ 'app.json': app(5) })
    .repo(APP)
    .hook();
  box.write('app.json', app(5, 'staged')).git('add', 'app.json');
  box.write('app.json', app(5, 'draft')).edit().commit('src');
  expect([box.head('app.json'), box.staged('app.json'), box.read('app.json')]).toEqual([
    app(6),
    app(6, 'staged'),
    app(6, 'draft'),
  ]);
});

test('an unstaged value set by hand is neither staged nor touched', () => {
  const box = sandbox().repo().hook().write('BUILD', '40\n').edit();
  box.sh('numbump run; git add src; git commit -qm x');
  expect([box.head('BUILD'), box.read('BUILD')]).toEqual(['6\n', '40\n']);
});

test('an unstaged change of mode stays unstaged', () => {
  const box = sandbox().repo().hook().edit();
  box.sh('chmod +x BUILD; git add src; git commit -qm x');
  expect(box.git('ls-tree', 'HEAD', 'BUILD')).toMatch(/^100644/);
  expect([box.head('BUILD'), box.status()]).toEqual(['6\n', ' M BUILD\n']);
});

test('a half-typed work-tree file still gets the number', () => {
  const box = sandbox({ 'app.json': app(5) })
    .repo(APP)
    .hook();
  box.write('app.json', app(5, 'half"typed')).edit().commit('src');
  expect([box.head('app.json'), box.read('app.json')]).toEqual([app(6), app(6, 'half"typed')]);
});

test('a renamed file keeps its base, and a new one stays as written', () => {
  const text = (n) => `a title\nand some more text\nrev ${n}\n`;
  const box = sandbox({ 'a.md': text(1), 'plain.md': 'none\n' })
    .repo(REVISIONS)
    .hook();
  box.write('new.md', 'rev 1\n').edit('plain.md').sh('git mv a.md b.md; git add -A; git commit -qm x');
  expect([box.head('b.md'), box.head('new.md')]).toEqual([text(2), 'rev 1\n']);
  box.sh('mv b.md c.md; numbump run');
  expect(box.read('c.md')).toBe(text(3));
});

test('a renamed file that holds nothing but its value is bumped once, and its copy follows', () => {
  const box = sandbox({ 'v/a': '5', 'v/old': '6', COPY: '5' })
    .repo('{when: src, files: "v/*", sync: [{files: COPY}]}')
    .hook();
  box.edit().sh('git mv v/a v/b; numbump run; git rm -qf v/old; numbump run; git commit -qam x');
  expect([box.head('v/b'), box.head('COPY')]).toEqual(['6', '6']);
  box.sh('git mv v/b v/c; printf 40 >v/c; git commit -qam x');
  expect(box.head('COPY')).toBe('40');
});

test('a value file that is only meant to be added does not stop the commit', () => {
  const box = sandbox().repo(APP).hook().write('app.json', app(1));
  box.edit().sh('git add -N app.json; git add src; git commit -qm x');
  expect([box.read('app.json'), box.status()]).toEqual([app(1), ' A app.json\n']);
});

test('a SHA-256 repository', () => {
  const box = sandbox();
  box.git('init', '-q', '--object-format=sha256');
  box.repo().hook().work('b').edit().sh('numbump run; git commit -qam x; git fsck');
  expect([box.head('BUILD'), box.status()]).toEqual(['7\n', '']);
});

test('file names are data', () => {
  const names = ['-a b.md', ':(x)*.md', 'new\nline.md', '$(touch ran).md', 'é"\\.md'];
  const box = sandbox(Object.fromEntries(names.map((name) => [name, 'rev 1\n'])))
    .repo(REVISIONS)
    .hook();
  for (const name of names) box.write(name, 'rev 1\nstaged\n');
  box.git('add', '-A');
  for (const name of names) box.write(name, 'rev 1\ndraft\n');
  expect(box.sh('git commit -qm x 2>&1')).toContain('new\\nline.md:1  1 → 2');
  for (const name of names)
    expect([box.head(`./${name}`), box.read(name)]).toEqual(['rev 2\nstaged\n', 'rev 2\ndraft\n']);
  expect(box.has('ran')).toBe(false);
});

test.each([
  ['core.autocrlf', 'git config --global core.autocrlf true', '5\r\n', '6\r\n', '6\n'],
  ['CRLF in the repository', ':', '5\r\n', '6\r\n', '6\r\n'],
  [
    'a filter',
    'git config --global filter.b.clean base64; git config --global filter.b.smudge "base64 -d"; echo "BUILD filter=b" >.gitattributes',
    '5\n',
    '6\n',
    'Ngo=\n',
  ],
  [
    'working-tree-encoding',
    'echo "BUILD working-tree-encoding=UTF-16LE-BOM" >.gitattributes',
    '\xff\xfe5\0',
    '\xff\xfe6\0',
    '6',
  ],
])('%s', (_, setUp, before, after, stored) => {
  const box = sandbox({ BUILD: Buffer.from(before, 'latin1') });
  box.sh(setUp);
  box.repo().hook().edit().commit('-a');
  expect([box.head('BUILD'), box.read('BUILD', 'latin1'), box.status()]).toEqual([stored, after, '']);
});

test('a linked worktree, with a hook that changes folder', () => {
  const box = sandbox({ 'app/.numbumprc': `rules: [${COUNTER}]`, 'app/BUILD': '1\n', 'app/src/a': '' }).repo();
  box
    .write('.git/hooks/pre-commit', '#!/bin/sh\ncd app && numbump hook\n', 0o755)
    .git('worktree', 'add', '-q', '../linked');
  box.cd('../linked').edit('app/src/a').commit('app');
  expect([box.head('app/BUILD'), box.status(), box.read('../work/app/BUILD')]).toEqual(['2\n', '', '1\n']);
});

test('a submodule has its own counter, and its new commit counts outside', () => {
  const box = sandbox().repo();
  box.sh(
    'git clone -q . ../lib; git -c protocol.file.allow=always submodule add -q ../lib src/lib; git commit -qm sub',
  );
  box
    .hook()
    .sh('cp .git/hooks/pre-commit .git/modules/src/lib/hooks/; cd src/lib; echo x >>src/a.txt; git commit -qam x');
  expect([box.read('src/lib/BUILD'), box.read('BUILD')]).toEqual(['6\n', '5\n']);
  box.commit('-a');
  expect([box.head('BUILD'), box.status()]).toEqual(['6\n', '']);
});

test.each(['--no-sparse-index', '--sparse-index'])('a counter outside a sparse checkout (%s)', (flag) => {
  const box = sandbox({ 'meta/N': '1\n' }).repo('{when: "src/**", files: meta/N}').hook();
  box.git('sparse-checkout', 'set', flag, 'src');
  box.edit().commit('-a');
  box.edit().sh('numbump run; git commit -qam x');
  expect([box.head('meta/N'), box.has('meta'), box.status()]).toEqual(['3\n', false, '']);
});

test('a link inside the repository is written through', () => {
  const box = sandbox({ 'real/N': '1\n' });
  symlinkSync('real/N', box.path('link'));
  box.repo('{when: "**", files: link}').hook().edit().commit('-a');
  expect([box.head('real/N'), box.head('link'), box.status()]).toEqual(['2\n', 'real/N', '']);
});

test.each(['../outside', '.git/counter'])('a link to %s is refused', (target) => {
  const box = sandbox();
  symlinkSync(target, box.path('link'));
  box.repo('{when: "src/**", files: link}').write(target, '1\n').edit();
  expect(box.refusal('run')).toMatch(/link: this leads/);
  expect(box.read(target)).toBe('1\n');
});

test.each([
  ['merge', 'git merge --no-commit --no-ff other'],
  ['cherry-pick', 'echo z >src/a.txt; git commit -qnam z; git cherry-pick other || true'],
  ['revert', 'git merge -q other; git revert --no-commit HEAD'],
  ['rebase', 'GIT_SEQUENCE_EDITOR="echo break >" git rebase -qi other'],
  ['bisect', 'git bisect start'],
])('nothing is bumped during a %s', (name, script) => {
  const box = sandbox().repo();
  box.sh(`git checkout -qb other; echo y >src/a.txt; git commit -qam y; git checkout -q main; ${script}`);
  expect(box.hook().edit().attempt('run').stderr).toContain(name);
  box.commit('-a');
  expect(box.head('BUILD')).toBe('5\n');
});

test('a retry under a clock keeps the first value', () => {
  const box = sandbox({ BUILD: '1700000000\n' }).repo('{when: "src/**", files: BUILD, bump: serial}').hook().edit();
  box.sh(
    'SOURCE_DATE_EPOCH=1750000000 GIT_EDITOR=false git commit -a || SOURCE_DATE_EPOCH=1750000009 git commit -qm x src',
  );
  expect([box.head('BUILD'), box.status()]).toEqual(['1750000000\n', '']);
});

test.each([
  ['a missing file', '{when: "src/**", files: gone}', /gone: no such file.*\.numbumprc:3/],
  ['a glob with no files', '{when: "src/**", files: "*.gone"}', /\.numbumprc:3: .*matches no files/],
  ['a text with no locator', '{when: "src/**", files: text}', /text: .*all: true/],
  ['a limit', '{when: "src/**", files: N, max: 1}', /N:1: .*is above the max/],
  ['a read-only file', '{when: "src/**", files: N}', /N: .*read-only/],
])('%s stops the commit, and no rule is applied', (_, rule, message) => {
  const box = sandbox({ text: 'a 1 b 2', N: '1' }).repo(COUNTER, rule).hook().edit();
  chmodSync(box.path('N'), 0o444);
  expect(box.try('git', ['commit', '-qam', 'x']).stderr).toMatch(message);
  expect(box.status()).toBe(' M src/a.txt\n');
});

test('a rules file in a config counts from the base', () => {
  const box = sandbox({ 'r.txt': '#(\\d+)\n"#" . ($1 * 2)\n', text: 'a #3 b 3\n' }).repo(
    '{when: "src/**", files: text, rulesFile: r.txt}',
  );
  box.hook().edit().sh('numbump run; numbump run; git commit -qam x');
  expect(box.head('text')).toBe('a #6 b 3\n');
});
