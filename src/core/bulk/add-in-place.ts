// The fast path of `all`. It adds to numbers directly in the bytes, without making strings. Anything unusual is left to
// the general path, and a property test checks that both give the same result.
import type { Decimal } from '../schemes/decimal.ts';

/** Bytes, or UTF-16 in the machine's byte order. */
type Units = Uint8Array | Uint16Array;

/** A whole number plus a fraction that is never negative: -0.25 is -1 and the digits 7 and 5. */
interface Addend {
  whole: number;
  fraction: number[];
}

interface FastStep {
  /** What is added to the absolute value of a positive number, and to that of a negative one. */
  ofPositive: Addend;
  ofNegative: Addend;
  /** The step, if it is a single digit. Otherwise it is 10, which makes the one-digit short cut fail. */
  small: number;
}

const HYPHEN = 0x2d;
const DOT = 0x2e;
const ZERO = 0x30;
const LOWER_A = 0x61;
const LOWER_X = 0x78;
const LOWER_CASE_BIT = 0x20;
const MAX_EXACT_DIGITS = 15;
const MAX_FRACTION_DIGITS = 64;
const UNUSUAL = -1;

/** The most that the output can grow, as a factor: one digit may gain a sign, a point and fifteen more digits. */
export const MAX_GROWTH = 18;

const fraction = new Uint8Array(MAX_FRACTION_DIGITS);

const isDigit = (unit: number): boolean => (unit - ZERO) >>> 0 < 10;
const isLetter = (unit: number): boolean => ((unit | LOWER_CASE_BIT) - LOWER_A) >>> 0 < 26;
const unitAt = (input: Units, at: number): number => (at >= 0 && at < input.length ? input[at] : 0);
const startsFraction = (input: Units, at: number): boolean =>
  unitAt(input, at) === DOT && isDigit(unitAt(input, at + 1));

function addendOf(units: bigint, scale: number): Addend {
  const one = 10n ** BigInt(scale);
  const rest = ((units % one) + one) % one;
  return { whole: Number((units - rest) / one), fraction: [...String(one + rest).slice(1)].map(Number) };
}

/** Prepares a step for the fast path. Returns undefined if the step is zero or has too many digits. */
export function fastStep({ units, scale }: Decimal): FastStep | undefined {
  const size = units < 0n ? -units : units;
  if (!size || String(size).length > MAX_EXACT_DIGITS || scale > MAX_EXACT_DIGITS) return undefined;
  const small = !scale && size < 10n ? Number(units) : 10;
  return { ofPositive: addendOf(units, scale), ofNegative: addendOf(-units, scale), small };
}

/** Like `takesSign`: 1 if a `-` at this offset would be a sign, 0 if a hyphen, and UNUSUAL after non-ASCII text. */
function signAt(input: Units, at: number): number {
  const before = unitAt(input, at - 1);
  if (before >= 0x80) return UNUSUAL;
  return isLetter(before) || isDigit(before) || before === HYPHEN ? 0 : 1;
}

/** Adds the digits after the point into `fraction`, and returns the carry. */
function addFractions(input: Units, start: number, end: number, length: number, added: number[]): number {
  let carry = 0;
  for (let i = length - 1; i >= 0; i--) {
    const sum = (start + i < end ? input[start + i] - ZERO : 0) + (i < added.length ? added[i] : 0) + carry;
    carry = sum > 9 ? 1 : 0;
    fraction[i] = sum - 10 * carry;
  }
  return carry;
}

/** Replaces `fraction` with one minus `fraction`. Returns the borrow, which is 0 only if the fraction is zero. */
function invertFraction(length: number): number {
  let borrow = 0;
  for (let i = length - 1; i >= 0; i--) {
    const taken = fraction[i] + borrow;
    borrow = taken ? 1 : 0;
    fraction[i] = 10 * borrow - taken;
  }
  return borrow;
}

function writeWhole(output: Units, start: number, whole: number, minWidth: number): number {
  let width = 1;
  for (let limit = 10; whole >= limit; limit *= 10) width++;
  const end = start + Math.max(width, minWidth);
  for (let at = end - 1, value = whole; at >= start; at--) {
    const rest = Math.floor(value / 10);
    output[at] = ZERO + (value - rest * 10);
    value = rest;
  }
  return end;
}

/** Writes the sum at `to`, where the number's sign or first digit was, and returns its end. */
function writeSum(
  input: Units,
  start: number,
  point: number,
  end: number,
  wasNegative: boolean,
  step: FastStep,
  output: Units,
  to: number,
): number {
  const addend = wasNegative ? step.ofNegative : step.ofPositive;
  const length = Math.max(end - point - 1, addend.fraction.length);
  if (point - start > MAX_EXACT_DIGITS || length > MAX_FRACTION_DIGITS) return UNUSUAL;
  let whole = 0;
  for (let at = start; at < point; at++) whole = whole * 10 + (input[at] - ZERO);
  whole += addend.whole + addFractions(input, point + 1, end, length, addend.fraction);
  const crossesZero = whole < 0;
  if (crossesZero) whole = -whole - invertFraction(length);
  let isZero = whole === 0;
  for (let i = 0; i < length && isZero; i++) isZero = fraction[i] === 0;

  let at = to;
  if (wasNegative !== crossesZero && !isZero) {
    if (!wasNegative && signAt(input, start) !== 1) return UNUSUAL;
    output[at++] = HYPHEN;
  }
  at = writeWhole(output, at, whole, input[start] === ZERO ? point - start : 1);
  if (length) output[at++] = DOT;
  for (let i = 0; i < length; i++) output[at++] = ZERO + fraction[i];
  return at;
}

/**
 * Copies `input` to `output`, which must be large enough, and adds `step` to each number. Returns the length written.
 * Returns -1 and leaves the tally unchanged if a number is hexadecimal or very long, or if its sign is not clear.
 */
export function addInPlace(input: Units, output: Units, step: FastStep, tally: { count: number }): number {
  const { length } = input;
  const { small } = step;
  let written = 0;
  let count = 0;
  let reached = -2;
  for (let read = 0; read < length; ) {
    let unit = input[read];
    if (!isDigit(unit)) {
      output[written++] = unit;
      read++;
      continue;
    }
    const start = read;
    const to = written;
    const before = start ? input[start - 1] : 0;
    const sign = before === HYPHEN ? signAt(input, start - 1) : 0;
    do {
      output[written++] = unit;
      unit = ++read < length ? input[read] : 0;
    } while (isDigit(unit));
    if (sign === UNUSUAL || ((unit | LOWER_CASE_BIT) === LOWER_X && input[start] === ZERO)) return UNUSUAL;
    const point = read;
    // `1.5` is one number, but `1.2.3` is three.
    if (unit === DOT && !(before === DOT && start === reached + 1) && startsFraction(input, point)) {
      do {
        output[written++] = unit;
        unit = ++read < length ? input[read] : 0;
      } while (isDigit(unit));
      if (unit === DOT && startsFraction(input, read)) {
        written -= read - point;
        read = point;
      }
    }
    // Nine times in ten, only the last digit before the point changes. A negative number must not end as `-0`.
    const last = input[point - 1] + (sign && small < 10 ? -small : small);
    if (isDigit(last) && !(sign && last === ZERO)) output[to + point - start - 1] = last;
    else written = writeSum(input, start, point, read, sign === 1, step, output, to - sign);
    if (written === UNUSUAL) return UNUSUAL;
    reached = read;
    count++;
  }
  tally.count += count;
  return written;
}
