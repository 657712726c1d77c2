import { linesOf } from '../basics/position.ts';
import { quoted } from '../basics/suggest.ts';
import { mainNumberIn, wholeTokens } from '../schemes/in-text.ts';
import { takesSign } from './all.ts';
import type { Hit, Locator } from './types.ts';

/** Finds the value in the text before a marker. If the same version is there several times, all of them change. */
function hitIn(text: string, offset: number): Hit | undefined {
  const main = mainNumberIn(text);
  if (!main || main.kind === 'term') return undefined;
  const { start, value } = main;
  if (text[start - 1] === '-' && takesSign(text, start - 1)) return { start: offset + start - 1, value: `-${value}` };
  const echoes = (/^\d+\.\d+\.\d/.test(value) ? wholeTokens(text, value) : [])
    .filter((repeat) => repeat.start !== start)
    .map((repeat) => ({ start: offset + repeat.start, value, separator: '.' }));
  return { start: offset + start, value, ...(echoes.length ? { echoes } : {}) };
}

export function markerLocator(marker: string): Locator {
  return {
    *find({ text }) {
      for (const { line, start } of linesOf(text)) {
        const end = line.indexOf(marker);
        if (end < 0) continue;
        const hit = hitIn(line.slice(0, end), start);
        if (hit) yield hit;
      }
    },
    explainMiss({ text }) {
      const offset = text.indexOf(marker);
      if (offset < 0) return { cause: `no line contains the marker ${quoted(marker)}. Add it after the number` };
      return { cause: `there is no number before the marker ${quoted(marker)}. Put both on one line`, offset };
    },
  };
}
