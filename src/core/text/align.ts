// Pairs the values of two versions of a text. The values are masked first, so a bump does not disturb the alignment.
import { checkMemory } from '../basics/memory.ts';

/** A piece of a text, and its offset there. */
export interface Span {
  start: number;
  value: string;
}

export const endOf = ({ start, value }: Span): number => start + value.length;

export const overlap = (a: Span, b: Span): boolean => a.start < endOf(b) && b.start < endOf(a);

interface Placed<T> {
  span: T;
  /** The line's number, and the masked line with the value's rank in it. */
  line: number;
  key: string;
  /** A few characters on each side of the value. They stay the same after an edit elsewhere in the line. */
  left: string;
  right: string;
}

const MASK = '\0';
const MAX_TABLE_CELLS = 4_000_000;

/** The text with each value replaced by one placeholder. */
export function mask(text: string, spans: readonly Span[]): string {
  let masked = '';
  let cursor = 0;
  for (const { start, value } of spans) {
    if (start >= cursor) masked += text.slice(cursor, start) + MASK;
    cursor = Math.max(cursor, start + value.length);
  }
  return masked + text.slice(cursor);
}

const maskedLines = (text: string, spans: readonly Span[]): string[] => mask(text, spans).split(/\r\n?|\n/);

function place<T extends Span>(lines: string[], spans: readonly T[], ids: Map<string, number>): Placed<T>[] {
  const placed: Placed<T>[] = [];
  let next = 0;
  let cursor = 0;
  lines.forEach((text, line) => {
    if (!text.includes(MASK)) return;
    const id = ids.get(text) ?? ids.size;
    ids.set(text, id);
    const parts = text.split(MASK);
    for (let rank = 1; rank < parts.length; rank++) {
      const span = spans[next++];
      const left = /\w*\W*$/.exec(parts[rank - 1].slice(-40))?.[0].trim() ?? '';
      const right = /^\W*\w*/.exec(parts[rank].slice(0, 40))?.[0].trim() ?? '';
      placed.push({ span, line, key: `${id}.${rank}`, left, right });
      // Spans that overlap share one placeholder.
      cursor = Math.max(cursor, span.start + span.value.length);
      for (; next < spans.length && spans[next].start < cursor; next++) {
        placed.push({ span: spans[next], line, key: `${id}.${rank}+`, left, right });
        cursor = Math.max(cursor, spans[next].start + spans[next].value.length);
      }
    }
  });
  return placed;
}

/** Index pairs of the items that occur exactly once on each side, in the order of `b`. */
function uniquePairs(a: string[], b: string[]): [number, number][] {
  const once = (items: string[]): Map<string, number> => {
    const seen = new Map<string, number>();
    for (const [index, item] of items.entries()) {
      checkMemory();
      seen.set(item, seen.has(item) ? -1 : index);
    }
    return seen;
  };
  const inA = once(a);
  const pairs: [number, number][] = [];
  for (const [item, j] of once(b)) {
    const i = inA.get(item) ?? -1;
    if (i >= 0 && j >= 0) pairs.push([i, j]);
    checkMemory();
  }
  return pairs;
}

/** The longest subsequence that ascends on both sides, as in patience diff. */
function ascending(pairs: [number, number][]): [number, number][] {
  const tops: number[] = [];
  const below: number[] = [];
  pairs.forEach(([value], index) => {
    let [low, high] = [0, tops.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (pairs[tops[middle]][0] < value) low = middle + 1;
      else high = middle;
    }
    below[index] = tops[low - 1] ?? -1;
    tops[low] = index;
  });
  const chain: [number, number][] = [];
  for (let index = tops.at(-1) ?? -1; index >= 0; index = below[index]) chain.push(pairs[index]);
  return chain.reverse();
}

type Follows<T> = (old: T, now: T) => boolean;

/** Pairs the values between two unique lines. Of the pairings that keep the order, it takes the best-scoring one. */
function pairStretch<T extends Span>(old: Placed<T>[], now: Placed<T>[], follows: Follows<T>, pairs: Map<T, T>): void {
  if (old.length * now.length > MAX_TABLE_CELLS) {
    const waiting = new Map<string, T[]>();
    for (const { left, span } of old.toReversed()) waiting.get(left)?.push(span) ?? waiting.set(left, [span]);
    for (const { left, span } of now) {
      const partner = waiting.get(left)?.pop();
      if (partner) pairs.set(span, partner);
    }
    return;
  }
  // After a deletion, a value may equal one old value and also be the bump of another. The bump is preferred, so that
  // no value is bumped twice.
  const bumpedWeight = old.length > now.length ? 31 : 30;
  const score = (a: Placed<T>, b: Placed<T>): number => {
    const context =
      a.key === b.key ? 50 : (a.left && a.left === b.left ? 20 : 0) + (a.right && a.right === b.right ? 10 : 0);
    if (!context) return 0;
    return context + (a.span.value === b.span.value ? 30 : follows(a.span, b.span) ? bumpedWeight : 0);
  };
  const best = Array.from({ length: old.length + 1 }, () => new Int32Array(now.length + 1));
  for (let i = old.length - 1; i >= 0; i--) {
    for (let j = now.length - 1; j >= 0; j--) {
      best[i][j] = Math.max(best[i + 1][j], best[i][j + 1], best[i + 1][j + 1] + score(old[i], now[j]));
    }
  }
  for (let i = 0, j = 0; i < old.length && j < now.length; ) {
    const gain = score(old[i], now[j]);
    if (gain && best[i][j] === best[i + 1][j + 1] + gain) pairs.set(now[j++].span, old[i++].span);
    else if (best[i][j] === best[i + 1][j]) i++;
    else j++;
  }
}

interface Marked<T> {
  text: string;
  hits: readonly T[];
}

/**
 * Maps each value of `now` to its partner in `old`. `follows` says whether one value is a bump of another. If each text
 * has just one value, the two are paired wherever they are, unless `byPlaceOnly` is set. Set it for values that no
 * locator has found.
 */
export function pairValues<T extends Span>(
  old: Marked<T>,
  now: Marked<T>,
  follows: Follows<T> = () => false,
  byPlaceOnly = false,
): Map<T, T> {
  const inOrder = (): Map<T, T> => new Map(now.hits.map((hit, index) => [hit, old.hits[index]]));
  const sameCount = old.hits.length === now.hits.length;
  if (sameCount && ((now.hits.length <= 1 && !byPlaceOnly) || old.text === now.text)) return inOrder();
  const [oldLines, nowLines] = [maskedLines(old.text, old.hits), maskedLines(now.text, now.hits)];
  if (sameCount && oldLines.join('\n') === nowLines.join('\n')) return inOrder();

  const ids = new Map<string, number>();
  const [a, b] = [place(oldLines, old.hits, ids), place(nowLines, now.hits, ids)];
  const pairs = new Map<T, T>();
  const keys = (side: Placed<T>[]): string[] => side.map(({ key }) => key);
  for (const [i, j] of uniquePairs(keys(a), keys(b))) pairs.set(b[j].span, a[i].span);

  const taken = new Set(pairs.values());
  let [i, j] = [0, 0];
  for (const [oldLine, nowLine] of [...ascending(uniquePairs(oldLines, nowLines)), [Infinity, Infinity]]) {
    const [fromA, fromB] = [i, j];
    while (i < a.length && a[i].line < oldLine) i++;
    while (j < b.length && b[j].line < nowLine) j++;
    const oldRest = a.slice(fromA, i).filter(({ span }) => !taken.has(span));
    const nowRest = b.slice(fromB, j).filter(({ span }) => !pairs.has(span));
    if (oldRest.length && nowRest.length) pairStretch(oldRest, nowRest, follows, pairs);
  }
  return pairs;
}
