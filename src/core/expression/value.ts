// Values convert between text and number as Perl's do, but numbers are exact fractions.
import { NumbumpError } from '../basics/errors.ts';
import { checkDigits, MAX_DIGITS, MIB } from '../basics/limits.ts';
import { quoted } from '../basics/suggest.ts';
import { compareIntegers, parseDecimal } from '../schemes/decimal.ts';

/** `top / bottom`, with a positive bottom. */
export interface Fraction {
  top: bigint;
  bottom: bigint;
}

export type Operand = string | Fraction;

// Bounds the work of one operation. The exact count of digits is checked when the number is written.
const TOO_LARGE = 1n << BigInt(Math.ceil(MAX_DIGITS * Math.log2(10)));
const TOO_SMALL = -TOO_LARGE;
const SIGNIFICANT_DIGITS = 15;

export function fraction(top: bigint, bottom = 1n): Fraction {
  if (bottom === 0n) throw new NumbumpError('the expression divides by zero');
  if (top > TOO_LARGE || top < TOO_SMALL || bottom > TOO_LARGE || bottom < TOO_SMALL) checkDigits(Infinity);
  if (bottom === 1n) return { top, bottom };
  if (top % bottom === 0n) return { top: top / bottom, bottom: 1n };
  return bottom < 0n ? { top: -top, bottom: -bottom } : { top, bottom };
}

export function toNumber(value: Operand): Fraction {
  if (typeof value !== 'string') return value;
  if (/^\d{0,15}$/.test(value)) return { top: BigInt(+value), bottom: 1n };
  const decimal = parseDecimal(value.trim());
  if (!decimal) throw new NumbumpError(`the expression computes with ${quoted(value)}, which is not a number`);
  return fraction(decimal.units, 10n ** BigInt(decimal.scale));
}

export function toInteger(value: Operand): bigint {
  const { top, bottom } = toNumber(value);
  return top / bottom;
}

export const magnitude = (integer: bigint): bigint => (integer < 0n ? -integer : integer);

/** Rounds half to even, as C's printf does with an exact value. */
export function toFixed({ top, bottom }: Fraction, places: number): string {
  const scaled = magnitude(top) * 10n ** BigInt(places);
  const [floor, twiceRest] = [scaled / bottom, (scaled % bottom) * 2n];
  const rounded = twiceRest > bottom || (twiceRest === bottom && floor % 2n) ? floor + 1n : floor;
  const digits = rounded.toString().padStart(places + 1, '0');
  return (top < 0n ? '-' : '') + (places ? `${digits.slice(0, -places)}.${digits.slice(-places)}` : digits);
}

function fractionText(number: Fraction): string {
  const { top, bottom } = number;
  // A finite decimal has at most as many decimal places as its denominator has bits.
  const bits = bottom.toString(2).length;
  const scaled = magnitude(top) * 10n ** BigInt(bits);
  const wholeDigits = (scaled / bottom).toString().length - bits;
  const text = toFixed(number, scaled % bottom === 0n ? bits : Math.max(1, SIGNIFICANT_DIGITS - wholeDigits));
  let end = text.length;
  while (text[end - 1] === '0') end--;
  return text.slice(0, text[end - 1] === '.' ? end - 1 : end);
}

export function toText(value: Operand): string {
  if (typeof value === 'string') return value;
  const text = value.bottom === 1n ? value.top.toString() : fractionText(value);
  if (text.length > MAX_DIGITS) checkDigits(text.replace(/\D/g, '').length);
  return text;
}

export function join(a: string, b: string): string {
  if (a.length + b.length > MIB) throw new NumbumpError('the expression builds a text longer than the limit of 1 MiB');
  return a + b;
}

export function compare(a: Operand, b: Operand): number {
  const [x, y] = [toNumber(a), toNumber(b)];
  return compareIntegers(x.top * y.bottom, y.top * x.bottom);
}

export const isTrue = (value: Operand): boolean =>
  typeof value === 'string' ? value !== '' && value !== '0' : value.top !== 0n;
