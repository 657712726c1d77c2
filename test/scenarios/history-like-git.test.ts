// With numbump's own steps masked, a history has the commits that git alone would have made.
import { describe, expect, test } from 'vitest';
import { editTodo, installed, last, withVersion } from '../support/branches.ts';
import { sandbox } from '../support/index.ts';

/** `add X` commits the file src/X, with the same content on every branch. `on X` goes to a branch, or begins it. */
const HELPERS = `add() { echo $1 >src/$1; git add -A; git commit -qm "\${2:-$1}"; }
  on() { git checkout -q $1 2>/dev/null || git checkout -qb $1; }; export GIT_EDITOR=true`;
const play = (box, script) => box.sh(`${HELPERS}\n{ ${script}\n} 2>&1`);
/** The subject and a file's text for each commit since the install, oldest first. */
const log = (box, name = 'BUILD') =>
  box
    .sh(`for c in $(git rev-list --topo-order --reverse :/^install..); do
      echo "$(git log -1 --format=%s $c)=$(git show $c:${name})"; done; git status --porcelain`)
    .trim()
    .replaceAll('\n', ' ');

describe("a commit is dropped only if nothing is left of it but numbump's own step", () => {
  const rebase = (extra, onMain = 'add x; add fix') =>
    `on topic; ${extra}; add fix; on main; ${onMain}; git rebase main topic`;
  test.each([
    ['its own step', rebase(':'), 'x=6 fix=7'],
    ['a typed value', rebase('echo 50 >BUILD'), 'x=6 fix=7 fix=50'],
    ['a typed value that main has passed', rebase('echo 50 >BUILD', 'echo 60 >BUILD; add fix'), 'fix=60 fix=61'],
    ['a value that main typed too', rebase('echo 50 >BUILD', 'echo 50 >BUILD; add x; add fix'), 'x=50 fix=51'],
    ['a mode', `${rebase('chmod +x BUILD')}; [ -x BUILD ]`, 'x=6 fix=7 fix=7'],
    [
      'a forced step',
      'on topic; numbump run --force; git commit -qam up; on main; add x; add y; git rebase main topic',
      'x=6 y=7 up=8',
    ],
    [
      '--empty=keep',
      `on topic; add fix; on main; echo x >src/x; add fix; add y; git rebase --empty=keep main topic`,
      'fix=6 y=7 fix=7',
    ],
    ['a pick', 'on topic; add fix; on main; add x; add fix; git cherry-pick topic', 'x=6 fix=7'],
    [
      '--keep-redundant-commits',
      'on topic; add fix; on main; add x; add fix; git cherry-pick --keep-redundant-commits topic',
      'x=6 fix=7 fix=7',
    ],
    [
      '--keep-redundant-commits, after a stop',
      `on topic; echo t >src/a.txt; add t; add fix; on main; echo m >src/a.txt; add m; add x; add fix
        git cherry-pick --keep-redundant-commits main..topic || git cherry-pick --skip`,
      'm=6 x=7 fix=8 fix=8',
    ],
    [
      'a patch',
      'on topic; add fix; on main; add x; add fix; git format-patch --stdout -1 topic | git am -3',
      'x=6 fix=7',
    ],
    ['a second revert', 'add b; git revert --no-edit HEAD; git revert --no-edit HEAD~', 'b=6 Revert "b"=7'],
    ['a squash that cancels out', `add b; git revert --no-edit HEAD; ${editTodo('2s/pick/fixup/')} HEAD~2`, 'b=5'],
  ])('%s', (_, script, expected) => {
    const box = installed(sandbox().repo());
    play(box, script);
    expect(log(box)).toBe(expected);
  });

  test('a cascade from a value that main typed too', () => {
    const rules = ['{when: src, files: V}', '{when: V, files: BUILD, cascade: true}'];
    const box = installed(sandbox({ V: '1.0.0\n' }).repo(...rules));
    const type = 'echo 2.0.0 >V; git commit -qam typed';
    play(box, `on topic; ${type}; on main; add x; ${type}; add y; git rebase main topic`);
    expect(log(box)).toBe('x=6 typed=7 y=8');
  });

  test('a step that was typed for a rule that the commit does not trigger', () => {
    const box = installed(sandbox({ DOCS: '1\n' }).repo('{when: src, files: BUILD}', '{when: docs, files: DOCS}'));
    play(box, rebase('echo 2 >DOCS'));
    expect([log(box), box.head('DOCS')]).toEqual(['x=6 fix=7 fix=7', '2\n']);
  });

  test.each([
    ['^1.0.0', '>=1.0.0', '>=1.0.0'],
    ['1.0.0', '^1.0.0', '^1.0.0'],
    ['^1.0.0', '1.0.1', '1.0.2'],
  ])('the requirement %s, typed as %s', (before, typed, expected) => {
    const app = (range) => `{"name": "app", "version": "2.0.0", "dependencies": {"core": "${range}"}}`;
    const box = sandbox({
      'package.json': '{"workspaces": ["p/*"]}',
      'p/core/package.json': '{"name": "core", "version": "1.0.0"}',
      'p/app/package.json': app(before),
    });
    play(
      installed(box.repo('{when: src, files: p/core/package.json}')),
      rebase(`echo -n '${app(typed)}' >p/app/package.json`),
    );
    expect([box.git('log', '--format=%s', 'main..'), box.head('p/app/package.json')]).toEqual(['fix\n', app(expected)]);
  });

  test('the move of a submodule with "ignore = all", which also counts as a change', () => {
    const box = sandbox({ '.gitmodules': '[submodule "lib"]\npath = lib\nurl = ../lib\nignore = all\n' });
    const move = (digit) => `git update-index --add --cacheinfo 160000,${digit.repeat(40)},lib`;
    play(
      installed(box.repo('{when: [src, lib], files: BUILD}')),
      `mkdir lib; ${move('1')}; add lib; ${rebase(move('2'))}`,
    );
    expect([log(box), box.git('rev-parse', 'HEAD:lib')]).toEqual(['lib=6 x=7 fix=8 fix=9', `${'2'.repeat(40)}\n`]);
  });
});

describe('a typed value survives', () => {
  const squash = (word) => `${editTodo(`2,\\$s/pick/${word}/`)} main`;
  test.each([
    ['a fixup', `on topic; echo 1.1.0 >V; add b; add c; add d; ${squash('fixup')}`, 'b=1.1.0'],
    [
      'a squash onto a new parent',
      `git branch topic; add x; on topic; echo 1.1.0 >V; add b; add c; ${squash('squash')}`,
      'x=1.0.1 b=1.1.0',
    ],
    ['a squash after earlier steps', `on topic; add b; echo 1.1.0 >V; add c; add d; ${squash('squash')}`, 'b=1.1.0'],
    [
      'an edit',
      `on topic; add b; add c; ${editTodo('1s/pick/edit/')} main; echo 1.0.2 >V; git commit -qa --amend; git rebase --continue`,
      'b=1.0.2 c=1.0.3',
    ],
  ])('%s', (_, script, expected) => {
    const box = installed(withVersion('1.0.0'));
    play(box, script);
    expect(log(box, 'V')).toBe(expected);
  });

  test('a rebase under "conventional", where it is a higher level than the message asks for', () => {
    const box = installed(withVersion('1.0.0', ', bump: conventional'));
    play(box, 'on topic; echo 1.1.0 >V; add b "fix: b"; on main; add x; git rebase main topic');
    expect(last(box, 2, 'V')).toBe('1.0.1 1.1.0');
  });
});

describe('a commit made while a rebase has stopped is numbered like any other', () => {
  const format = 'echo x >>src/a.txt; git commit -qam format';
  const stopAt = (line, upstream, script) => `${editTodo(line)} ${upstream}; ${script}; git rebase --continue`;
  test.each([
    ['exec, when no pick moved', `add b; git rebase -x '${format}' HEAD~`, 'b=6 format=7'],
    ['exec, after each pick', `add b; add c; git rebase -x '${format}' HEAD~2`, 'b=6 format=7 c=8 format=9'],
    ['exec that amends', `add b; add c; git rebase -x 'echo x >>src/b; git commit -qa --amend' HEAD~2`, 'b=6 c=7'],
    [
      'an amendment that adds the first watched change',
      `git branch topic; echo >notes; git add -A; git commit -qm m; on topic; echo >todo; git add -A; git commit -qm n
        git rebase -x 'echo x >>src/a.txt; git commit -qa --amend' main`,
      'm=5 n=6',
    ],
    ['a break at the end', `add b; ${stopAt('1a break', 'HEAD~', 'add c; add d')}`, 'b=6 c=7 d=8'],
    [
      'a break, with a typed value',
      `add b; add c; ${stopAt('1a break', 'HEAD~2', 'echo 50 >BUILD; add t')}`,
      'b=6 t=50 c=51',
    ],
    ['a break, with a restart', `add b; ${stopAt('1a break', 'HEAD~', 'echo 1 >BUILD; add t')}`, 'b=6 t=1'],
    ['a break, with a stale value', `add b; ${stopAt('1a break', 'HEAD~', 'echo 5 >BUILD; add t')}`, 'b=6 t=7'],
    [
      'a revert at a break',
      `add b; add c; ${stopAt('1a break', 'HEAD~2', 'git revert --no-edit HEAD')}`,
      'b=6 Revert "b"=7 c=8',
    ],
    [
      'edit, after a commit with no bump',
      `echo >notes; git add -A; git commit -qm n; ${stopAt('1s/pick/edit/', 'HEAD~', 'add c')}`,
      'n=5 c=6',
    ],
  ])('%s', (_, script, expected) => {
    const box = installed(sandbox().repo());
    play(box, script);
    expect(log(box)).toBe(expected);
  });
});

test('a commit is signed again with a key whose passphrase SSH_ASKPASS gives', ({ skip }) => {
  const box = installed(sandbox().repo()).write('../ask', '#!/bin/sh\necho words\n', 0o755);
  skip(box.try('sh', ['-c', 'ssh-keygen -q -a 1 -t ed25519 -N words -f ../key']).status !== 0, 'needs ssh-keygen');
  play(
    box,
    `on topic; add b; on main; add c; git config gpg.format ssh; git config user.signingKey "$PWD/../key"
    SSH_ASKPASS="$PWD/../ask" SSH_ASKPASS_REQUIRE=force git merge -S --no-edit topic`,
  );
  expect([last(box, 2), box.git('cat-file', 'commit', 'HEAD')]).toEqual(['6 7', expect.stringContaining('\ngpgsig ')]);
});

describe('a commit that has been picked upstream, where its number differs', () => {
  const reverted = 'on topic; add fix; add b; on main; add x; git cherry-pick topic~; git revert --no-edit HEAD';
  const UPSTREAM = 'x=6 fix=7 Revert "fix"=8';
  test.each([
    [
      'is skipped although upstream has reverted it',
      `${reverted}; git rebase main topic; [ ! -e src/fix ]`,
      `${UPSTREAM} b=9`,
    ],
    [
      'is applied again if the user asks',
      `${reverted}; git rebase --reapply-cherry-picks main topic`,
      `${UPSTREAM} fix=9 b=10`,
    ],
    [
      'is kept, with a warning, where a stop has hidden what the user asked',
      `${reverted}; ${editTodo('1a break')} main topic; git rebase --continue 2>&1 | grep '"fix" has been picked upstream'`,
      `${UPSTREAM} fix=9 b=10`,
    ],
    [
      'is not taken for one that also types a value',
      'on topic; echo 50 >BUILD; add fix; on main; add x; add fix; git revert --no-edit HEAD; git rebase main topic',
      `${UPSTREAM} fix=50`,
    ],
    [
      'is skipped on a side branch, whose merge goes with it',
      `on topic; add b; git checkout -qb side main; add fix; on topic; git merge --no-edit side
        on main; add x; git cherry-pick side; git rebase --rebase-merges=rebase-cousins main topic`,
      'x=6 fix=7 b=8',
    ],
    [
      'is skipped on a side branch that has more',
      `on topic; add b; git checkout -qb side main; add fix; add s; on topic; git merge -m m side; git branch -D side
        on main; add x; git cherry-pick topic^2^; git rebase --rebase-merges --onto main~ main topic; [ ! -e src/fix ]`,
      'x=6 b=7 s=7 m=8',
    ],
    [
      'is skipped on a side branch that the rebase leaves in place',
      `on topic; add b; add fix; add c; on main; add x; on topic; git merge -m m main
        on main; add y; git cherry-pick topic~2; git rebase --rebase-merges main topic; [ -e src/fix ]`,
      'b=6 c=7 x=6 y=7 fix=8 m=9',
    ],
    [
      'is skipped there although another branch has it, which keeps it',
      `on topic; add b; add fix; git branch other; add c; on main; add x; on topic; git merge -m m main
        on main; add y; git cherry-pick other; git rebase --rebase-merges main topic; [ $(git show other:BUILD) = 7 ]`,
      'b=6 c=7 x=6 y=7 fix=8 m=9',
    ],
  ])('%s', (_, script, expected) => {
    const box = installed(sandbox().repo());
    play(box, script);
    expect(log(box)).toBe(expected);
  });

  test.each([
    ['the same line', 'one', 'x fix Revert "fix"'],
    ['another line', 'two', 'x fix Revert "fix" fix'],
  ])("is known by its change to %s of the number's own file", (_, line, expected) => {
    const box = installed(sandbox({ 'a.ini': 'n=5\n[one]\n[two]\n' }).repo('{when: src, files: a.ini, key: n}'));
    const fix = (where) => `sed -i '/${where}/a k=v' a.ini; add fix`;
    play(
      box,
      `on topic; ${fix('one')}; on main; add x; ${fix(line)}; git revert --no-edit HEAD; git rebase main topic`,
    );
    expect(box.git('log', '--reverse', '--format=%s', ':/^install..').trim().replaceAll('\n', ' ')).toBe(expected);
  });
});

test("a new place that held the rule's number follows it past several steps upstream", () => {
  const box = installed(sandbox({ 'n/a': '5\n' }).repo('{when: src, files: "n/*"}'));
  play(box, 'on topic; echo 5 >n/b; add b; add c; on main; add x; add y; add z; git rebase main topic');
  expect([last(box, 2, 'n/a'), last(box, 2, 'n/b'), box.status()]).toEqual(['9 10', '9 10', '']);
});

describe('a counter that restarts', () => {
  const upgrade = 'sed -i s/pkgver=1/pkgver=2/ PKGBUILD; add up';
  test.each([
    ['upstream', `on topic; add b; add c; on main; ${upgrade}; git rebase main topic`, 'up=1 b=2 c=3'],
    ['on the branch', `on topic; ${upgrade}; add b; on main; add x; git rebase main topic`, 'x=4 up=1 b=2'],
    ['in a squash', `on topic; add b; ${upgrade}; add c; ${editTodo('2,3s/pick/fixup/')} main`, 'b=1'],
    [
      'upstream, which has the change too',
      `on topic; add fix; on main; ${upgrade}; add fix; git rebase main topic`,
      'up=1 fix=2',
    ],
    ['on one side of a merge', `on topic; add b; on main; ${upgrade}; git merge -m m topic`, 'up=1 b=4 m=2'],
  ])('%s', (_, script, expected) => {
    const box = installed(sandbox({ PKGBUILD: 'pkgver=1\npkgrel=3\n' }).repo('{when: src, files: PKGBUILD}'));
    play(box, script);
    expect(log(box, 'PKGBUILD | sed -n s/pkgrel=//p')).toBe(expected);
  });
});
