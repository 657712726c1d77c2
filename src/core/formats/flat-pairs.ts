import { Outline, ROOTS } from './outline.ts';
import { type Node, type Scalar, scalar } from './tree.ts';

/** The value from an offset to the end of its line: inside its quotes if it has any, else up to a comment. */
function lineValue(text: string, start: number, end: number, comment: RegExp): Scalar {
  const whole = scalar(text, start, end);
  const quote = whole.raw[0];
  const closing = quote === '"' || quote === "'" ? whole.raw.indexOf(quote, 1) : -1;
  if (closing > 0) return scalar(text, whole.start + 1, whole.start + closing);
  const cut = text.slice(start, end).search(comment);
  return cut < 0 ? whole : scalar(text, start, start + cut);
}

interface Pairs {
  add(name: string, start: number, valueStart: number, valueEnd: number): void;
  roots(): Node[];
}

/** Gathers the lines of a format that has no nesting into one map. */
export function flatPairs(text: string, comment: RegExp): Pairs {
  const outline = new Outline({ leaf: (start, end) => lineValue(text, start, end, comment) });
  const root = outline.add(ROOTS, '', 0, 'map', 0);
  return {
    add: (name, start, valueStart, valueEnd) => outline.add(root, name, start, 'leaf', valueStart, valueEnd),
    roots: () => outline.roots(),
  };
}
