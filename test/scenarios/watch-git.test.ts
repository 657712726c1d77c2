// git's writes are no saves, also where the index stays as it was or the order of events is not known.
import { describe, expect, onTestFinished, test } from 'vitest';
import { BINARY, onLinux, sandbox } from '../support/index.ts';

const RULES = ['{when: "src/**", files: BUILD, per: save}', '{name: probe, when: probe/in, files: probe/N, per: save}'];

describe.each([
  ['events', {}],
  ['polling', { CHOKIDAR_USEPOLLING: '1' }],
])('with %s', (_, env) => {
  test('only what the user writes is counted', async () => {
    const box = sandbox({ 'probe/in': '', 'probe/N': '0', 'src/gone': 'g\n' }).repo(...RULES);
    box.sh(`git config core.lockfilePid true; git checkout -qb other; git rm -q src/gone; mkdir -p src/new/deep
      echo o | tee src/new/deep/o >>src/a.txt; git add -A; git commit -qm o; git checkout -q main`);
    const watcher = box.start(BINARY, ['watch', '--no-stage'], { env });
    await expect.poll(() => watcher.output).toContain('watching');
    const bumps = () => watcher.output.split('(probe)').length;
    const buildAfter = async (script) => {
      box.sh(script);
      for (const next of [bumps() + 1, bumps() + 2]) {
        box.edit('probe/in');
        await expect.poll(bumps).toBe(next);
      }
      return box.read('BUILD');
    };
    for (const script of [
      'git restore --source other src',
      'git restore src',
      'git checkout -qf other',
      'git checkout -q main',
      'git checkout -q other -- src',
    ])
      expect([script, await buildAfter(script)]).toEqual([script, '5\n']);
    expect(await buildAfter('touch .git/index.lock; echo mine >src/b; rm .git/index.lock')).toBe('6\n');
    expect(await buildAfter('echo mine too >>src/a.txt')).toBe('7\n');
  });
});

test.runIf(onLinux)('a checkout that starts while the watcher is asking git about a file is no save', async () => {
  const box = sandbox({ 'probe/in': '', 'probe/N': '0', 'src/z': 'z\n' }).repo(...RULES);
  // With no debounce, the watcher asks git only after it has seen that the index is not locked.
  box.write('.numbumprc', `debounce: 0\n${box.read('.numbumprc')}`).commit('-a');
  // `pause NAME` stops its caller once, if the file NAME.next exists, until the test writes to the pipe NAME.
  const pause = 'if mv "../$1.next" "../$1.paused" 2>/dev/null; then read _ <"../$1"; fi';
  box.write('../bin/pause', `#!/bin/sh\n${pause}\n`, 0o755);
  box.sh(`git checkout -qb other; echo o | tee -a src/z >>src/a.txt; git commit -qam o; git checkout -q main
    mkfifo ../status ../checkout; echo 'src/z filter=pause' >.git/info/attributes
    git config core.fsmonitor 'pause status; false'; git config filter.pause.smudge 'pause checkout; cat'`);
  const watcher = box.start(BINARY, ['watch', '--no-stage']);
  await expect.poll(() => watcher.output).toContain('watching');
  // Opening a pipe for both reading and writing never blocks, and frees a reader that a failed test has left behind.
  onTestFinished(() => box.sh(': <>../status; : <>../checkout'));

  box.sh('touch ../status.next ../checkout.next src/a.txt');
  await expect.poll(() => box.has('../status.paused')).toBe(true);
  // The checkout replaces src/a.txt, and then stops at src/z with the index locked.
  const checkout = box.start('git', ['checkout', '-q', 'other']);
  await expect.poll(() => box.has('../checkout.paused')).toBe(true);
  box.sh('echo >../status');
  await expect.poll(() => watcher.output).toContain('waiting for git to release index.lock');
  expect([box.read('src/a.txt'), box.read('BUILD')]).toEqual(['a\no\n', '5\n']);

  box.sh('echo >../checkout');
  expect(await checkout.exited).toBe(0);
  box.edit('probe/in');
  await expect.poll(() => watcher.output).toContain('(probe)');
  expect(box.read('BUILD')).toBe('5\n');
});
