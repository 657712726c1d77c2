import { quoted } from '../suggest.ts';
import { linesOf } from '../text/position.ts';
import { takesSign } from './all.ts';
import type { Locator } from './types.ts';

const PHASE = 'alpha|beta|rc|pre|preview|dev|next|canary|nightly|snapshot|m';
const PRERELEASE = String.raw`-(?:${PHASE}|\d+|[a-z]+(?=\.\d))(?:[.-]?\d+|-snapshot)*(?![a-z])`;
const STAGE = String.raw`${PRERELEASE}|(?:(?:a|b|rc|\.post|\.dev)\d+)+`;
const VERSION = String.raw`\d+(?:\.\d+)+(?:${STAGE})?(?:\+[\da-z]+(?:\.[\da-z]+)*)?`;
const COMMA_VERSION = String.raw`\d+(?:(?:,\d+){2,3}|(?:, \d+){3})(?!,? ?\d)`;
// What else hangs on a version, as in `1.2.3-linux-x64`, is neither part of it nor a number of its own.
const VALUE = new RegExp(
  String.raw`(${VERSION})(?:-[a-z][\w.-]*)?|0x[\da-f]+|${COMMA_VERSION}|\d{1,3}(?:_\d{3})+(?!\d)|\d+`,
  'gi',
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
        const value = last[1] ?? last[0];
        const signed = line[last.index - 1] === '-' && takesSign(line, last.index - 1);
        yield signed ? { start: start + last.index - 1, value: `-${value}` } : { start: start + last.index, value };
      }
    },
    explainMiss({ text }) {
      const offset = text.indexOf(marker);
      if (offset < 0) return { cause: `no line holds the marker ${quoted(marker)}. Add it after the number` };
      return { cause: `no number stands before the marker ${quoted(marker)}. Put both on one line`, offset };
    },
  };
}
