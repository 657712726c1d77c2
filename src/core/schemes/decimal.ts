// Exact addition on numbers as they are written: the result keeps the width, the decimals and the base.
import { NumbumpError } from '../basics/errors.ts';
import { checkDigits } from '../basics/limits.ts';

/** The number `units / 10^scale`. */
export interface Decimal {
  units: bigint;
  scale: number;
}

const DECIMAL = /^([+-]?)(\d*)(?:\.(\d+))?$/;
const PREFIXED = /^(-?)(0[xX](?=[\da-fA-F]+$)|0o(?=[0-7]+$)|0b(?=[01]+$))(.+)/;
const RADIXES: Record<string, number> = { '0x': 16, '0X': 16, '0o': 8, '0b': 2 };
const GROUPED = /^\d{1,3}(?:_\d{3})+$/;

/** Whether a number is written in hexadecimal, octal or binary. */
export const hasRadix = (text: string): boolean => PREFIXED.test(text);

export function parseDecimal(text: string): Decimal | undefined {
  const prefixed = PREFIXED.exec(text);
  const parts = prefixed ?? DECIMAL.exec(GROUPED.test(text) ? text.replaceAll('_', '') : text);
  if (!parts || !(parts[2] || parts[3])) return undefined;
  const [, sign, head, tail = ''] = parts;
  checkDigits(head.length + tail.length);
  const size = BigInt(head + tail);
  return { units: sign === '-' ? -size : size, scale: prefixed ? 0 : tail.length };
}

const rescale = ({ units, scale }: Decimal, to: number): bigint =>
  to === scale ? units : units * 10n ** BigInt(to - scale);

export const compareIntegers = (a: bigint, b: bigint): number => (a < b ? -1 : a > b ? 1 : 0);

export function compareDecimals(a: Decimal, b: Decimal): number {
  const scale = Math.max(a.scale, b.scale);
  return compareIntegers(rescale(a, scale), rescale(b, scale));
}

/** Writes `digits` as wide as `model`, if the model is zero-padded. */
export function padLike(model: string, digits: string): string {
  return model.startsWith('0') ? digits.padStart(model.length, '0') : digits;
}

export const unpadded = (digits: string): string => digits.replace(/^0+(?=\d)/, '');

/** Adds a step to a number. Returns undefined if the text is not a plain number. */
export function addToNumber(text: string, step: Decimal): string | undefined {
  const value = parseDecimal(text);
  if (!value) return undefined;
  const scale = Math.max(value.scale, step.scale);
  const sum = rescale(value, scale) + rescale(step, scale);
  const [sign, size] = sum < 0n ? ['-', -sum] : [text.startsWith('+') ? '+' : '', sum];

  const [, , prefix, former] = PREFIXED.exec(text) ?? [];
  if (prefix) {
    if (scale) throw new NumbumpError(`${text} is not decimal, so it takes whole steps only`);
    const digits = padLike(former, size.toString(RADIXES[prefix]));
    return sign + prefix + (/[a-f]/.test(former) ? digits : digits.toUpperCase());
  }
  const digits = size.toString().padStart(scale + 1, '0');
  checkDigits(digits.length);
  const whole = padLike(text.replace(/^[+-]|\..*/g, ''), digits.slice(0, digits.length - scale));
  const grouped = GROUPED.test(text) ? whole.replace(/\B(?=(?:\d{3})+$)/g, '_') : whole;
  return sign + grouped + (scale ? `.${digits.slice(-scale)}` : '');
}

export function increment(digits: string): string {
  return addToNumber(digits, { units: 1n, scale: 0 }) as string;
}
