// Finds known values again in a changed text without a locator: for undo, and for a file that no longer parses.
import { pairValues, type Span } from './align.ts';

/** The known spans, and every other place where one of the values occurs and is not part of a longer number. */
function occurrences(text: string, values: Set<string>, known: readonly Span[] = []): Span[] {
  const found = new Map(known.map((span) => [span.start, span]));
  for (const value of [...values].filter(Boolean).sort((a, b) => b.length - a.length)) {
    for (let start = text.indexOf(value); start >= 0; start = text.indexOf(value, start + value.length)) {
      const end = start + value.length;
      const runsOn =
        /\d\.?$/.test(text.slice(Math.max(0, start - 2), start)) || /^(\.?\d|[-+]\w)/.test(text.slice(end, end + 2));
      if (!runsOn && !found.has(start)) found.set(start, { start, value });
    }
  }
  return [...found.values()].sort((a, b) => a.start - b.start);
}

/** For each span of `old`, its offset in `text`, or undefined if it has changed or gone. */
export function followSpans(old: string, spans: readonly Span[], text: string): (number | undefined)[] {
  if (old === text) return spans.map(({ start }) => start);
  const values = new Set(spans.map(({ value }) => value));
  const [before, after] = [occurrences(old, values, spans), occurrences(text, values)];
  const pairs = pairValues({ text, hits: after }, { text: old, hits: before }, undefined, true);
  return spans.map((span) => (pairs.get(span)?.value === span.value ? pairs.get(span)?.start : undefined));
}
