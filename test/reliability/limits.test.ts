// Each limit is met with a small heap, which shows that the refusal comes before the work.
import { truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BINARY, sandbox } from '../support/index.ts';

const MIB = 1024 * 1024;
const sized = (name, size) => (box) => truncateSync(box.write(name, 'n 1\n'.repeat(4000)).path(name), size);
const holding = (name, text) => (box) => box.write(name, text);

test.each([
  ['a file with all', sized('a', 1024 * MIB + 1), ['a'], /a: .*1 GiB/],
  ['any other file', sized('a', 64 * MIB + 1), ['a', '--match', '1'], /a: .*64 MiB/],
  ["a rule's file", sized('BUILD', 64 * MIB + 1), [], /BUILD: .*64 MiB/],
  ['a config', sized('.numbumprc', MIB + 1), [], /\.numbumprc: .*1 MiB/],
  ['a rules file', sized('r', MIB + 1), ['BUILD', '--rules', 'r'], /r: .*1 MiB/],
  ['nesting in JSON', holding('a.json', '['.repeat(MIB)), ['a.json', '--key', 'a'], /a\.json:1: nesting/],
  ['nesting in YAML', holding('a.yaml', '{a: '.repeat(MIB)), ['a.yaml', '--key', 'a'], /a\.yaml:1: nesting/],
  ['nesting in TOML', holding('a.toml', `a = ${'['.repeat(MIB)}`), ['a.toml', '--key', 'a'], /a\.toml:1: nesting/],
  [
    'nesting in a TOML key',
    holding('a.toml', `${'a.'.repeat(MIB)}a = 1`),
    ['a.toml', '--key', 'a'],
    /a\.toml:1: nesting/,
  ],
  ['nesting in XML', holding('a.xml', '<a>'.repeat(MIB)), ['a.xml', '--key', 'a'], /a\.xml:1: nesting/],
  ['nesting in a config', holding('.numbumprc', `rules: ${'['.repeat(500_000)}`), [], /\.numbumprc:1: nesting/],
  ['a long number', holding('a', `x\n${'7'.repeat(4 * MIB)}`), ['a'], /a:2: .*10,000 digits/],
  ['a computed number', holding('a', '9'), ['a', '--to', '$n ** 999999999'], /a:1: .*10,000 digits/],
  ['a pattern', holding('a', `${'a'.repeat(50)}! 1`), ['a', '--match', '(?i)(a|a)+(\\d)'], /a: .*time limit of 2 s/],
])('%s', (_, prepare, args, message) => {
  const box = sandbox().repo().edit();
  prepare(box);
  const { status, stderr } = box.try(process.execPath, ['--max-old-space-size=64', BINARY, 'run', ...args]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test('a rule with "all" takes a larger file, but not too many values', () => {
  const padding = 'x'.repeat(65 * MIB);
  const box = sandbox({ large: `1 ${padding}` })
    .repo('{when: src, files: large, all: true}')
    .edit();
  expect(box.numbump('run', '--print')).toBe('2\n');
  expect(box.write('large', '1 '.repeat(1_000_001)).refusal('run')).toMatch(/large: .*1,000,000 values/);
});

test('200 levels are within the limit', () => {
  const nested = (open, close, leaf) => open.repeat(199) + leaf + close.repeat(199);
  const box = sandbox({
    'a.json': `{"n":1,"d":${nested('[', ']', '')}}`,
    'a.yaml': `n: 1\nd: ${nested('[', ']', 'x')}`,
    'a.toml': `n = 1\nd = ${nested('[', ']', '')}`,
  });
  expect(box.numbump('run', 'a.*', '--key', 'n', '--print')).toBe('2\n2\n2\n');
});
