// Rewrites a requirement so that it admits a version, and keeps its form.
import { NumbumpError } from '../basics/errors.ts';
import { quoted } from '../basics/suggest.ts';
import { compareVersions } from '../schemes/order.ts';
import type { Move, Raise } from './workspace.ts';

/**
 * An ecosystem's rule for whether a range admits a version. A comma joins comparators that must all hold.
 * Returns undefined if the range or the version cannot be read as one, as with a URL.
 */
export type Admits = (range: string, version: string) => boolean | undefined;

const COMPARATOR = /(?<operator>[<>]=?|=[<>]|~[>=]?|\^|!=|={0,3})(?<gap>\s*v?)(?<bound>\d[\w.*+!-]*)/g;

function split(version: string): { epoch: string; parts: string[]; suffix: string } {
  const [, epoch = '', numbers = '', suffix = ''] = /^(\d+!)?(\d+(?:\.(?:\d+|[*xX](?!\w)))*)(.*)$/.exec(version) ?? [];
  return { epoch, parts: numbers.split('.'), suffix };
}

/** The version's numbers, with as many parts as `bound` has, and with its wildcards. */
function shapedLike(bound: string, version: string): string {
  const { epoch, parts } = split(version);
  const shaped = split(bound).parts.map((part, at) => (/^\d/.test(part) ? (parts[at] ?? '0') : part));
  return epoch + shaped.join('.');
}

/** The next version that is as round as `bound`: `<2.0.0` becomes `<3.0.0`, and `<1.5` becomes `<1.6`. */
function limitAbove(bound: string, version: string): string {
  const [{ parts, suffix }, numbers] = [split(bound), split(shapedLike(bound, version)).parts];
  const level = parts.findLastIndex((part) => /^[1-9]/.test(part));
  const limit = parts.map((part, at) => (at < level ? numbers[at] : at > level ? part : BigInt(numbers[at]) + 1n));
  return split(version).epoch + limit.join('.') + suffix;
}

function raiseComparators(range: string, version: string, admits: Admits): string {
  const bare = version.replace(/^v|\+.*/g, '');
  const firstAdmitting = (before: string, bounds: string[]): string =>
    before + (bounds.find((bound) => admits(before + bound, version)) ?? version);
  const span = /^(\S+\s+-\s+v?)(\S+)$/.exec(range);
  if (span) return admits(range, version) ? range : firstAdmitting(span[1], [shapedLike(span[2], bare), bare]);
  return range.replace(COMPARATOR, (comparator, operator, gap, bound) => {
    // A lower bound is added for this test. It admits a prerelease, as the range's own will once it is raised.
    const holds = /<|^>$/.test(operator) && admits(`${comparator}, >=${bare}`, version);
    if (holds || operator === '!=') return comparator;
    if (operator === '<') return operator + gap + limitAbove(bound, bare);
    const shaped = shapedLike(bound, bare);
    // After `~=` and `~>`, one more part would narrow the range.
    const withSuffix = /^~./.test(operator) ? [shaped + split(bare).suffix] : [];
    return firstAdmitting(operator + gap, [shaped, ...withSuffix, bare]);
  });
}

export const cannotFollow = (cause: string, remedy: string): NumbumpError =>
  new NumbumpError(`${cause}. ${remedy}, or set "dependents: none" on the rule`);

export const cannotKeepForm = (range: string, version: string): NumbumpError =>
  cannotFollow(
    `the requirement ${quoted(range)} does not allow ${version}, and numbump cannot rewrite it in the same form`,
    'Change it by hand',
  );

export function raiseRange(range: string, { version, all }: Move, admits: Admits): string {
  const isAdmitted = admits(range, version);
  const [, separator, last] = /( ?\|\| ?)([^|]*)$/.exec(range) ?? [];
  if (isAdmitted === undefined || (isAdmitted && (!all || separator))) return range;
  // A range with alternatives gets another alternative for the new version.
  const raised = separator
    ? range + separator + raiseComparators(last, version, admits)
    : raiseComparators(range, version, admits);
  if (admits(raised, version)) return raised;
  throw cannotKeepForm(range, version);
}

/** Whether a range was too low for the package even before the bump. If so, it refers to a published release. */
export function isForOlder(range: string, former: string | undefined, admits: Admits): boolean {
  if (former === undefined || admits(range, former) !== false) return false;
  // A prerelease inside the range is not above it, even if the range does not admit it.
  if (admits(`${range}, >=${former}`, former)) return false;
  const bounds = [...range.matchAll(COMPARATOR)].map(([, , , bound]) => bound.replace(/\.[*xX].*/, ''));
  return bounds.length > 0 && bounds.every((bound) => compareVersions(bound, former) <= 0);
}

/** Raises a version in a lock file. One that was out of date already stays, because nobody keeps that file current. */
export const raiseLocked: Raise = (locked, { version, former }) =>
  former === undefined || compareVersions(locked, former) < 0 ? locked : version;

/** Makes `raise` write versions in the normal spelling of an ecosystem's tools. */
export const inSpelling =
  (spell: (version: string) => string, raise: Raise): Raise =>
  (text, { version, former, all }) =>
    raise(text, { version: spell(version), former: former && spell(former), all });

/** Makes `raise` refuse any change, for a requirement that is repeated in a lock file which numbump cannot rewrite. */
export const refusingChange =
  (lock: string, command: string, raise: Raise): Raise =>
  (text, move) => {
    const raised = raise(text, move);
    if (raised === text) return text;
    throw cannotFollow(
      `the requirement ${quoted(text)} must become ${quoted(raised)}, and numbump cannot update ${lock} to match`,
      `Change the version and the requirement by hand and run "${command}"`,
    );
  };
