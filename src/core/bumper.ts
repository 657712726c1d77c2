// What a value becomes: a rule's scheme or expression, within its limits, as edits that are safe where they land.

import { NumbumpError, unlessFault } from './errors.ts';
import type { Expression } from './expression/index.ts';
import { checkFit, checkSyntax, checkType } from './fit.ts';
import type { Search } from './locators/index.ts';
import type { Hit } from './locators/types.ts';
import type { Decimal } from './schemes/decimal.ts';
import { checkValid, readerOf, respell } from './schemes/dialects.ts';
import { changeMainNumber, versionIn } from './schemes/in-text.ts';
import { type Scheme, schemeFor } from './schemes/index.ts';
import { compareNumbers, compareVersions } from './schemes/order.ts';
import { checkPresetLimits, isPresetCounter } from './schemes/preset-limits.ts';
import { type Dialect, isVersion, parseVersion } from './schemes/version.ts';
import { quoted } from './suggest.ts';
import type { Span } from './text/align.ts';
import type { Edit } from './text/edits.ts';
import type { NamedText } from './text/position.ts';

export interface Recipe {
  bump?: string;
  /** The rule's own bump, where `bump` overrules it. Under a level, a whole number takes this step. */
  ownBump?: string;
  to?: Expression;
  /** A fixed value, which may be lower. */
  value?: string;
  format?: string;
  preid?: string;
  max?: string;
}

export interface Bumper {
  next(hit: Hit): string;
  /** Whether `a` lies further along than `b`, in the direction in which this bump moves. */
  isAhead(a: string, b: string): boolean;
  usesClock: boolean;
  /** Set if the bump is nothing but this addition. */
  plainStep?: Decimal;
}

/** What a search knows of the values that it finds. */
export type Setting = Pick<Search, 'kind' | 'preset'>;

export const dialectOf = (hit: Hit, search?: Setting): Dialect | undefined =>
  hit.isCounter ? undefined : (hit.dialect ?? search?.preset?.dialect);

/** Refuses a value that the file's own tools would. */
export function checkAccepted(to: string, hit: Hit, setting: Setting): void {
  const dialect = dialectOf(hit, setting);
  if (setting.preset) checkPresetLimits(setting.preset, dialect, hit, to);
  if (dialect) checkValid(to, dialect, hit.value);
}

/** A value that the user gave, as it is written at a hit. In `app:v1.4.9` only the version is replaced. */
function fixedValue(value: string, hit: Hit, dialect: Dialect | undefined): string {
  if (hit.isCounter && value.includes('.')) return hit.value;
  const isDressed = isVersion(value) && !isVersion(hit.value) && versionIn(hit.value);
  const dressed = isDressed && changeMainNumber(hit.value, () => value.replace(/^v/i, ''));
  return dressed || respell(value, dialect, hit.value);
}

/** npm takes `-dev.bar` to `-dev.0`, which is lower. Only an ecosystem's own order forbids that. */
const keepsItsName = (from: string, to: string): boolean =>
  parseVersion(from)?.stage.split('.')[0] === parseVersion(to)?.stage.split('.')[0];

function wayOut(from: string, { to: expression, preid }: Recipe): string {
  if (expression) return 'Correct the expression, or lower it on purpose with "numbump set"';
  if (preid) return 'Choose a later preid, or use prepatch to go on to the next version';
  return /-[a-z]+\d/i.test(from)
    ? 'A number counts as one only after a dot, as in -rc.10. Use prerelease, which adds such a number'
    : 'Use a level such as patch, or write the version with "numbump set"';
}

export function createBumper(recipe: Recipe, setting: Setting, now: Date): Bumper {
  const { kind, preset } = setting;
  const { to, max, format, preid } = recipe;
  const fixed = recipe.value ?? to?.literal;
  const bump = recipe.bump ?? preset?.bump ?? (kind === 'all' ? '1' : 'next');
  const schemeIn = (dialect?: Dialect): Scheme => schemeFor(bump, { format, preid, dialect });
  const ownDialect = preset?.dialect;
  const scheme = schemeIn(ownDialect);
  const ownBump = recipe.ownBump ?? preset?.bump;
  const counterScheme = ownBump === undefined ? undefined : schemeFor(ownBump, { format });
  const compare = to && !fixed && !ownDialect ? compareNumbers : scheme.compare;
  const direction = !to && scheme.step && scheme.step.units < 0n ? -1 : 1;

  function compute(hit: Hit, dialect: Dialect | undefined): string {
    const { value, match, rewrite, isCounter } = hit;
    if (rewrite && recipe.value === undefined) return rewrite.expression.evaluate({ value, match, now });
    if (fixed !== undefined) return fixedValue(fixed, hit, dialect);
    if (to) return to.evaluate({ value, match, now });
    const isPlainCounter = counterScheme && !counterScheme.isLevel && /^\d+$/.test(value);
    if (scheme.isLevel && (isCounter || isPlainCounter))
      return (isPlainCounter ? counterScheme : schemeFor('next')).next(value, now);
    return (dialect === ownDialect ? scheme : schemeIn(dialect)).next(value, now);
  }

  /** A fixed value and a negative step go down on purpose, and so may an expression where no ecosystem minds. */
  function mustRise(hit: Hit, result: string, dialect: Dialect | undefined): boolean {
    if (fixed !== undefined || direction < 0 || hit.rewrite) return false;
    if (dialect || (preset && isPresetCounter(preset, hit))) return Boolean(to) || hit.value.includes('.');
    return !to && Boolean(scheme.isLevel) && !keepsItsName(hit.value, result);
  }

  return {
    next(hit) {
      const [{ value }, dialect] = [hit, dialectOf(hit, setting)];
      const result = compute(hit, dialect);
      const isLimited = max !== undefined && !(hit.isCounter && max.includes('.'));
      if (isLimited && compare(result, max) > 0) {
        throw new NumbumpError(
          `${value} would become ${result}, which passes the max of ${max}. Raise the max, or set the value by hand`,
        );
      }
      checkAccepted(result, hit, setting);
      if (mustRise(hit, result, dialect) && compareVersions(result, value, dialect) < 0) {
        const lower = dialect ? `${readerOf(dialect)} orders lower` : 'is lower';
        throw new NumbumpError(`${value} would become ${result}, which ${lower}. ${wayOut(value, recipe)}`);
      }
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
    throw new NumbumpError(`the version stands here as ${parts.length} numbers, which cannot hold ${quoted(to)}`);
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
  for (const { start, value, separator } of hit.echoes ?? [])
    edits.push({ start, from: value, to: to.split(/\s*[.,]\s*/).join(separator), rule });
  return edits.sort((a, b) => a.start - b.start);
}
