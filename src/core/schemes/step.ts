import { NumbumpError } from '../basics/errors.ts';
import { quoted } from '../basics/suggest.ts';
import { addToNumber, type Decimal, parseDecimal } from './decimal.ts';
import { changeMainNumber } from './in-text.ts';
import { isBuildCounter, metadataOf, withoutMetadata } from './metadata.ts';
import type { NumberRules } from './number-rules.ts';

const ISO_DATE = /^(?:19|20)\d\d-(?:0\d|1[0-2])-[0-3]\d$/;
const ONE = { units: 1n, scale: 0 };

function addToLastNumber(value: string, step: Decimal, rules?: NumberRules): string {
  const add = (number: string): string => {
    const sum = addToNumber(number, step) as string;
    if (step.scale) throw new NumbumpError(`${quoted(value)} is not a plain number, so it takes whole steps only`);
    if (sum.startsWith('-'))
      throw new NumbumpError(`the last number of ${quoted(value)} would go negative. Use a smaller step`);
    return sum;
  };
  const result = changeMainNumber(value, (number) => {
    if (parseDecimal(number)?.scale === 0) return add(number);
    const own = isBuildCounter(metadataOf(number)) && !rules?.ignoresMetadata ? number : withoutMetadata(number);
    return own.replace(/(?<!\d)\d+(?=\D*$)/, add) + number.slice(own.length);
  });
  if (result === undefined) throw new NumbumpError(`${quoted(value)} is not a number`);
  if (ISO_DATE.test(value) && new Date(result).toJSON()?.slice(0, 10) !== result)
    throw new NumbumpError(
      `${value} would become ${result}, which is not a date. Use calver with the format YYYY-0M-0D`,
    );
  return result;
}

/** Whether a step is added to a value such as `1.9` as to a decimal, and not to the version's last part. */
function addsAsDecimal(value: string, step: Decimal, rules?: NumberRules): boolean {
  const scale = parseDecimal(value)?.scale;
  if (!rules || rules.isDecimal || !scale) return true;
  // Some projects count 0.8, 0.9, 1.0, and a step of 0.1 says so.
  return step.scale === scale;
}

/** Adds to a plain number, or to a version's own last number. */
export function addStep(value: string, step: Decimal, rules?: NumberRules): string {
  return (addsAsDecimal(value, step, rules) && addToNumber(value, step)) || addToLastNumber(value, step, rules);
}

/** The default bump: one more in the last digit. */
export function next(value: string, rules?: NumberRules): string {
  const scale = parseDecimal(value)?.scale ?? 0;
  // `1.9` is a version and goes to `1.10`. With a sign it can only be a number.
  if (scale && !value.startsWith('-') && !rules?.isDecimal) return addToLastNumber(value, ONE);
  return addStep(value, { units: 1n, scale }, rules);
}
