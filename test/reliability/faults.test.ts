// A run is stopped at each of its steps in turn. Whatever the step, no file is torn, and the next run puts all right.
import { cpSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BINARY, onLinux, sandbox } from '../support/index.ts';

const NAMES = ['a.n', 'b.n', 'sub/c.n'];
const text = (n, note = '') => `n=${n}\n${note}`;
const filesAt = (n) => Object.fromEntries(NAMES.map((name) => [name, text(n)]));
const RULE = `{when: src, files: "**/*.n", match: 'n=(\\d+)'}`;
const leftovers = (box) =>
  readdirSync(box.base, { recursive: true }).filter((path) => /tmp|\.lock$|lock-|pending/.test(path));
const values = (read) => NAMES.map((name) => /^n=(9|10|11)\n(draft)?$/.exec(read(name))?.[1]);

/** Calls `judge` after a fault at the first step, the second, and so on until the run gets through without one. */
async function atEveryStep(box, fault, args, judge) {
  const pristine = join(box.base, 'pristine');
  cpSync(box.cwd, pristine, { recursive: true });
  for (let step = 1; ; step++) {
    const preload = ['--require', join(import.meta.dirname, 'fault.cjs'), BINARY];
    const run = box.start(process.execPath, [...preload, ...args], {
      detached: true,
      env: { FAULT: fault, FAULT_AT: step, NUMBUMP_CACHE: '0' },
    });
    const code = await run.exited;
    if (!run.output.includes('fault injected')) return expect([code, step > 8]).toEqual([0, true]);
    expect(
      values((name) => box.read(name)),
      `step ${step}`,
    ).not.toContain(undefined);
    judge(code, `step ${step}: ${run.output}`);
    expect(leftovers(box), `step ${step}`).toEqual([]);
    rmSync(box.cwd, { recursive: true });
    cpSync(pristine, box.cwd, { recursive: true });
  }
}

function partlyStaged() {
  const box = sandbox(filesAt(9)).repo(RULE).edit().write('b.n', text(9, 'draft'));
  box.git('add', 'src');
  return box;
}

const state = (box) => [
  values((name) => box.read(name)).join(),
  values((name) => box.staged(name)).join(),
  box.read('b.n').slice(-5),
  box.staged('b.n').includes('draft'),
];
const allAt = (n) => [`${n},${n},${n}`, `${n},${n},${n}`, 'draft', false];

test.runIf(onLinux).each(['run', 'hook'])('SIGKILL at every step of %s', async (command) => {
  const box = partlyStaged();
  await atEveryStep(box, 'SIGKILL', [command], (code, where) => {
    expect(code, where).toBe('SIGKILL');
    box.numbump(command);
    expect(state(box), where).toEqual(allAt(10));
  });
});

test.runIf(onLinux)('SIGKILL at every step of a one-off run outside git', async () => {
  const box = sandbox(filesAt(9));
  const outcomes = new Set();
  await atEveryStep(box, 'SIGKILL', ['run', ...NAMES], (_, where) => {
    box.numbump('run', ...NAMES);
    const result = values((name) => box.read(name)).join();
    // The killed run counts either wholly or not at all.
    expect(['10,10,10', '11,11,11'], where).toContain(result);
    outcomes.add(result);
  });
  expect(outcomes.size).toBe(2);
});

test.runIf(onLinux)('SIGKILL at every step of a run on a file that is streamed', async () => {
  const large = (n) => `${n}${' '.repeat(5_000_000)}${n}`;
  const box = sandbox({ ...filesAt(9), large: large(9) }).repo();
  await atEveryStep(box, 'SIGKILL', ['run', 'a.n', 'large'], (_, where) => {
    box.numbump('run', 'a.n', 'large');
    const [n] = values((name) => box.read(name));
    expect([n !== '9', box.read('large') === large(n)], where).toEqual([true, true]);
    expect(readdirSync(box.path('.git/numbump')).sort().join(), where).toMatch(/^kept-\w+,last$/);
  });
});

test.runIf(onLinux)('SIGKILL at every step of an undo', async () => {
  const box = partlyStaged();
  box.numbump('run');
  await atEveryStep(box, 'SIGKILL', ['undo'], (_, where) => {
    box.numbump('undo');
    expect(state(box), where).toEqual(allAt(9));
  });
});

test.runIf(onLinux)('SIGKILL at every step of a renumbering', async () => {
  const box = sandbox(filesAt(9)).repo(RULE).work('b').work('c').write('b.n', text(9, 'draft'));
  const made = box.git('rev-parse', 'HEAD');
  const outcomes = new Set();
  await atEveryStep(box, 'SIGKILL', ['renumber', 'HEAD~2'], (_, where) => {
    // Any later run takes up what the killed one has left.
    box.numbump('hook');
    const n = box.git('rev-parse', 'HEAD') === made ? 9 : 11;
    expect([values((name) => box.head(name)).join(), ...state(box)], where).toEqual([`${n},${n},${n}`, ...allAt(n)]);
    expect(box.git('fsck', '--no-dangling'), where).toBe('');
    outcomes.add(n);
  });
  expect(outcomes.size).toBe(2);
});

test.runIf(onLinux).each(['ENOSPC', 'SIGTERM'])('%s at every write leaves all or nothing', async (fault) => {
  const box = partlyStaged();
  await atEveryStep(box, fault, ['run'], (code, where) => {
    // A file system without hard links is served by copying, so not every failure is one.
    if (code === 2) expect(where).toMatch(/disk is full/);
    expect(fault === 'SIGTERM' ? [allAt(9), allAt(10)] : [allAt(code ? 9 : 10)], where).toContainEqual(state(box));
    box.numbump('run');
    expect(state(box), where).toEqual(allAt(10));
  });
});

test('a write past the size limit of the process leaves nothing behind', () => {
  const box = sandbox({ small: '1', large: '9 '.repeat(30_000) }).repo();
  const { status, stderr } = box.try('sh', ['-c', 'ulimit -f 150; trap "" XFSZ; exec numbump run small large']);
  expect([status, stderr, box.status(), leftovers(box)]).toEqual([
    2,
    expect.stringMatching(/^numbump: large: .*size limit/),
    '',
    [],
  ]);
});

test('a disk that is really full', ({ skip }) => {
  const box = sandbox({ 'disk/x': '' });
  const onSmallDisk = (script) =>
    box.try('unshare', ['-Urm', 'sh', '-c', `mount -t tmpfs -o size=400k none disk && cd disk && { ${script}; }`]);
  skip(!onLinux || onSmallDisk('true').status !== 0, 'needs user namespaces');
  const { stdout, stderr } = onSmallDisk(
    'echo 1 >a; yes 1 | head -c 300000 >b; numbump run a b; echo $?; ls -A; cat a b | sort -u',
  );
  expect([stdout, stderr]).toEqual(['2\na\nb\n1\n', expect.stringMatching(/b: the disk is full/)]);
});

test('a held index.lock is waited for, then named, and stays where it is', () => {
  const box = partlyStaged().write('.git/index.lock', '');
  expect(box.refusal('run')).toMatch(/\.git\/index\.lock: another git process/);
  expect([state(box), leftovers(box)]).toEqual([allAt(9), ['work/.git/index.lock']]);
});
