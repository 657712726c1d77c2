import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bumpAllNumbers } from '../../src/core/bulk/every-number.ts';
import { createBumper } from '../../src/core/bump/bumper.ts';
import { bumpEveryHit } from '../../src/core/bump/rewrite.ts';
import { findNumbers } from '../../src/core/locators/all.ts';
import { searchFor } from '../../src/core/search/index.ts';
import { pairValues } from '../../src/core/text/align.ts';
import { decode, encodeText, tryDecode } from '../../src/core/text/encoding.ts';
import { NOW, rewrite } from '../support/index.ts';

const FORMS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with BOM': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16 LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16 BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16 without BOM': (text) => Buffer.from(`plain words first ${text}`, 'utf16le'),
  'Latin-1': (text) => Buffer.from(text.replaceAll('😀', '\x85'), 'latin1'),
  'UTF-8 with a stray byte': (text) => Buffer.concat([Buffer.from('ñü'), Buffer.of(0xe9), Buffer.from(` ${text}`)]),
};
const form = fc.constantFrom(...Object.values(FORMS));
const textOf = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: 'max' }).map((parts) => parts.join(''));

test('whatever is read as text is written back byte for byte', () => {
  const high = fc.array(
    fc.oneof(fc.constantFrom(0x41, 0xc3, 0xa9, 0xed, 0xf0, 0x9f, 0xff, 0xfe), fc.integer({ min: 0, max: 255 })),
  );
  fc.assert(
    fc.property(high, (list) => {
      const bytes = Buffer.from(list);
      const file = tryDecode('a', bytes);
      fc.pre(file !== undefined);
      expect(Buffer.concat([bytes.subarray(0, file.bomLength), encodeText(file.text, file.encoding)])).toEqual(bytes);
    }),
    { numRuns: 3000 },
  );
});

test('only the located bytes change', async () => {
  const filler = textOf(['a', ' ', '\r\n', '\n', '\r', '\t', 'é', '😀', '"', '7', '#'], 8);
  const parts = fc.array(fc.tuple(filler, fc.nat(1000)), { minLength: 1, maxLength: 5 });
  await fc.assert(
    fc.asyncProperty(parts, form, async (pairs, encode) => {
      const text = (step) => pairs.map(([gap, number]) => `${gap}<n=${number + step}>`).join('');
      expect((await rewrite('a.txt', encode(text(0)), { match: 'n=(\\d+)' })).after).toEqual(encode(text(1)));
    }),
  );
});

test.each([
  ['a NUL', Buffer.from('text\0 1 and more text')],
  ['a PDF', Buffer.from('%PDF-1.4\n1 0 obj')],
  ['UTF-32', Buffer.from([0xff, 0xfe, 0, 0, 0x31, 0, 0, 0])],
])('%s is binary', (_, bytes) => {
  expect(() => decode('a', bytes)).toThrow(/binary/);
});

test('the byte path of "all" agrees with the general one', async () => {
  const search = await searchFor({ all: true }, 'a');
  const plain = ['0', '00', '9', '99', '12', '999999999999999', ' ', ' ', '\n', '\r\n', 'a', 'é', '😀', ','];
  const text = fc.oneof(textOf(plain, 12), textOf([...plain, '-', '-', '.', '.', 'x', 'X', 'F', '0x'], 25));
  const step = fc.constantFrom('1', '2', '-1', '-10', '0', '999999999999999', '1000000000000000000', '0.5');
  const outcome = (work) => {
    try {
      const result = work();
      return result && [result.after.toString('latin1'), result.count, JSON.stringify([...result.edits()])];
    } catch (error) {
      return error.message;
    }
  };
  const agree = (content, bump, encode) => {
    const file = decode('a', encode(content));
    const bumper = createBumper({ bump }, search, NOW);
    expect(outcome(() => bumpAllNumbers('a', file.bytes, file, bumper))).toEqual(
      outcome(() => bumpEveryHit(file, search, bumper)),
    );
  };
  fc.assert(fc.property(text, step, form, agree), { numRuns: 5000 });
  // Long enough to be cut into pieces, at every kind of place.
  fc.assert(
    fc.property(text, fc.nat(30), step, form, (tail, shift, bump, encode) =>
      agree(`${' '.repeat(65_506 + shift)}${tail}${tail}`, bump, encode),
    ),
    { numRuns: 200 },
  );
});

test.each([
  ['a new line in front', 'a 1\nb 2\n', 'c 1\na 1\nb 2\n', [undefined, '1', '2']],
  ['a moved line', 'a 1\nb 2\nc 3\n', 'c 3\na 1\nb 2\n', ['3', '1', '2']],
  ['an edited line', 'a=1, b=2\nz 0', 'x=9, a=1, b=2 now\nz 0', [undefined, '1', '2', '0']],
  ['like lines after a bump', 'r 1\nr 2\n', 'r 9\nr 2\nr 3\n', [undefined, '1', '2']],
  ['like lines after a bump and a removal', 'r 2\nr 1\n', 'r 2\n', ['1']],
  ['like lines under headings', 'A\nr 1\nB\nr 1\n', 'N\nr 1\nA\nr 1\nB\nr 4\n', [undefined, '1', '1']],
])('values keep their partners across %s', (_, old, now, partners) => {
  const [a, b] = [old, now].map((text) => ({ text, hits: [...findNumbers(text)] }));
  const pairs = pairValues(a, b, (x, y) => Number(x.value) + 1 === Number(y.value));
  expect(b.hits.map((hit) => pairs.get(hit)?.value)).toEqual(partners);
});
