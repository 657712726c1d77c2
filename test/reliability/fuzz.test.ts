// The parsers that are our own give a value or a clear error for any input.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NumbumpError } from '../../src/index.ts';
import { rewrite } from '../support/index.ts';

const soup = (pieces) =>
  fc
    .array(
      fc.oneof(
        { weight: 9, arbitrary: fc.constantFrom(...pieces) },
        { weight: 1, arbitrary: fc.string({ unit: 'binary', maxLength: 2 }) },
      ),
      { maxLength: 14, size: 'max' },
    )
    .map((parts) => parts.join(''));

const LINES = [
  '\n',
  '\r\n',
  '\r',
  ' ',
  '\t',
  '=',
  ':',
  '#',
  ';',
  '"',
  "'",
  '\\',
  '[',
  ']',
  '[s]',
  's',
  'n',
  '\nn=1',
  '1',
  'export ',
  '!',
];
const TARGETS = {
  expressions: [
    [
      '1',
      '0',
      '9999',
      '2.5',
      '$n',
      '$1',
      '$&',
      '$major',
      '"',
      "'",
      '"a$n"',
      '(',
      ')',
      ',',
      '+',
      '-',
      '*',
      '/',
      '%',
      '**',
      '.',
      '?',
      ':',
      '<',
      '==',
      ' eq ',
      'sprintf(',
      '"%d"',
      '"%5.2f%s"',
      'int(',
      'max(',
      'date(',
      '$',
      '{',
      '@',
      '\\',
      ' ',
    ],
    (to) => rewrite('a.txt', 'n 12', { match: 'n (\\d+)', to: to || '1' }),
  ],
  'key paths': [
    ['a', 'b', '.', '[', ']', '[0]', '[*]', '=', '"', "'", '@', '__proto__', 'constructor', '[n=1]', '.n'],
    (key) => rewrite('a.json', '{"a":[{"n":1,"b":[2]},3],"b":{"a":4,"":5}}', { key: key || 'a' }),
  ],
  INI: [LINES, (text) => rewrite('a.ini', text, { key: 'n' })],
  properties: [LINES, (text) => rewrite('a.properties', text, { key: 'n' })],
  '.env': [LINES, (text) => rewrite('.env', text, { key: 'n' })],
  zones: [
    ['@ SOA a b ', '@', ' ', '\n', '\r', 'IN ', 'SOA ', '(', ')', ';', '"', '\\', '1', '2025010100 ', '$TTL '],
    (text) => rewrite('a.zone', text),
  ],
  versions: [
    ['1', '0', '.', '.', ',', '-', '+', '!', 'v', 'rc', 'dev', 'post', '-SNAPSHOT', '_', 'x'],
    (text) =>
      rewrite('a.txt', `<${text}>`, {
        match: '<(.*)>',
        bump: ['next', 'minor', 'prerelease', 'build', '-1'][text.length % 5],
      }),
  ],
};

test.each(Object.entries(TARGETS))('%s', async (_, [pieces, parse]) => {
  const seen = { values: 0, errors: 0 };
  await fc.assert(
    fc.asyncProperty(soup(pieces), async (input) => {
      try {
        await parse(input);
        seen.values++;
      } catch (error) {
        if (!(error instanceof NumbumpError)) throw error;
        expect(error.message).toMatch(/^[^:]+(:\d+)?: \S/);
        seen.errors++;
      }
    }),
    { numRuns: Number(process.env.RUNS ?? 3000) },
  );
  expect(Math.min(seen.values, seen.errors)).toBeGreaterThan(0);
});

// Input of a million like characters is what makes a careless pattern quadratic. A hang fails by the test's timeout.
test.each([
  'a.ini',
  'a.properties',
  '.env',
  'a.zone',
  'build.gradle',
  'a.rc',
  'a.xcconfig',
  'AssemblyInfo.cs',
  'VERSION',
])('long runs in %s', async (name) => {
  const fields = /ini|prop|env/.test(name) ? { key: 'n' } : {};
  for (const piece of [' ', '\\', '"', "'", '(', '[', '/*', 'n', '1', '.', '\n', 'n="\n', 'n=\\\n', 'n=\n ']) {
    const outcome = await rewrite(name, `n${piece.repeat(1_000_000 / piece.length)}x`, fields).catch((error) => error);
    if (outcome instanceof Error) expect(outcome).toBeInstanceOf(NumbumpError);
  }
});
