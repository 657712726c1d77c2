import type { Hit, Locator } from './types.ts';

const NUMBER = /0[xX][\da-fA-F]+|\d+/g;
const FRACTION = /\.\d+/y;
const ANOTHER_PART = /\.\d/y;

/** Whether a `-` written at this offset would be a sign, and not a hyphen. */
export function takesSign(text: string, offset: number): boolean {
  // The surrogates here stand for bytes that are not valid UTF-8. In most code pages, those bytes are letters.
  return !/[\p{L}\p{M}\udcc0-\udcff\d-]$/u.test(text.slice(Math.max(0, offset - 2), offset));
}

function matchEnd(pattern: RegExp, text: string, at: number): number | undefined {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

export function* findNumbers(text: string): Generator<Hit> {
  let reached = -1;
  for (;;) {
    NUMBER.lastIndex = Math.max(0, reached);
    const match = NUMBER.exec(text);
    if (!match) return;
    let start = match.index;
    let end = start + match[0].length;
    // `1.5` is one number, but `1.2.3` is three.
    const isLaterPart = start === reached + 1 && start > 0 && text[reached] === '.';
    const fractionEnd = isLaterPart || /x/i.test(match[0]) ? undefined : matchEnd(FRACTION, text, end);
    if (fractionEnd && !matchEnd(ANOTHER_PART, text, fractionEnd)) end = fractionEnd;
    if (text[start - 1] === '-' && takesSign(text, start - 1)) start--;
    reached = end;
    yield { start, value: text.slice(start, end) };
  }
}

export const allLocator: Locator = {
  find: ({ text }) => findNumbers(text),
  explainMiss: () => ({ cause: 'no number was found in the file' }),
};
