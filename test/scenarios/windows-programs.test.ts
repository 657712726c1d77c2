// How numbump finds programs and processes on Windows.
import { rmSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { sandbox } from '../support/index.ts';
import { asOnWindows, failing } from '../support/other-systems.ts';

/** A repository that holds a git of its own. With `.` first on PATH, a bare name finds it, as it does on Windows. */
function withPlantedGit() {
  const box = asOnWindows(sandbox().repo().edit());
  for (const name of ['git', 'git.exe']) box.write(name, `#!/bin/sh\n: >'${box.path('ran')}'\n`, 0o755);
  const numbump = (...args) => box.try('numbump', args, { env: { PATH: `.${delimiter}${box.env.PATH}` } });
  return { box, numbump };
}

test('a git.exe in the current folder is never run', () => {
  const { box, numbump } = withPlantedGit();
  box.git('add', 'src');
  expect(numbump('hook').stdout).toContain('5 → 6');
  expect(numbump('run', '--force', '--tag').status).toBe(0);
  expect([box.git('tag'), box.has('ran')]).toEqual(['v7\n', false]);
});

test('it is not run where PATH has no git either', () => {
  const { box, numbump } = withPlantedGit();
  rmSync(join(box.bin, 'git.exe'));
  expect(numbump('run')).toMatchObject({ status: 2, stderr: expect.stringContaining('git was not found') });
  expect(numbump('run', 'BUILD').status).toBe(0);
  expect([box.read('BUILD'), box.has('ran')]).toEqual(['6\n', false]);
});

test.each([
  ['"node.exe","PID","Console"', 'running'],
  ['"svchost.exe","PID","Services"', 'not running'],
  ['"something else"', 'running'],
])('if tasklist says %s of an old watcher, that is %s', (line, answer) => {
  const box = asOnWindows(sandbox().repo(), failing('readlinkSync', 'ENOENT'));
  box.write(join(box.bin, 'tasklist.exe'), `#!/bin/sh\necho '${line.replace('PID', process.pid)}'\n`, 0o755);
  box.write(`.git/numbump/watcher-${process.pid}-1700000000-win32-0`, '');
  expect(box.attempt('watch', 'status').stdout).toMatch(new RegExp(`^${answer}`));
});
