import fc from 'fast-check';
import { expect, test } from 'vitest';
import { streamAllNumbers } from '../../src/core/bulk/every-number.ts';
import { fastAdder } from '../../src/core/bulk/fast-adder.ts';
import { onDemand } from '../../src/core/bulk/on-demand.ts';
import { createBumper } from '../../src/core/bump/bumper.ts';
import { bumpEveryHit } from '../../src/core/bump/rewrite.ts';
import { searchFor } from '../../src/core/search/index.ts';
import { decode, encodeText } from '../../src/core/text/encoding.ts';
import { NOW } from '../support/index.ts';

const search = await searchFor({ all: true }, 'a');
const digits = fc.string({ unit: fc.constantFrom(...'0001599'), minLength: 1, maxLength: 5 });
const number = fc
  .tuple(fc.constantFrom('', '-'), fc.array(digits, { minLength: 1, maxLength: 3 }))
  .map(([sign, parts]) => sign + parts.join('.'));
const line = fc
  .array(fc.tuple(number, fc.constantFrom(' ', ', ', '. ', ' .', '\n', ' é ')), { minLength: 1 })
  .map((all) => all.flat().join(''));
const step = fc.constantFrom('1', '-1', '9', '-7', '10', '1000', '0.5', '-0.25', '1.001', '-99.99', '999999999999999');
const encoding = fc.constantFrom('utf8', 'utf16le', 'utf16be');
const fileOf = (text, form) => decode('a', encodeText(`\ufeff${text}`, form));

test('signs, decimals and UTF-16 take the fast path, and end as on the general one', () => {
  fc.assert(
    fc.property(line, step, encoding, (text, bump, form) => {
      const [file, bumper, tally] = [fileOf(text, form), createBumper({ bump }, search, NOW), { count: 0 }];
      const { after, count } = bumpEveryHit(file, search, bumper);
      const sum = fastAdder(file, bumper.plainStep)(file.bytes.subarray(file.bomLength), tally);
      expect([sum?.toString('latin1'), tally.count]).toEqual([after.toString('latin1', file.bomLength), count]);
    }),
    { numRuns: 3000 },
  );
});

test('a stream is read once, in order, and ends as the whole file does', () => {
  fc.assert(
    fc.property(line, fc.nat(100_000), encoding, (text, unbroken, form) => {
      const file = fileOf(`${text}${'x'.repeat(unbroken)} ${`${text}${' '.repeat(999)}`.repeat(100)}`, form);
      const bumper = createBumper({}, search, NOW);
      let reached = 0;
      const fill = (buffer, position) => {
        expect(position).toBe(reached);
        reached += file.bytes.copy(buffer, 0, position);
        return reached - position;
      };
      const pieces = streamAllNumbers(onDemand('a', fill), bumper, { count: 0 });
      const after = Buffer.concat(Array.from(pieces, (piece) => Buffer.from(piece)));
      expect(after.equals(bumpEveryHit(file, search, bumper).after)).toBe(true);
    }),
    { numRuns: 30 },
  );
});
