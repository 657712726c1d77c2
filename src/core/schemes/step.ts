import { NumbumpError } from '../errors.ts';
import { quoted } from '../suggest.ts';
import { addToNumber, type Decimal, parseDecimal } from './decimal.ts';
import { changeMainNumber } from './in-text.ts';
import { BUILD_COUNTER } from './suffixes.ts';

const COUNTED_BUILD = new RegExp(`^${BUILD_COUNTER}$`, 'i');
const ISO_DATE = /^(?:19|20)\d\d-(?:0\d|1[0-2])-[0-3]\d$/;
const ONE = { units: 1n, scale: 0 };

export const isBuildCounter = (build: string): boolean => COUNTED_BUILD.test(build);

function addToLastNumber(value: string, step: Decimal): string {
  const add = (number: string): string => {
    const sum = addToNumber(number, step) as string;
    if (step.scale) throw new NumbumpError(`${quoted(value)} is not a plain number, so it takes whole steps only`);
    if (sum.startsWith('-'))
      throw new NumbumpError(`the last number of ${quoted(value)} would go negative. Use a smaller step`);
    return sum;
  };
  const result = changeMainNumber(value, (number) => {
    if (parseDecimal(number)?.scale === 0) return add(number);
    const build = /\+.*/.exec(number)?.[0] ?? '';
    const own = isBuildCounter(build) ? number : number.slice(0, number.length - build.length);
    return own.replace(/(?<!\d)\d+(?=\D*$)/, add) + number.slice(own.length);
  });
  if (result === undefined) throw new NumbumpError(`${quoted(value)} is not a number`);
  if (ISO_DATE.test(value) && new Date(result).toJSON()?.slice(0, 10) !== result)
    throw new NumbumpError(`${value} would become ${result}, which is no date. Use calver with the format YYYY-0M-0D`);
  return result;
}

/** Adds to a plain number, or to a version's own last number. */
export function addStep(value: string, step: Decimal): string {
  return addToNumber(value, step) ?? addToLastNumber(value, step);
}

export function next(value: string): string {
  const scale = parseDecimal(value)?.scale ?? 0;
  // `1.9` is a version and goes to `1.10`; with a sign it can only be a number.
  if (scale && !value.startsWith('-')) return addToLastNumber(value, ONE);
  return addStep(value, { units: 1n, scale });
}
