// Computes a new value from a rule's bump or expression, checks it, and turns it into edits.

import { NumbumpError, unlessFault } from '../basics/errors.ts';
import type { NamedText } from '../basics/position.ts';
import { remembering } from '../basics/remember.ts';
import { quoted } from '../basics/suggest.ts';
import type { Expression } from '../expression/index.ts';
import type { Hit } from '../locators/types.ts';
import { checkAccepted, compareBy, whyNotHigher } from '../schemes/check.ts';
import type { Decimal } from '../schemes/decimal.ts';
import { respell } from '../schemes/dialects.ts';
import { changeMainNumber, versionIn } from '../schemes/in-text.ts';
import { type Scheme, schemeFor } from '../schemes/index.ts';
import { withBuildNumber } from '../schemes/metadata.ts';
import type { NumberRules } from '../schemes/number-rules.ts';
import { compareNumbers, compareVersions, type Order } from '../schemes/order.ts';
import { type Dialect, isVersion, parseVersion } from '../schemes/version.ts';
import type { Search } from '../search/index.ts';
import type { Span } from '../text/align.ts';
import type { Edit } from '../text/edits.ts';
import { checkFit, checkLeadingZeros, checkSyntax, checkType } from './fit.ts';

/** How a new value is computed: by a named bump or a step, by an expression, or as a fixed value. */
export interface Recipe {
  bump?: string;
  /** The rule's own bump, if `bump` overrides it. With a level such as `minor`, a whole number still uses this one. */
  ownBump?: string;
  to?: Expression;
  /** A fixed value, which may be lower. */
  value?: string;
  format?: string;
  preid?: string;
  /** Whether a level gives a prerelease of that level, as `conventional` does with a `preid`. */
  staysPrerelease?: boolean;
  max?: string;
}

export interface Bumper {
  next(hit: Hit): string;
  /** Whether `a` lies further along than `b`, in the direction in which this bump moves. */
  isAhead(a: string, b: string): boolean;
  usesClock: boolean;
  /** The number that is added, if the bump is a plain addition. */
  plainStep?: Decimal;
}

/** The kind of locator that found the values, and its preset. */
export type Setting = Pick<Search, 'kind' | 'preset'>;

export const dialectOf = (hit: Hit): Dialect | undefined => hit.field?.rules.dialect;

/** Writes a value that the user gave in the form of a hit. In `app:v1.4.9`, only the version is replaced. */
function fixedValue(value: string, hit: Hit): string {
  if (hit.isCounter && value.includes('.')) return hit.value;
  const isInText = isVersion(value) && !isVersion(hit.value) && versionIn(hit.value);
  const text = isInText && changeMainNumber(hit.value, () => value.replace(/^v/i, ''));
  return text || respell(value, dialectOf(hit), hit.value);
}

/** Moves a build number such as Flutter's `+7` along with its version, unless the given value has its own. */
export const withOwnBuild = (result: string, hit: Hit, given = ''): string =>
  hit.field?.rules.hasBuildNumber && !given.includes('+') ? withBuildNumber(result, hit.value) : result;

/**
 * Whether two prereleases have the same name. npm bumps `-dev.bar` to the lower `-dev.0`, so that is allowed unless the
 * ecosystem has an order of its own.
 */
const keepsPrereleaseName = (from: string, to: string): boolean =>
  parseVersion(from)?.stage.split('.')[0] === parseVersion(to)?.stage.split('.')[0];

/** What the user can do about a result that is not higher. */
function adviceFor(from: string, to: string, { value, to: expression, preid }: Recipe): string {
  if (value ?? expression?.literal) return 'Choose a higher value, or edit the file by hand';
  if (expression) return 'Correct the expression, or lower the value on purpose with "numbump set"';
  if (preid) return 'Choose a later preid, or use prepatch to go on to the next version';
  return /-[a-z]+\d/i.test(from) && /-[a-z]+\d/i.test(to)
    ? 'Digits count as a number only after a dot, as in -rc.10. Use the bump prerelease, which adds such a number'
    : 'Use another bump, or write a higher version with "numbump set"';
}

/** The order of a rule's values, for `max` and for telling which of two is further along. */
function orderFor(rules: NumberRules | undefined, isArithmetic: boolean): Order {
  if (!rules) return isArithmetic ? compareNumbers : compareVersions;
  // DNS serials wrap around, so their own order cannot be used to compare with a maximum.
  if (rules.isCounter) return compareVersions;
  return (a, b) => compareBy(rules, a, b) || compareVersions(a, b, rules.dialect);
}

/** `sample` is one of the values, if the caller has one. Its rules give the order where there is no preset. */
export function createBumper(recipe: Recipe, { kind, preset }: Setting, now: Date, sample?: Hit): Bumper {
  const { to, max, format, preid, staysPrerelease } = recipe;
  const fixed = recipe.value ?? to?.literal;
  const bump = recipe.bump ?? preset?.bump ?? (kind === 'all' ? '1' : 'next');
  const scheme = schemeFor(bump, { format, preid, staysPrerelease });
  const schemeUnder = remembering(
    (rules: NumberRules): Scheme => schemeFor(bump, { format, preid, staysPrerelease, rules }),
  );
  const ownBump = recipe.ownBump ?? preset?.bump;
  const counterScheme = ownBump === undefined ? undefined : schemeFor(ownBump, { format });
  const isArithmetic = Boolean(scheme.step || (to && !fixed));
  const compare = orderFor(preset?.version?.rules ?? preset?.rules ?? sample?.field?.rules, isArithmetic);
  const direction = !to && scheme.step && scheme.step.units < 0n ? -1 : 1;

  function compute(hit: Hit): string {
    const { value, match, rewrite, isCounter, field } = hit;
    if (rewrite && recipe.value === undefined) return rewrite.expression.evaluate({ value, match, now });
    if (fixed !== undefined) return fixedValue(fixed, hit);
    if (to) return to.evaluate({ value, match, now });
    const isPlainCounter = counterScheme && !counterScheme.isLevel && /^\d+$/.test(value);
    if (scheme.isLevel && (isCounter || isPlainCounter))
      return (isPlainCounter ? counterScheme : schemeFor('next')).next(value, now);
    return (field ? schemeUnder(field.rules) : scheme).next(value, now);
  }

  /**
   * Why a result does not count as higher. A negative step, a rules file and a lower fixed value go down on purpose.
   */
  function whyResultIsNotHigher({ value, field, rewrite }: Hit, result: string): string | undefined {
    if (result === value || direction < 0 || rewrite) return undefined;
    if (fixed !== undefined && compareVersions(result, value) <= 0) return undefined;
    if (field) return whyNotHigher(field, value, result);
    const isLevel = scheme.isLevel && !to && fixed === undefined;
    return isLevel && !keepsPrereleaseName(value, result) && compareVersions(result, value) < 0
      ? 'is lower'
      : undefined;
  }

  return {
    next(hit) {
      const { value, field } = hit;
      const result = withOwnBuild(compute(hit), hit, fixed);
      const isLimited = max !== undefined && !(hit.isCounter && max.includes('.'));
      if (isLimited && compare(result, max) > 0) {
        throw new NumbumpError(
          `${value} would become ${result}, which is above the max of ${max}. Raise the max, or set the value by hand`,
        );
      }
      if (field) checkAccepted(field, value, result);
      const reason = whyResultIsNotHigher(hit, result);
      if (reason)
        throw new NumbumpError(`${value} would become ${result}, which ${reason}. ${adviceFor(value, result, recipe)}`);
      return result;
    },
    isAhead: (a, b) => compare(a, b) * direction > 0,
    usesClock: to ? to.usesClock : Boolean(scheme.usesClock),
    plainStep: to || fixed !== undefined || max !== undefined ? undefined : scheme.step,
  };
}

/** What a hit would become, or undefined if it cannot be bumped. */
export const tryNext = (bumper: Bumper, hit: Hit): string | undefined => unlessFault(() => bumper.next(hit));

function partEdits(parts: Span[], to: string, rule: string): Edit[] {
  const numbers = to.split('.');
  if (numbers.length !== parts.length || !numbers.every((number) => /^\d+$/.test(number)))
    throw new NumbumpError(`the version is written here as ${parts.length} numbers, so it cannot be ${quoted(to)}`);
  return parts
    .map(({ start, value }, at) => ({ start, from: value, to: numbers[at], rule }))
    .filter((edit) => edit.from !== edit.to);
}

/** The edits that set a hit to a new value. */
export function editsFor(file: NamedText, search: Search | undefined, hit: Hit, to: string, rule: string): Edit[] {
  if (!hit.parts) {
    checkFit(file.text, hit, to);
    checkType(file, search, hit, to);
    if (search) checkSyntax(file, search, hit, to);
  }
  const edits = hit.parts ? partEdits(hit.parts, to, rule) : [{ start: hit.start, from: hit.value, to, rule }];
  for (const { start, value, separator, derive } of hit.echoes ?? []) {
    const text = derive ? derive(to) : to.split(/\s*[.,]\s*/).join(separator);
    if (text !== value) edits.push({ start, from: value, to: text, rule, isDerived: Boolean(derive) });
  }
  for (const edit of edits) checkLeadingZeros(file, edit);
  return edits.sort((a, b) => a.start - b.start);
}
