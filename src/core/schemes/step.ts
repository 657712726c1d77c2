import { NumbumpError } from '../errors.ts';
import { quoted } from '../suggest.ts';
import { isDigit } from '../text/edits.ts';
import { addToNumber, type Decimal, parseDecimal } from './decimal.ts';

function addToLastDigits(value: string, step: Decimal): string {
  let end = value.length;
  while (end > 0 && !isDigit(value[end - 1])) end--;
  let start = end;
  while (isDigit(value[start - 1])) start--;
  const digits = addToNumber(value.slice(start, end), step);
  if (digits === undefined) throw new NumbumpError(`${quoted(value)} is not a number`);
  if (step.scale) throw new NumbumpError(`${quoted(value)} is not a plain number, so it takes whole steps only`);
  if (digits.startsWith('-'))
    throw new NumbumpError(`the last number of ${quoted(value)} would go negative. Use a smaller step`);
  return value.slice(0, start) + digits + value.slice(end);
}

/** Adds to a plain number, or to the last run of digits in anything else. */
export function addStep(value: string, step: Decimal): string {
  return addToNumber(value, step) ?? addToLastDigits(value, step);
}

export function next(value: string): string {
  const scale = parseDecimal(value)?.scale ?? 0;
  // `1.9` is a version and goes to `1.10`; with a sign it can only be a number.
  if (scale && !value.startsWith('-')) return addToLastDigits(value, { units: 1n, scale: 0 });
  return addStep(value, { units: 1n, scale });
}
