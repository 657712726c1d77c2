// `run FILE` with no locator, on a file whose numbers are unlikely to be meant all at once.
import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { bumpText, onLinux, sandbox } from '../support/index.ts';

const PAGE = '<h1>Hi</h1><script src="app.js?v=7"></script>\n';
const hasTerminal = onLinux && !spawnSync('script', ['--version']).error;

test('markup, code and data get one line that names the ways out', () => {
  const files = { 'a.html': PAGE, 'b.lua': 'x = 1 + 2', script: '#!/bin/sh\nsleep 1; exit 2', 'c.txt': '1 2' };
  const box = sandbox(files);
  const { status, stderr } = box.attempt('run', ...Object.keys(files));
  expect([status, box.read('b.lua')]).toEqual([0, 'x = 2 + 3']);
  expect(stderr).toMatch(/^numbump: every number in a\.html and 2 other files .*undo.*--key.*--all.*\n$/);
});

test.each([
  ['plain text', 'a.txt', '1 and 2', []],
  ['a single number', 'a.js', 'let build = 1', []],
  ['--all', 'a.html', PAGE, ['--all']],
  ['a dry run', 'a.html', PAGE, ['--dry-run']],
])('nothing is said for %s', (_, name, text, flags) => {
  expect(sandbox({ [name]: text }).attempt('run', name, ...flags)).toMatchObject({ status: 0, stderr: '' });
});

test.skipIf(!hasTerminal).each([
  ['y', 0, '<h2>Hi</h2><script src="app.js?v=8"></script>\n'],
  ['n', 2, PAGE],
])('on a terminal it asks first: %s', async (reply, code, text) => {
  const box = sandbox({ 'a.html': PAGE });
  const child = box.start('script', ['-qec', 'numbump run a.html', '/dev/null']);
  await expect.poll(() => child.output).toContain('every number in a.html?');
  expect(box.read('a.html')).toBe(PAGE);
  child.stdin.write(`${reply}\r`);
  expect([await child.exited, box.read('a.html')]).toEqual([code, text]);
});

test('--all --bump next does not take an unquoted 6.9 to 6.10', async () => {
  const fields = { all: true, bump: 'next' };
  await expect(bumpText('a.yaml', 'a: 1\nv: 6.9\n', fields)).rejects.toThrow(/a\.yaml:2: .*quotes/);
  expect(await bumpText('a.yaml', 'v: "6.9" # was 6.9\n', fields)).toBe('v: "6.10" # was 6.10\n');
});

test('07 does not become 08 in a language that reads it as octal', async () => {
  await expect(bumpText('b.h', '#define BUILD 07\n')).rejects.toThrow(/octal/);
});
