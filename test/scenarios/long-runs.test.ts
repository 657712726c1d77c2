// Large input on a pipe, and progress on a terminal.
import { expect, test } from 'vitest';
import { BINARY, onLinux, sandbox } from '../support/index.ts';

const LINES = 500_000;
const linesOf = (line) => line.repeat(LINES);

test('a large standard input comes out before it has ended', async () => {
  const child = sandbox().start(BINARY, ['run', '-']);
  child.stdin.write(linesOf('a -1.5 of 9\n'));
  await expect.poll(() => child.output.length).toBeGreaterThan(0);
  child.stdin.end('last 1');
  expect(await child.exited).toBe(0);
  expect(child.output === `${linesOf('a -0.5 of 10\n')}last 2`).toBe(true);
});

test.each([
  ['binary', `${linesOf('a -1.5 of 9\n')}\0`, /^numbump: stdin: this is a binary file/],
  ['without a number', linesOf('none at all\n'), /^numbump: stdin: no number was found/],
])('a large standard input that turns out %s fails', (_, input, message) => {
  const { status, stderr } = sandbox().try(BINARY, ['run', '-'], { input });
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test.runIf(onLinux)('a terminal shows progress while git is slow, and the result on a clean line', async (context) => {
  const box = sandbox().repo().edit();
  if (box.try('sh', ['-c', 'command -v script']).status) context.skip('needs script(1)');
  const git = box.sh('command -v git').trim();
  box.write('../bin/git', `#!/bin/sh\nuntil [ -e "$HOME/go" ]; do sleep 0.1; done\nexec '${git}' "$@"\n`, 0o755);
  const child = box.start('script', ['-qec', 'numbump run', '/dev/null'], { env: { NO_COLOR: '1' } });
  try {
    await expect.poll(() => child.output).toMatch(/^\rnumbump: working \(\d+ s\)/);
  } finally {
    box.write('../home/go', '');
  }
  expect(await child.exited).toBe(0);
  expect(child.output.split('\r\x1b[K').at(-1)).toMatch(/^BUILD:1 {2}5 → 6/);
});

test('a file that would fill the heap is refused, and never taken for one without values', () => {
  const filler = `w: !tagged\n${'  - a: 1\n'.repeat(100_000)}`;
  const box = sandbox({ 'a.yaml': `v: 1\n${filler}` }).repo('{when: "src/**", files: a.yaml, key: v}');
  // Only the commit holds the large version. Without its base, the 2 would be bumped a second time.
  box.write('a.yaml', 'v: 2\n').edit();
  const { status, stderr } = box.try(process.execPath, ['--max-old-space-size=100', BINARY, 'run']);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^numbump: a\.yaml: there is too much in the file/)]);
  expect(box.read('a.yaml')).toBe('v: 2\n');
});
