import { quoted } from '../suggest.ts';
import { linesOf } from '../text/position.ts';
import { takesSign } from './all.ts';
import type { Locator } from './types.ts';

const STAGE = String.raw`-[\dA-Za-z]+(?:[.-][\dA-Za-z]+)*|(?:(?:a|b|rc|\.post|\.dev)\d+)+`;
const VERSION = String.raw`\d+(?:\.\d+)+(?:${STAGE})?(?:\+[\dA-Za-z]+(?:\.[\dA-Za-z]+)*)?`;
const VALUE = new RegExp(
  String.raw`0[xX][\da-fA-F]+|${VERSION}|\d+(?:,\d+){3}(?![,\d])|\d{1,3}(?:_\d{3})+(?!\d)|\d+`,
  'g',
);

export function markerLocator(marker: string): Locator {
  return {
    *find({ text }) {
      for (const { line, start } of linesOf(text)) {
        const end = line.indexOf(marker);
        if (end < 0) continue;
        let last: RegExpExecArray | undefined;
        for (const match of line.slice(0, end).matchAll(VALUE)) last = match;
        if (!last) continue;
        const signed = line[last.index - 1] === '-' && takesSign(line, last.index - 1);
        yield signed
          ? { start: start + last.index - 1, value: `-${last[0]}` }
          : { start: start + last.index, value: last[0] };
      }
    },
    explainMiss({ text }) {
      const offset = text.indexOf(marker);
      if (offset < 0) return { cause: `no line holds the marker ${quoted(marker)}. Add it after the number` };
      return { cause: `no number stands before the marker ${quoted(marker)}. Put both on one line`, offset };
    },
  };
}
