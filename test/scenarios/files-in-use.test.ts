// On Windows, a file that some program has open cannot be replaced or removed, and sometimes cannot be read.
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { onLinux, sandbox } from '../support/index.ts';
import { asOnWindows, failing } from '../support/other-systems.ts';

test.each([
  ['renameSync', 'EBUSY', 'BUILD$'],
  ['renameSync', 'EACCES', 'BUILD$'],
  ['openSync', 'EBUSY', 'BUILD$'],
  ['unlinkSync', 'EPERM', 'lock-'],
  ['writeFileSync', 'EPERM', 'lock-'],
])('a scanner that makes %s fail with %s for a moment does no harm', (name, code, file) => {
  const fault = failing(name, code, `args.some((arg) => /${file}/.test(arg)) && calls++ < 3`);
  const box = asOnWindows(sandbox().repo().edit(), fault);
  box.numbump('run', '--stage');
  expect([box.read('BUILD'), box.staged('BUILD')]).toEqual(['6\n', '6\n']);
  expect(readdirSync(box.path('.git/numbump')).filter((entry) => /^(lock|tmp)-/.test(entry))).toEqual([]);
});

test('a file that stays open is named, and the files before it are put back', () => {
  const box = asOnWindows(sandbox({ A: '1\n', B: '1\n' }), failing('renameSync', 'EBUSY', `args[1].endsWith('/B')`));
  expect(box.refusal('run', 'A', 'B')).toContain('B: another program has the file open');
  expect([box.read('A'), box.read('B')]).toEqual(['1\n', '1\n']);
});

test.runIf(onLinux)('a large file is closed before it is replaced, and its changes are still listed', () => {
  const isOpen = `fs.existsSync(args[1]) && fs.readdirSync('/proc/self/fd').some((fd) =>
    fs.statSync('/proc/self/fd/' + fd, { throwIfNoEntry: false })?.ino === fs.statSync(args[1]).ino)`;
  const text = (number) => `${'words\n'.repeat(800_000)}a ${number}\n`;
  const box = asOnWindows(sandbox({ 'big.txt': text(1) }), failing('renameSync', 'EPERM', isOpen));
  expect(box.numbump('run', 'big.txt')).toContain('big.txt:800001  1 → 2');
  expect(box.read('big.txt') === text(2)).toBe(true);
  box.numbump('undo');
  expect(box.read('big.txt') === text(1)).toBe(true);
});
