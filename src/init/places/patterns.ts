// Patterns that find a span by the text around it, whatever its value becomes.
import type { Span } from '../../core/text/align.ts';
import { lineAt } from './place.ts';

/** Beyond this, the start of a line is prose that will be reworded, and only its last words are taken. */
const MAX_CONTEXT = 44;
const MAX_NEIGHBOUR = 80;
const NEIGHBOURS = 4;

export const escapePattern = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** A pattern for a text that still matches if its numbers, prereleases or spacing change. */
function loosePattern(text: string): string {
  return text.replace(
    /(\d+(?:\.\d+)+(?:-?[a-z]+\.?\d+)?)|((?<![a-z\d])\d+)|(\s{2,}|[^\S ])|./gis,
    (piece, version, number, space) =>
      version ? String.raw`\d[\w.+-]*` : number ? String.raw`\d+` : space ? String.raw`\s+` : escapePattern(piece),
  );
}

function lastWords(text: string): string {
  const tail = text.slice(-MAX_CONTEXT);
  const cut = /(?<=\W)\w/.exec(tail)?.index ?? 0;
  return tail.slice(cut);
}

/** The nearest lines that hold text, above or below. */
function neighbours(text: string, line: Span, direction: 1 | -1): string[] {
  const end = line.start + line.value.length;
  const near = direction < 0 ? text.slice(Math.max(0, line.start - 600), line.start) : text.slice(end, end + 600);
  const lines = near
    .split(/[\r\n]+/)
    .map((one) => one.trim())
    .filter(Boolean);
  return (direction < 0 ? lines.reverse() : lines).slice(0, NEIGHBOURS);
}

/**
 * The patterns that find a span, from the simplest to the narrowest. `capture` is a group that takes any value of the
 * span's kind.
 */
export function patternsFor(text: string, span: Span, capture: string): string[] {
  const line = lineAt(text, span.start);
  const head = text.slice(line.start, span.start);
  const tail = line.value.slice(head.length + span.value.length);
  const indent = /^\s/.test(head) ? String.raw`[ \t]*` : '';
  const isShort = head.trim().length <= MAX_CONTEXT;
  const before = isShort ? `^${indent}${loosePattern(head.trimStart())}` : loosePattern(lastWords(head));

  // Text right after the value, such as `-linux.tar.gz`, must not be taken for a prerelease.
  const attached = /^[\w.+-]*[\w-]/.exec(tail)?.[0] ?? '';
  const value = attached ? capture.replace('*)', '*?)') + loosePattern(attached) : capture;
  const rest = tail.slice(attached.length).trimEnd();
  const after =
    rest.length <= MAX_CONTEXT
      ? String.raw`${loosePattern(rest)}[ \t]*$`
      : loosePattern(/^\W*\w*/.exec(rest)?.[0] ?? '');
  // In `a.css?v=2024-r7`, the query alone also finds the same number in the page's other addresses.
  const query = /\?\w+=[\w.-]+$/.exec(head)?.[0];
  const own = [
    ...(query ? [loosePattern(query) + value] : []),
    ...(/[a-z]{2}/i.test(head) || attached ? [before + value] : []),
    before + value + after,
  ];
  if (!isShort || rest.length > MAX_CONTEXT) return own;

  const skipping = (count: number): string => String.raw`\s+${count ? String.raw`(?:\S.*\s+){${count}}` : ''}`;
  const bare = loosePattern(head.trimStart()) + value + loosePattern(rest);
  const [above, below] = [neighbours(text, line, -1), neighbours(text, line, 1)];
  const withNeighbours = Array.from({ length: NEIGHBOURS }, (_, count) => {
    const isDistinctive = (other?: string): other is string =>
      /[a-z]{2}/i.test(other ?? '') && (other ?? '').length <= MAX_NEIGHBOUR;
    const [up, down] = [above[count], below[count]];
    return [
      ...(isDistinctive(up) ? [loosePattern(up) + skipping(count) + bare] : []),
      ...(isDistinctive(down) ? [before + value + loosePattern(rest) + skipping(count) + loosePattern(down)] : []),
    ];
  });
  return [...own, ...withNeighbours.flat()];
}
