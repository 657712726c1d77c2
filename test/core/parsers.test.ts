// Our own parsers against the libraries: the same tree for a well-formed text, and a refusal for any other.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { unlessFault } from '../../src/core/basics/errors.ts';
import { parse as parseJson, SKIPS_FROM_LENGTH } from '../../src/core/formats/json.ts';
import { parse as parseToml } from '../../src/core/formats/toml.ts';
import { parseFull } from '../../src/core/formats/yaml-full.ts';
import { scanYaml } from '../../src/core/formats/yaml-scanner.ts';
import { childrenNamed } from '../../src/core/locators/key-path.ts';
import { parse as referenceJson } from './reference/json.ts';
import { parse as referenceToml } from './reference/toml.ts';

const numRuns = 5 * fc.readConfigureGlobal().numRuns;

function plain(node, withTableStarts) {
  const start = withTableStarts ? node.start : undefined;
  if (node.kind === 'list') return { start, items: node.items.map((item) => plain(item, withTableStarts)) };
  if (node.kind !== 'map') return { ...node, target: undefined, value: node.value === 0 ? 0 : node.value };
  const entries = node.entries.map((entry) => {
    expect(childrenNamed(node, entry.name)).toContain(entry.node);
    return [entry.name, withTableStarts && entry.start, plain(entry.node, withTableStarts)];
  });
  return { start, entries };
}

const outcome = (parse, text, withTableStarts = true) =>
  unlessFault(() => parse(text))?.map((root) => plain(root, withTableStarts)) ?? 'refused';

const oneOf = (...values) => fc.constantFrom(...values);
const joined = (...parts) => fc.tuple(...parts).map((all) => all.join(''));
const several = (part, separator = '', maxLength = 4) =>
  fc.array(part, { maxLength }).map((all) => all.join(separator));

/** The texts as they are, and with a few characters put in or taken out. */
const damaged = (texts, pieces) =>
  fc
    .tuple(texts, fc.array(fc.tuple(fc.nat(), fc.nat(2), oneOf('', ...pieces)), { maxLength: 2 }))
    .map(([text, edits]) =>
      edits.reduce((result, [place, length, piece]) => {
        const at = place % (result.length + 1);
        return result.slice(0, at) + piece + result.slice(at + length);
      }, text),
    );

/** Holds two readers to one outcome, and makes sure that the texts were of both kinds. */
function agree(texts, ours, theirs) {
  let refused = 0;
  fc.assert(
    fc.property(texts, (text) => {
      const expected = theirs(text);
      if (expected === 'refused') refused++;
      expect(ours(text)).toEqual(expected);
    }),
    { numRuns },
  );
  expect(refused / numRuns).toBeGreaterThan(0.1);
  expect(refused / numRuns).toBeLessThan(0.8);
}

const jsonTexts = damaged(
  fc
    .tuple(fc.jsonValue({ maxDepth: 5, depthSize: 'large' }), oneOf(0, 2, '\t'))
    .map(([value, indent]) => JSON.stringify(value, null, indent)),
  [...',:"\\{}[]-+.e0 \n\r\t\0\x7f\xa0/x', '/**/', '// "\n', '/*', '\\u00e9', '\\u12', 'null', '"a":1,', '[[[[1]]]],'],
);

test.each([
  ['short', ''],
  ['long', ' '.repeat(SKIPS_FROM_LENGTH)],
])('JSON, in a %s text', (_, padding) => {
  agree(
    jsonTexts,
    (text) => outcome(parseJson, text + padding),
    (text) => outcome(referenceJson, text),
  );
});

const tomlKey = fc
  .array(oneOf('a', 'b', 'c', '"a"', "'b'", '1', '"\\u0063"', '""', 'x-y'), { minLength: 1, maxLength: 3 })
  .map((parts) => parts.join('.'));
const { tomlValue } = fc.letrec((tie) => ({
  tomlValue: fc.oneof(
    { maxDepth: 3 },
    oneOf(...'1 -3 +17 1_000 0x1F 0xdead_beef 0o17 0b11 1.5 1e3 6.02E+2_3 inf -inf nan true false'.split(' ')),
    oneOf('2024-02-29', '1979-05-27T07:32:00Z', '1979-05-27 07:32', '07:32:00.5', '2000-12-31t23:59:59-07:00'),
    oneOf(
      '"1.0"',
      '" é\\t\\u00e9\\U0001F600\\e\\x41"',
      "'a\\b'",
      '""',
      "''",
      '"#"',
      '"""\na\\\n  b""""',
      "'''\na\n''b'''''",
    ),
    joined(oneOf('[', '[\n', '[ # c\n'), several(tie('tomlValue'), ', '), oneOf(']', '\n]')),
    joined(oneOf('{', '{ '), several(joined(tomlKey, oneOf(' = '), tie('tomlValue')), ', ', 2), oneOf('}', ' }')),
  ),
}));
const tomlLine = fc.oneof(
  joined(tomlKey, oneOf('=', ' = '), tomlValue, oneOf('', ' # c')),
  tomlKey.map((key) => `[${key}]`),
  tomlKey.map((key) => `[[${key}]]`),
);

test('TOML', () => {
  agree(
    damaged(several(tomlLine, '\n', 6), [...'=.,"\'\\[]{}#_-+:0 \t\n\r\0\x7feT', '\r\n', '"""']),
    (text) => outcome(parseToml, text, false),
    (text) => outcome(referenceToml, text, false),
  );
});

test('TOML finds a repeated key in a large table', () => {
  const pairs = Array.from({ length: 100 }, (_, i) => `k${i} = 1\n`).join('');
  expect(parseToml(`[a]\n${pairs}[b]\n${pairs}`)[0].entries).toHaveLength(2);
  for (let i = 0; i < 100; i++) expect(() => parseToml(`${pairs}k${i} = 2`)).toThrow(`"k${i}" is defined twice`);
});

const yamlWord = oneOf(
  ...[
    'a',
    'b c',
    '1.10',
    '007',
    '0x1F',
    '0o7',
    '1e3',
    '-1',
    '.inf',
    '.NaN',
    '~',
    'null',
    'True',
    '--flag',
    'a:b',
    'a#b',
    '',
  ],
  ...['a: b', 'src/**', '*.js', "it's", '"q"', 'a\\d', 'two\nlines\n', ' é ', '<<', 'a, b', 'long '.repeat(20)],
);
const { yamlData } = fc.letrec((tie) => ({
  yamlData: fc.oneof(
    { maxDepth: 4, depthSize: 'large' },
    fc.oneof(yamlWord, oneOf(1, 1.5, true, null)),
    fc.array(tie('yamlData'), { maxLength: 3 }),
    fc.dictionary(yamlWord, tie('yamlData'), { maxKeys: 3 }),
  ),
}));
const yamlStyle = fc.record({
  indent: oneOf(1, 2, 4),
  indentSeq: fc.boolean(),
  nullStr: oneOf('', '~'),
  collectionStyle: oneOf('any', 'any', 'flow'),
  defaultStringType: oneOf('PLAIN', 'PLAIN', 'QUOTE_SINGLE', 'QUOTE_DOUBLE'),
  defaultKeyType: oneOf('PLAIN'),
});
const yamlDocument = fc
  .tuple(fc.dictionary(yamlWord, yamlData, { maxKeys: 4 }), yamlStyle)
  .map(([data, style]) => stringify(data, style));
const yamlTexts = damaged(
  fc
    .tuple(several(yamlDocument, '---\n', 2), oneOf('\n', '\n', '\r\n'))
    .map(([text, lineEnd]) => text.replaceAll('\n', lineEnd)),
  [
    ...'-:,?"\'[]{}#|>\n \t\x02',
    '- ',
    ': ',
    '? ',
    ' # c',
    '\n# c\n',
    '\n  ',
    '&x ',
    ' &x\n',
    '*x ',
    '!t ',
    '\n---',
    '\n...\n',
    '|+\n',
    '|2\n',
  ],
).map((text) => text.replace(/\r(?!\n)/g, '\n'));

test('YAML', () => {
  let scanned = 0;
  const scanFirst = (text) => {
    const roots = scanYaml(text);
    if (roots) scanned++;
    return roots ?? parseFull(text);
  };
  agree(
    yamlTexts,
    (text) => outcome(scanFirst, text),
    (text) => outcome(parseFull, text),
  );
  expect(scanned / numRuns).toBeGreaterThan(0.3);
});
