// Finds other numbers of a file that are derived from its version, and so have to change with it: its first parts, as
// in "1.2", or all its parts in one number, as in 0x010203.
import { NumbumpError } from '../basics/errors.ts';
import type { Span } from '../text/align.ts';
import type { Hit } from './types.ts';

/** The numbers at the start of a version. */
export const numbersOf = (version: string): string[] =>
  /\d+(?:\s*[.,]\s*\d+)*/.exec(version)?.[0].split(/\s*[.,]\s*/) ?? [];

function addEcho(hit: Hit, { start, value }: Span, derive: (numbers: string[]) => string): void {
  if (start === hit.start || hit.echoes?.some((echo) => echo.start === start)) return;
  hit.echoes = [...(hit.echoes ?? []), { start, value, separator: '.', derive: (to) => derive(numbersOf(to)) }];
}

/** Makes the places that hold the first two or more numbers of a version follow it. They may be split into parts. */
export function withFirstParts(hits: Hit[], places: Hit[]): Hit[] {
  for (const place of places) {
    const own = numbersOf(place.value);
    const owner = hits.findLast(({ start }) => start < place.start) ?? hits[0];
    const numbers = numbersOf(owner?.value ?? '');
    if (own.length < 2 || !/^[\d., ]+$/.test(place.value) || own.some((part, at) => part !== numbers[at])) continue;
    const separator = /\D+/.exec(place.value)?.[0];
    if (place.parts) for (const [at, part] of place.parts.entries()) addEcho(owner, part, (next) => next[at] ?? '0');
    else addEcho(owner, place, (next) => own.map((_, at) => next[at] ?? '0').join(separator));
  }
  return hits;
}

/** The usual numbers of digits that each part gets. */
const WIDTHS = { 10: [2, 3], 16: [2, 1] };

function pack(numbers: string[], radix: number, width: number): string | undefined {
  const digits = numbers.map((number) => BigInt(number).toString(radix).padStart(width, '0'));
  return digits.slice(1).every(({ length }) => length === width) ? digits.join('').replace(/^0+/, '') : undefined;
}

/** Makes the places that hold a version as one number follow it. */
export function withPackedNumbers(hits: Hit[], places: Span[]): Hit[] {
  const numbers = numbersOf(hits[0]?.value ?? '');
  for (const place of numbers.length > 1 ? places : []) {
    const [, prefix = '', zeros = '', digits = ''] = /^(0x)?(0*)([\da-f]+)$/i.exec(place.value) ?? [];
    const radix = prefix ? 16 : 10;
    const fitted = (parts: string[], size: number): string[] => [...parts, '0', '0', '0', '0'].slice(0, size);
    const fitting = [2, 3, 4]
      .filter((size) => size >= numbers.length)
      .flatMap((size) => WIDTHS[radix].map((width) => ({ size, width })))
      .filter(({ size, width }) => pack(fitted(numbers, size), radix, width) === digits.toLowerCase());
    // Where several layouts fit, the number of digits or of parts decides. For 0.0.5 and 5, nothing does.
    const exact = fitting.filter(({ size, width }) =>
      prefix ? size * width === zeros.length + digits.length : size === numbers.length,
    );
    const layouts = exact.length ? exact : fitting;
    if (layouts.length !== 1 || (zeros && !prefix)) continue;
    const [{ size, width }] = layouts;
    addEcho(hits[0], place, (next) => {
      const packed = pack(fitted(next, size), radix, width);
      if (packed === undefined) {
        throw new NumbumpError(
          `${place.value} holds the version as one number, and ${next.join('.')} has a part that is too large for that. Raise an earlier part instead`,
        );
      }
      const padded = packed.padStart(prefix ? zeros.length + digits.length : 1, '0');
      return prefix + (/[A-F]/.test(digits) ? padded.toUpperCase() : padded);
    });
  }
  return hits;
}
