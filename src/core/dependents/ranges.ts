// Rewrites a range so that it admits a version, in the form that it has.
import { gtr, satisfies, valid, validRange } from 'semver';
import { NumbumpError } from '../errors.ts';
import { quoted } from '../suggest.ts';
import type { Move } from './workspace.ts';

/** Turns an ecosystem's range into npm's. */
type Translate = (range: string) => string;

const COMPARATOR = /(?<operator>[<>]=?|~>?|\^|=|)(?<gap>\s*v?)(?<bound>\d[\w.*+-]*)/g;

/** The version, with the parts and wildcards of `bound`. */
function shapedLike(bound: string, version: string): string {
  const [parts, numbers] = [bound.split('.'), version.split('.')];
  if (/^\d+\.\d+\.\d/.test(bound) || version.includes('-')) return version;
  return parts.map((part, at) => (/^\d/.test(part) ? numbers[at] : part)).join('.');
}

/** The next version that is as round as `bound`: `<2.0.0` becomes `<3.0.0`, and `<1.5` becomes `<1.6`. */
function limitAbove(bound: string, version: string): string {
  const [core, suffix] = bound.split(/(-.*)/);
  const [parts, numbers] = [core.split('.'), version.split(/\D/)];
  const level = parts.findLastIndex((part) => /^[1-9]/.test(part));
  const limit = parts.map((part, at) => (at < level ? numbers[at] : at > level ? part : BigInt(numbers[at]) + 1n));
  return limit.join('.') + (suffix ?? '');
}

function raiseSet(range: string, version: string): string {
  const span = /^(\S+\s+-\s+v?)(\S+)$/.exec(range);
  if (span) return satisfies(version, range) ? range : span[1] + shapedLike(span[2], version);
  return range.replace(COMPARATOR, (comparator, operator, gap, bound) => {
    const holds = operator.match(/^(<|>$)/) && satisfies(version, comparator, { includePrerelease: true });
    if (holds) return comparator;
    return operator + gap + (operator === '<' ? limitAbove(bound, version) : shapedLike(bound, version));
  });
}

/** Whether a range was behind the package even before it moved, and so stands for a published version. */
export const isForOlder = (range: string, { former }: Move): boolean =>
  Boolean(valid(former) && validRange(range) && gtr(former as string, range));

export function raiseRange(range: string, move: Move, translate: Translate = String): string {
  const version = move.version.replace(/^v|\+.*/g, '');
  if (!/\d/.test(range) || !valid(version) || !validRange(translate(range))) return range;
  const admits = (candidate: string): boolean => satisfies(version, translate(candidate));
  const [, separator, last] = /( ?\|\| ?)([^|]*)$/.exec(range) ?? [];
  if (admits(range) && (!move.all || separator)) return range;
  // A choice of versions gets one more.
  const raised = separator ? range + separator + raiseSet(last, version) : raiseSet(range, version);
  if (admits(raised)) return raised;
  throw new NumbumpError(
    `the requirement ${quoted(range)} does not admit ${version}, and cannot keep its form. Change it by hand, or set "dependents: none"`,
  );
}
