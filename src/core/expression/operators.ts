import { NumbumpError } from '../basics/errors.ts';
import { checkDigits } from '../basics/limits.ts';
import { compareText } from '../schemes/order.ts';
import {
  compare,
  type Fraction,
  fraction,
  join,
  magnitude,
  type Operand,
  toInteger,
  toNumber,
  toText,
} from './value.ts';

export type Operator = (a: Operand, b: Operand) => Operand;

const numeric =
  (compute: (a: Fraction, b: Fraction) => Fraction): Operator =>
  (a, b) =>
    compute(toNumber(a), toNumber(b));

const sum = (a: Fraction, top: bigint, bottom: bigint): Fraction =>
  a.bottom === bottom ? fraction(a.top + top, bottom) : fraction(a.top * bottom + top * a.bottom, a.bottom * bottom);

/** Perl's `%`. It works on whole numbers, and the result has the sign of the right operand. */
const modulo: Operator = (a, b) => {
  const [x, y] = [toInteger(a), toInteger(b)];
  return y === 0n ? fraction(x, y) : fraction(((x % y) + y) % y);
};

export const power: Operator = numeric((base, exponent) => {
  if (exponent.bottom !== 1n) throw new NumbumpError('** takes a whole exponent, because any other result is inexact');
  const times = magnitude(exponent.top);
  const bits = Math.max(magnitude(base.top).toString(2).length, base.bottom.toString(2).length) - 1;
  if (bits) checkDigits(Number(times) * bits * Math.log10(2));
  // A base of 0 or ±1 stays small, however large the exponent.
  const bounded = bits || times < 2n ? times : 2n + (times % 2n);
  const [top, bottom] = [base.top ** bounded, base.bottom ** bounded];
  return exponent.top < 0n ? fraction(bottom, top) : fraction(top, bottom);
});

const compareAsText = (a: Operand, b: Operand): number => compareText(toText(a), toText(b));

/** Makes two operators for one comparison: the symbol compares numbers, and the word compares text. */
function comparison(
  symbol: string,
  word: string,
  result: (order: number) => boolean | number,
): Record<string, Operator> {
  const by =
    (order: (a: Operand, b: Operand) => number): Operator =>
    (a, b) => {
      const outcome = result(order(a, b));
      return outcome === false ? '' : fraction(BigInt(outcome));
    };
  return { [symbol]: by(compare), [word]: by(compareAsText) };
}

/** The left-associative operators, from the lowest precedence to the highest. Comparisons cannot be chained. */
export const LEVELS: { operators: Record<string, Operator>; chains: boolean }[] = [
  {
    chains: false,
    operators: {
      ...comparison('==', 'eq', (order) => order === 0),
      ...comparison('!=', 'ne', (order) => order !== 0),
      ...comparison('<=>', 'cmp', (order) => order),
    },
  },
  {
    chains: false,
    operators: {
      ...comparison('<', 'lt', (order) => order < 0),
      ...comparison('>', 'gt', (order) => order > 0),
      ...comparison('<=', 'le', (order) => order <= 0),
      ...comparison('>=', 'ge', (order) => order >= 0),
    },
  },
  {
    chains: true,
    operators: {
      '+': numeric((a, b) => sum(a, b.top, b.bottom)),
      '-': numeric((a, b) => sum(a, -b.top, b.bottom)),
      '.': (a, b) => join(toText(a), toText(b)),
    },
  },
  {
    chains: true,
    operators: {
      '*': numeric((a, b) => fraction(a.top * b.top, a.bottom * b.bottom)),
      '/': numeric((a, b) => fraction(a.top * b.bottom, a.bottom * b.top)),
      '%': modulo,
    },
  },
];
