import {
  appendFileSync,
  closeSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { findRepository } from '../../src/git/repository.ts';
import { stateOf } from '../../src/state/folder.ts';
import { appendToLog, logReader } from '../../src/watch/log.ts';
import { Rescue } from '../../src/watch/rescue.ts';
import { BINARY, COUNTER, onLinux, sandbox } from '../support/index.ts';

const PER_SAVE = '{when: "src/**", files: BUILD, per: save}';
const REVISION = `{files: a.md, match: 'rev (\\d+)', per: save}`;
const PROBE = '{name: probe, when: probe/in, files: probe/N, per: save}';

/** A repository with one more rule, which `settled` uses. */
function probed(rules, files) {
  const box = sandbox({ 'probe/in': '', 'probe/N': '0', ...files }).repo(...rules, PROBE);
  // Kept out of git's sight, so that checkouts and stashes leave it alone.
  box.sh('git update-index --skip-worktree probe/N; git rm -q --cached probe/in; git commit -qm probe');
  return box;
}

async function watch(box, ...flags) {
  const watcher = box.start(BINARY, ['watch', ...flags]);
  await expect.poll(() => watcher.output).toContain('watching');
  return watcher;
}

const until = (read) => expect.poll(read);

/** Saves are handled in order. So once a later one has had its bump, the earlier ones have had theirs, or never will. */
async function settled(box, watcher) {
  const bumps = () => watcher.output.split('(probe)').length;
  const before = bumps();
  box.edit('probe/in');
  await until(bumps).toBe(before + 1);
}

test('watcher and hook together give one bump, and only the number is staged', async () => {
  const box = probed([COUNTER]).hook();
  const watcher = await watch(box);
  box.edit();
  await until(() => box.staged('BUILD')).toBe('6\n');
  await settled(box.edit(), watcher);
  expect([box.read('BUILD'), box.staged('src/a.txt')]).toEqual(['6\n', 'a\n']);
  box.commit('-a');
  await settled(box, watcher);
  expect([box.head('BUILD'), box.read('BUILD')]).toEqual(['6\n', '6\n']);
  box.edit();
  await until(() => box.read('BUILD')).toBe('7\n');
});

test('"per: save" counts saves that change content, and the hook stages what was reached', async () => {
  const box = probed([PER_SAVE]).hook().edit('src/before');
  const watcher = await watch(box, '--no-stage');
  await settled(box.edit(), watcher);
  await settled(box.write('src/a.txt', 'a\n'), watcher);
  await settled(box.edit().edit('src/b').edit('src/c'), watcher);
  expect([box.read('BUILD'), box.staged('BUILD')]).toEqual(['8\n', '5\n']);
  box.sh('touch src/*; chmod +x src/b; cp src/a.txt x; cat x >src/a.txt; echo x >src/.a.txt.swp');
  await settled(box, watcher);
  box.commit('src/a.txt');
  expect([box.head('BUILD'), box.read('BUILD')]).toEqual(['8\n', '8\n']);
});

test('a save that is committed at once is counted once', async () => {
  const box = probed([PER_SAVE]).hook();
  const watcher = await watch(box);
  for (const expected of ['6\n', '7\n', '8\n']) {
    box.sh('echo x >>src/a.txt; git commit -qam x');
    await settled(box, watcher);
    expect([box.head('BUILD'), box.read('BUILD')]).toEqual([expected, expected]);
  }
});

test('an atomic save gets one bump, and neither its own write nor an undo is a save', async () => {
  const box = probed([REVISION], { 'a.md': 'rev 9\n' });
  const watcher = await watch(box);
  renameSync(box.write('a.tmp', 'rev 9\nx\n').path('a.tmp'), box.path('a.md'));
  await until(() => box.staged('a.md')).toBe('rev 10\n');
  box.numbump('undo');
  await settled(box, watcher);
  expect(box.read('a.md')).toBe('rev 9\nx\n');
});

test.each([
  ['checkout', 'git checkout -q other'],
  ['checkout of a path', 'git checkout -q other -- src'],
  ['merge', 'git merge -q --no-edit --no-ff other'],
  ['pull', 'git pull -q --ff-only . other'],
  ['rebase', 'git rebase -q other'],
  ['reset', 'git reset -q --hard other'],
  ['restore', 'git restore src'],
  ['stash', 'git stash -qu -- src'],
  ['stash pop', 'git restore src; git stash pop -q'],
])('%s is no edit', async (name, script) => {
  const box = probed([PER_SAVE, '{when: src, files: N}'], { N: '1' });
  box.sh(
    'git checkout -qb other; mkdir -p src/new/deep; echo o >src/new/deep/o; echo o >>src/a.txt; git add src; git commit -qm o; git checkout -q main',
  );
  box.sh('mkdir src/kept; echo s >src/kept/s; echo s >>src/a.txt; git stash -qu -- src');
  if (/restore|stash/.test(name)) box.edit().edit('src/untracked');
  const watcher = await watch(box);
  box.sh(script);
  await settled(box, watcher);
  await settled(box, watcher);
  expect([box.read('BUILD'), box.read('N')]).toEqual(['5\n', '1']);
  await settled(box.edit(), watcher);
  expect([box.read('BUILD'), box.read('N')]).toEqual(['6\n', '2']);
});

test('a number that shows in the work tree is staged too, so a commit at that moment is whole', async () => {
  const box = sandbox().repo();
  await watch(box);
  for (const n of [6, 7, 8]) {
    box.edit().sh(`until grep -q ${n} BUILD && git add -A; do :; done; git commit -qm x`);
    expect([box.head('BUILD'), box.read('BUILD')]).toEqual([`${n}\n`, `${n}\n`]);
  }
});

test('touching a file after a reset is no save, nor is a slow one that changes nothing', async () => {
  const box = probed([PER_SAVE]).work('b');
  const watcher = await watch(box);
  box.sh('git reset -q HEAD~; touch src/b; mv src/a.txt src/a.txt~');
  await settled(box, watcher);
  box.sh('cp src/a.txt~ src/a.txt; rm src/a.txt~');
  await settled(box, watcher);
  expect(box.read('BUILD')).toBe('5\n');
});

test('a package that was renamed before the save keeps its base', async () => {
  const box = sandbox({ 'p/a/V': '1', 'p/a/src/x': '' }).repo('{each: "p/*", when: src, files: V}');
  box.git('mv', 'p/a', 'p/b');
  await watch(box);
  box.edit('p/b/src/x');
  await until(() => box.read('p/b/V')).toBe('2');
});

test('a value set by hand takes its copies along', async () => {
  const box = sandbox({ COPY: '5' }).repo('{when: src, files: BUILD, sync: [{files: COPY}]}');
  await watch(box);
  box.write('BUILD', '40\n');
  await until(() => box.read('COPY')).toBe('40');
});

test.runIf(onLinux)('it enters new folders, but none that is ignored or out of reach', async () => {
  const files = {
    '.gitignore': 'gen/',
    'src/gen/x': '',
    'other/x': '',
    'src/skip/x': '',
    'src/in/.gitignore': '/out',
    'src/in/out/x': '',
  };
  const box = probed(['{when: ["src/**", "!src/skip"], files: BUILD}'], files);
  const watcher = await watch(box);
  await settled(box.edit('src/in/gen/x').edit('src/gen/x'), watcher);
  expect(box.read('BUILD')).toBe('5\n');
  box.edit('src/new/deep/x');
  await until(() => box.read('BUILD')).toBe('6\n');
  const watches = readdirSync(`/proc/${watcher.pid}/fdinfo`)
    .map((fd) => box.try('cat', [`/proc/${watcher.pid}/fdinfo/${fd}`]).stdout)
    .join('');
  const isWatched = (folder) => watches.includes(` ino:${statSync(box.path(folder)).ino.toString(16)} `);
  expect(
    ['src/new/deep', 'src/in', 'src/gen', 'src/in/gen', 'src/in/out', 'src/skip', 'other'].filter(isWatched),
  ).toEqual(['src/new/deep', 'src/in']);
});

test.runIf(onLinux)('a file that its editor holds open is left alone until it is closed', async () => {
  const box = probed([REVISION], { 'a.md': 'rev 9\n' });
  const watcher = await watch(box);
  const fd = openSync(box.path('a.md'), 'w');
  writeSync(fd, 'rev 9\nfirst half, ');
  await settled(box, watcher);
  expect(box.read('a.md')).toBe('rev 9\nfirst half, ');
  writeSync(fd, 'second half\n');
  closeSync(fd);
  await until(() => box.read('a.md')).toBe('rev 10\nfirst half, second half\n');
});

test('what an unseen writer adds to the replaced file is put back', async () => {
  const box = sandbox({ a: 'n 9, ' }).repo();
  const [location, before, after] = [box.path('a'), Buffer.from('n 9, '), Buffer.from('n 10, ')];
  let notices = 0;
  const rescue = new Rescue(stateOf(findRepository(box.cwd)), () => notices++);
  onTestFinished(() => rescue.close());
  const fd = openSync(location, 'a');
  rescue.hold([{ path: 'a', location, before, after }]);
  box.numbump('run', 'a');
  writeSync(fd, 'late');
  await until(() => notices).toBeGreaterThan(0);
  expect([await rescue.putBack(), box.read('a')]).toEqual([[], 'n 9, late']);

  appendFileSync(location, ' by another');
  writeSync(fd, ' again');
  closeSync(fd);
  const [message] = await rescue.putBack();
  expect([box.read('a'), readFileSync(message.split(' is in ')[1], 'utf8')]).toEqual([
    'n 9, late by another',
    'n 9, late again',
  ]);
});

test('an invalid file gets one message, and its bump when it is fixed', async () => {
  const box = probed(['{when: src, files: a.json, key: n}'], { 'a.json': '{"n": 1}' });
  const watcher = await watch(box);
  box.write('a.json', '{"n": 1, ').edit();
  await until(() => watcher.output).toContain('invalid JSON');
  await settled(box, watcher);
  await settled(box, watcher);
  expect(watcher.output.match(/invalid JSON/g)).toHaveLength(1);
  box.write('a.json', '{"n": 1, "m": 1}');
  await until(() => box.read('a.json')).toBe('{"n": 2, "m": 1}');
});

test('it waits out index.lock', async () => {
  const box = sandbox().repo();
  const watcher = await watch(box);
  box.write('.git/index.lock', '').edit('src/new');
  await until(() => watcher.output).toContain('waiting for git');
  rmSync(box.path('.git/index.lock'));
  await until(() => box.staged('BUILD')).toBe('6\n');
});

test('the config reloads, and a broken one leaves the last good one in force', async () => {
  const box = sandbox({ 'lib/x': '', N: '1' }).repo();
  const watcher = await watch(box);
  box.write('.numbumprc', 'rules: [');
  await until(() => watcher.output).toMatch(/\.numbumprc:1: .*last good config/);
  box.edit();
  await until(() => box.read('BUILD')).toBe('6\n');
  box.config('{when: lib, files: N, bump: 10}');
  await until(() => watcher.output).toContain('reloaded');
  box.edit('lib/x');
  await until(() => box.read('N')).toBe('11');
});

test('--dry-run writes nothing, and --json prints one object a line', async () => {
  const box = sandbox().repo();
  const watcher = await watch(box, '--dry-run', '--json');
  box.edit();
  await until(() => watcher.output).toMatch(/"bump"\}\n/);
  const lines = watcher.output
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect([lines[0].event, lines[1].changes, box.read('BUILD')]).toEqual([
    'watching',
    [{ rule: 'rule 1', file: 'BUILD', line: 1, from: '5', to: '6' }],
    '5\n',
  ]);
});

test.each([
  ['SIGINT', (watcher) => watcher.kill('SIGINT')],
  ['SIGTERM', (watcher) => watcher.kill('SIGTERM')],
  ['watch stop', (_, box) => box.start(BINARY, ['watch', 'stop'])],
  ['the loss of the repository', (_, box) => rmSync(box.cwd, { recursive: true })],
])('it ends cleanly on %s', async (_, end) => {
  const box = sandbox().repo();
  const watcher = await watch(box);
  expect(box.refusal('watch')).toMatch(/already running/);
  end(watcher, box);
  expect(await watcher.exited).toBe(0);
});

test('it says so when the system has no more watches', ({ skip }) => {
  const box = sandbox(Object.fromEntries(Array.from({ length: 30 }, (_, i) => [`src/${i}/x`, '']))).repo();
  // A user namespace has limits of its own, so the machine's stay as they are.
  const limited = (command) =>
    box.try('unshare', ['-Ur', 'sh', '-c', `echo 10 >/proc/sys/user/max_inotify_watches && ${command}`]);
  skip(!onLinux || limited('true').status !== 0, 'needs user namespaces');
  for (const command of ['numbump watch', 'numbump watch --daemon']) {
    expect(limited(command)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('fs.inotify.max_user_watches'),
    });
  }
});

test('the daemon starts once, logs, and stops', async () => {
  const box = sandbox().repo();
  onTestFinished(() => void box.attempt('watch', 'stop'));
  expect(box.attempt('watch', 'status').status).toBe(1);
  const starts = [0, 1].map(() => box.start(BINARY, ['watch', '--daemon', '--json']));
  expect(await Promise.all(starts.map(({ exited }) => exited))).toEqual([0, 0]);
  const { pid } = JSON.parse(box.numbump('watch', 'status', '--json'));
  expect(starts.map(({ output }) => JSON.parse(output).pid)).toEqual([pid, pid]);
  const follower = box.start(BINARY, ['watch', 'logs', '--follow']);
  box.edit();
  await until(() => follower.output).toContain('BUILD');
  box.numbump('watch', 'stop');
  expect([box.attempt('watch', 'status').status, box.numbump('watch', 'logs'), box.status()]).toEqual([
    1,
    follower.output,
    'M  BUILD\n M src/a.txt\n',
  ]);
});

test('a start-up error reaches the one who started the daemon', () => {
  expect(sandbox().repo('{wehn: a}').refusal('watch', '--daemon')).toMatch(/\.numbumprc:2: unknown key/);
});

test('a stale record whose process id is in use again blocks nothing, and that process is left alone', async () => {
  const box = sandbox().repo();
  const watcher = await watch(box);
  watcher.kill('SIGKILL');
  await watcher.exited;
  const bystander = box.start('cat', []);
  const [record] = readdirSync(box.path('.git/numbump'));
  renameSync(
    box.path(`.git/numbump/${record}`),
    box.path(`.git/numbump/${record.replace(watcher.pid, bystander.pid)}`),
  );
  expect(box.numbump('watch', 'stop')).toBe('not running\n');
  await watch(box);
  bystander.stdin.end();
  expect(await bystander.exited).toBe(0);
});

test('the log is bounded and keeps its latest lines', () => {
  const state = { folder: sandbox().cwd };
  for (let line = 0; line < 3000; line++) appendToLog(state, `${'x'.repeat(999)} ${line}\n`);
  const log = logReader(state)();
  expect(log.length).toBeLessThanOrEqual(512 * 1024);
  expect(log.toString()).toMatch(/ 2999\n$/);
});

test("the watcher's bump goes with its cause, but not over a value set by hand", async () => {
  const box = probed(['{when: src, files: BUILD, sync: [{files: COPY}]}'], { COPY: '5' });
  const watcher = await watch(box);
  const values = () => [box.read('BUILD'), box.staged('BUILD'), box.read('COPY'), box.staged('COPY')].map(Number);
  box.edit().edit('src/b');
  await until(values).toEqual([6, 6, 6, 6]);
  box.write('src/a.txt', 'a\n');
  await settled(box, watcher);
  expect(values()).toEqual([6, 6, 6, 6]);
  rmSync(box.path('src/b'));
  await until(values).toEqual([5, 5, 5, 5]);

  box.edit();
  await until(values).toEqual([6, 6, 6, 6]);
  await settled(box.write('BUILD', '7\n'), watcher);
  await settled(box.write('BUILD', '6\n'), watcher);
  box.git('restore', 'src');
  await settled(box, watcher);
  await settled(box, watcher);
  expect(box.read('BUILD')).toBe('6\n');
});

test.each([
  ['an amendment counts anew', 'git commit -qa --amend -m x', ['6\n', '6\n']],
  ['a commit without its cause leaves it out', 'echo >notes; git add notes; git commit -qm x', ['6\n', '7\n']],
  ['one that is written again is by hand', 'rm BUILD; echo 7 >BUILD; git commit -qm x BUILD', ['7\n', '7\n']],
])('after the watcher has stopped, its bump is still provisional: %s', async (_, script, expected) => {
  const box = sandbox().repo().hook().work('b');
  const watcher = await watch(box);
  box.edit();
  await until(() => watcher.output).toContain('6 → 7');
  watcher.kill();
  await watcher.exited;
  box.sh(script);
  expect([box.head('BUILD'), box.read('BUILD')]).toEqual(expected);
});
