// A bump that is not committed yet follows its cause, whether the watcher or an aborted commit made it.
import { describe, expect, test } from 'vitest';
import { BINARY, sandbox } from '../support/index.ts';

const ABORT = 'if git commit -q -m "" $flags; then exit 1; fi';
const VERSION = '{when: "src/**", files: VERSION, sync: [{files: COPY}]}';
const until = (read) => expect.poll(read);

async function watch(box) {
  const watcher = box.start(BINARY, ['watch']);
  await until(() => watcher.output).toContain('watching');
  return watcher;
}

/** main is at 2.0.0, and the branch `old` at 1.0.4. */
function twoBranches() {
  const box = sandbox({ VERSION: '1.0.4', COPY: '1.0.4' }).repo(VERSION);
  box.sh(`numbump install; git add -A; git commit -q --allow-empty -m install; git branch old
    printf 2.0.0 >VERSION; git commit -qam two`);
  return box;
}

describe("an aborted commit's bump", () => {
  test.each([
    ['a plain commit', '', 'git add notes; git commit -qm x'],
    ['commit -a', '-a', 'git add notes; git commit -qm x'],
    ['a plain commit, before commit -a', '', 'git add notes; git commit -qam x'],
    ['a plain commit, before a commit of one path', '', 'git add notes; git commit -qm x notes'],
  ])('goes with its cause, from the work tree too: %s', (_, flags, script) => {
    const box = sandbox({ COPY: '5' }).repo('{when: src, files: BUILD, sync: [{files: COPY}]}').hook().edit();
    box.sh(`git add src; ${ABORT}`, { env: { flags } });
    expect(box.read('BUILD')).toBe('6\n');
    box.sh(`git restore --staged --worktree src; echo x >notes; ${script}`);
    expect([box.head('BUILD'), box.head('COPY'), box.status()]).toEqual(['5\n', '5', '']);
  });

  test('waits in the work tree while its cause does', () => {
    const box = sandbox().repo().hook().edit();
    box.sh(`git add src; ${ABORT}; git restore --staged src; echo x >notes; git add notes; git commit -qm x`);
    expect([box.head('BUILD'), box.read('BUILD')]).toEqual(['5\n', '6\n']);
    box.sh('git restore src; echo y >notes; git commit -qam x');
    expect([box.head('BUILD'), box.status()]).toEqual(['5\n', '']);
  });

  test.each([
    ['after', `git add src; ${ABORT}; git reset -q --hard; echo 6 >BUILD`],
    ['before', `git add src; echo 6 >BUILD; ${ABORT}; git restore --staged --worktree src`],
  ])('is not mistaken for the same number typed %s it', (_, script) => {
    const box = sandbox().repo().hook().edit();
    box.sh(`${script}; git commit -qam typed`);
    expect(box.head('BUILD')).toBe('6\n');
  });

  test('goes on a branch that its rule leaves out', () => {
    const box = sandbox().repo('{when: src, files: BUILD, branches: [main]}').hook().edit();
    box.sh(`git add src; ${ABORT}; git checkout -qb topic; git commit -qm x`);
    expect([box.head('BUILD'), box.status()]).toEqual(['5\n', '']);
  });

  test.each([
    ['a stash', 'git stash -q; git checkout -q old; git stash pop -q'],
    ['checkout --merge', 'git reset -q; git checkout -q --merge old'],
    ['an autostash', 'git rebase -q --autostash --onto old HEAD'],
  ])('is computed anew on an older branch, after %s', (_, script) => {
    const box = twoBranches().edit();
    box.sh(`git add src; ${ABORT}; ${script}; git commit -qam x`);
    expect([box.head('VERSION'), box.head('COPY')]).toEqual(['1.0.5', '1.0.5']);
  });

  test.each([
    ['the same commit', ':', '2.0.0'],
    ['an older branch', 'git checkout -q old', '1.0.4'],
  ])('still goes with its cause after a stash has brought it to %s', (_, move, committed) => {
    const box = twoBranches().edit();
    box.sh(`git add src; ${ABORT}; git stash -q; ${move}; git stash pop -q`);
    box.sh('git restore --staged --worktree src; echo x >notes; git add -A; git commit -qm x');
    expect([box.head('VERSION'), box.head('COPY'), box.status()]).toEqual([committed, committed, '']);
  });

  test('takes no step where a stash brings it to a commit that has its cause already', () => {
    const box = twoBranches();
    box.sh(`git checkout -qb topic; echo b >src/b; git add src; git commit -qm b; echo c >src/c; git add src
      git commit -qm c; git checkout -q main; echo b >src/b; echo x >notes; git add -A; ${ABORT}
      git stash -q; git merge -q topic; git stash pop -q; git commit -qam x`);
    expect([box.head('VERSION'), box.head('COPY'), box.status()]).toEqual(['2.0.2', '2.0.2', '']);
  });

  test.each([
    ['before a stash', `${ABORT}; git reset -q --hard; echo 6 >BUILD; git stash -q; git stash pop -q`, 6],
    [
      'after a stash',
      `${ABORT}; git stash -q; git stash pop -q; git restore -SW .; touch -t 200001010000 .git/AUTO_MERGE; echo 6 >BUILD`,
      6,
    ],
    [
      'in a commit that is picked with -n',
      `echo 6 >BUILD; six=$(git commit-tree -p HEAD -m six $(git restore -S src; git add BUILD; git write-tree))
        git restore -SW BUILD; git add src; ${ABORT}; git reset -q --hard; git cherry-pick -n $six`,
      6,
    ],
    ['after its commit was made', 'git commit -qm x; echo 7 >BUILD; git stash -q; git stash pop -q', 7],
  ])('is not mistaken for the next number typed %s', (_, script, typed) => {
    const box = sandbox().repo().hook().edit();
    box.sh(`git add src; ${script}; git commit -qam typed`);
    expect(box.head('BUILD')).toBe(`${typed}\n`);
  });

  test('leaves no record once a later commit has passed', () => {
    const box = sandbox().repo().hook().work('b');
    box.sh('echo x >notes; git add notes; git commit -qm x');
    expect(box.sh('ls .git/numbump')).not.toContain('provisional');
  });
});

test('a typed version comes out of a stash as it went in', () => {
  const box = twoBranches().edit().write('VERSION', '3.0.0');
  box.sh('git stash -q; git checkout -q old; git stash pop -q; git commit -qam x');
  expect(box.head('VERSION')).toBe('3.0.0');
});

describe('where a bump is all that is staged', () => {
  const onlyBump = () => {
    const box = sandbox().repo().hook().work('b').edit();
    box.sh(`git add src; ${ABORT}; git restore --staged src`);
    return box;
  };

  test.each([[['-m', 'x']], [['-m', '--allow-empty']], [['-m', 'x', 'BUILD']]])('commit %j is refused', (args) => {
    const box = onlyBump();
    const { status, stderr } = box.try('git', ['commit', ...args]);
    expect([status, box.git('rev-list', '--count', 'HEAD')]).toEqual([1, '2\n']);
    expect(stderr).toContain('nothing to commit');
    box.commit('-a');
    expect([box.head('BUILD'), box.status()]).toEqual(['7\n', '']);
  });

  test.each([
    ['--allow-empty -m x', '3\n'],
    ['--amend -m x', '2\n'],
  ])('commit %s works, and leaves the bump out', (flags, count) => {
    const box = onlyBump();
    expect([box.sh(`git commit -q ${flags}; git rev-list --count HEAD`), box.head('BUILD')]).toEqual([count, '6\n']);
  });

  test('commit -a is refused too, and the commit after it', () => {
    const box = onlyBump();
    box.git('restore', 'src');
    expect(['-am', '-m'].map((flag) => box.try('git', ['commit', flag, 'x']).status)).toEqual([1, 1]);
    expect([box.head('BUILD'), box.status()]).toEqual(['6\n', '']);
  });
});

describe("the watcher's bump", () => {
  const record = (box) => box.try('cat', ['.git/numbump/provisional']).stdout;

  test.each([
    ['main', '2.0.0', '2.0.1'],
    ['old', '1.0.4', '1.0.5'],
  ])('is still provisional when a stash brings it to %s', async (branch, committed, bumped) => {
    const box = twoBranches();
    await watch(box);
    box.edit();
    await until(() => record(box)).toContain('2.0.1');
    box.git('stash', '-q');
    await until(() => record(box)).toContain('isStashed');
    box.sh(`git checkout -q ${branch}; git stash pop -q`);
    await until(() => record(box)).toMatch(new RegExp(`"to":"${bumped}","signature"`));
    expect([box.read('VERSION'), box.read('COPY')]).toEqual([bumped, bumped]);
    box.write('src/a.txt', 'a\n');
    await until(() => [box.read('VERSION'), box.read('COPY')]).toEqual([committed, committed]);
  });

  test('of several counted saves does not come to an older branch as it is', async () => {
    const box = sandbox().repo('{when: src, files: BUILD, per: save}');
    box.sh(`numbump install; git add -A; git commit -q --allow-empty -m install; git branch old
      echo 50 >BUILD; git commit -qam fifty`);
    await watch(box);
    for (const to of [51, 52]) {
      box.edit();
      await until(() => record(box)).toContain(`"to":"${to}"`);
    }
    box.sh('git stash -q; git checkout -q old; git stash pop -q');
    await until(() => box.read('BUILD')).toBe('6\n');
  });

  test('is not confused, once committed, with a typed number that git brings', async () => {
    const box = sandbox({ 'lib/x': '', N: '1' }).repo('{when: src, files: BUILD}', '{when: lib, files: N}').hook();
    box.sh('git checkout -qb typed; echo 7 >BUILD; git commit -qam seven; git checkout -q main');
    await watch(box);
    box.edit();
    await until(() => record(box)).toContain('"to":"6"');
    box.sh('git commit -qam x; git checkout -q typed -- BUILD');
    box.edit('lib/x');
    await until(() => record(box)).toMatch(/^(?!.*BUILD).*"to":"2"/);
    expect(box.read('BUILD')).toBe('7\n');
  });

  test('is made again where a pull brings the same number', async () => {
    const box = sandbox().repo().hook();
    box.sh('git checkout -qb theirs; echo b >src/b; git add src; git commit -qm b; git checkout -q main');
    await watch(box);
    box.edit();
    await until(() => record(box)).toContain('"to":"6"');
    box.git('pull', '-q', '--autostash', '--rebase', '.', 'theirs');
    await until(() => box.read('BUILD')).toBe('7\n');
  });

  test("takes over an aborted commit's, and takes it back", async () => {
    const box = sandbox().repo().hook().edit();
    await watch(box);
    box.sh(`git add src; ${ABORT}`);
    await until(() => record(box)).toContain('"to":"6"');
    box.git('restore', '--staged', '--worktree', 'src');
    await until(() => box.read('BUILD')).toBe('5\n');
  });
});
