import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyEdits } from '../../src/core/text/edits.ts';
import { decode } from '../../src/core/text/encoding.ts';
import { SPLICES_FROM_BYTES, spliceEdits } from '../../src/core/text/splice.ts';

const piece = fc.string({ unit: fc.constantFrom('a', '1', '\n', 'é', '€', '😀'), maxLength: 3 });

test('splicing bytes gives what encoding the whole text gives', () => {
  const parts = fc.array(fc.record({ kept: piece, from: piece, to: piece }));
  fc.assert(
    fc.property(fc.constantFrom('', '\ufeff'), parts, fc.constantFrom(1, 1, 1, 500), (bom, list, repeats) => {
      let text = ' '.repeat(SPLICES_FROM_BYTES);
      const edits = Array(repeats)
        .fill(list)
        .flat()
        .map(({ kept, from, to }) => {
          text += kept + from;
          return { start: text.length - from.length, from, to, rule: '' };
        });
      const file = decode('a', Buffer.from(`${bom + text}end`));
      // The second list must not be answered with the first one's result.
      for (const some of [edits, edits.slice(1)])
        expect(spliceEdits(file, some.values()).equals(applyEdits(file, some))).toBe(true);
    }),
  );
});
