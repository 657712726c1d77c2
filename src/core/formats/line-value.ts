import { type Scalar, scalar } from './tree.ts';

/** The value from an offset to the end of its line: inside its quotes if it has any, else up to a comment. */
export function lineValue(text: string, start: number, end: number, comment: RegExp): Scalar {
  const whole = scalar(text, start, end);
  const quote = whole.raw[0];
  const closing = quote === '"' || quote === "'" ? whole.raw.indexOf(quote, 1) : -1;
  if (closing > 0) return scalar(text, whole.start + 1, whole.start + closing);
  const cut = text.slice(start, end).search(comment);
  return cut < 0 ? whole : scalar(text, start, start + cut);
}
