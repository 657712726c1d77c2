// Explains failures that an unusual space has caused. Text pasted from a web page often has such spaces. They look
// normal, but file formats do not treat them as white space.
import { unlessFault } from '../basics/errors.ts';
import { type NamedText, TextError } from '../basics/position.ts';
import type { Locator } from './types.ts';

/** The last one is a no-break space in an 8-bit file, as numbump decodes it. */
const ODD_SPACE = /[\u00a0\u2000-\u200b\u202f\u205f\u3000]|(?<![\ud800-\udbff])\udca0/g;
const NAMES: Record<string, string> = { '00A0': 'a no-break space', '200B': 'a zero-width space' };

export function oddSpaceError(text: string, offset: number): TextError {
  const code = text.charCodeAt(offset).toString(16).toUpperCase().padStart(4, '0').replace('DCA0', '00A0');
  const name = NAMES[code] ?? 'a typographic space';
  return new TextError(`this line has ${name} (U+${code}). Delete it, or replace it with a plain space`, offset);
}

/** If `works` succeeds once the unusual spaces are replaced, returns an error that points to one of them. */
export function findOddSpaceError(file: NamedText, works: (file: NamedText) => boolean): TextError | undefined {
  const offsets = Array.from(file.text.matchAll(ODD_SPACE), ({ index }) => index);
  const worksWithFirst = (count: number, replacement: string): boolean | undefined => {
    const text = file.text.replace(ODD_SPACE, (space, offset) => (offset <= offsets[count - 1] ? replacement : space));
    return unlessFault(() => works({ path: file.path, text }));
  };
  const replacement = offsets.length ? [' ', ''].find((one) => worksWithFirst(offsets.length, one)) : undefined;
  if (replacement === undefined) return undefined;
  // Some may be harmless, as in strings and comments. A binary search finds the last one that has to be replaced.
  let [tooFew, enough] = [0, offsets.length];
  while (enough - tooFew > 1) {
    const middle = (tooFew + enough) >> 1;
    if (worksWithFirst(middle, replacement)) enough = middle;
    else tooFew = middle;
  }
  return oddSpaceError(file.text, offsets[enough - 1]);
}

/** Makes a locator name an odd space, where that is why a file cannot be parsed or has no value. */
export function withOddSpaceErrors<Found extends Locator>(locator: Found): Found {
  const findsValue = (file: NamedText): boolean => !locator.find(file)[Symbol.iterator]().next().done;
  return {
    ...locator,
    *find(file) {
      try {
        yield* locator.find(file);
      } catch (error) {
        throw (error instanceof TextError && findOddSpaceError(file, findsValue)) || error;
      }
    },
    explainMiss(file) {
      const error = findOddSpaceError(file, findsValue);
      return error ? { cause: error.message, offset: error.offset } : locator.explainMiss(file);
    },
  };
}
