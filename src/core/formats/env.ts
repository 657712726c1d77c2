import { linesOf } from '../basics/position.ts';
import { flatPairs } from './flat-pairs.ts';
import type { Parse } from './tree.ts';

const ASSIGNMENT = /^\s*(?:export\s+)?([\w.-]+)\s*=\s*/;

function closingQuote(text: string, opening: number): number {
  const quote = text[opening];
  if (quote !== '"' && quote !== "'" && quote !== '`') return -1;
  let at = text.indexOf(quote, opening + 1);
  while (at > 0 && quote === '"' && text[at - 1] === '\\' && text[at - 2] !== '\\') at = text.indexOf(quote, at + 1);
  return at;
}

export const parse: Parse = (text) => {
  const pairs = flatPairs(text, /\s#|(?<=\d)#/);
  // A quoted value may span lines. Text inside it that looks like an assignment is skipped.
  let quotedUntil = -1;
  for (const { line, start } of linesOf(text)) {
    const assignment = start > quotedUntil && ASSIGNMENT.exec(line);
    if (!assignment) continue;
    quotedUntil = closingQuote(text, start + assignment[0].length);
    const end = Math.max(start + line.length, quotedUntil + 1);
    pairs.add(assignment[1], start, start + line.indexOf('=') + 1, end);
  }
  return pairs.roots();
};
