// What a value becomes: a rule's scheme or expression, within its limits, as edits that are safe where they land.

import { NumbumpError, unlessFault } from './errors.ts';
import type { Expression } from './expression/index.ts';
import { takesSign } from './locators/all.ts';
import { type Search, tryLocate } from './locators/index.ts';
import type { Hit } from './locators/types.ts';
import type { Decimal } from './schemes/decimal.ts';
import { schemeFor } from './schemes/index.ts';
import { compareNumbers } from './schemes/order.ts';
import { checkPresetLimits } from './schemes/preset-limits.ts';
import { quoted } from './suggest.ts';
import type { Span } from './text/align.ts';
import { type Edit, isDigit } from './text/edits.ts';
import { type NamedText, TextError } from './text/position.ts';

export interface Recipe {
  bump?: string;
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

export function createBumper(recipe: Recipe, { kind, preset }: Pick<Search, 'kind' | 'preset'>, now: Date): Bumper {
  const { to, max, format, preid } = recipe;
  const bump = recipe.bump ?? preset?.bump ?? (kind === 'all' ? '1' : 'next');
  const scheme = schemeFor(bump, { format, preid, dialect: preset?.dialect });
  const compare = to ? compareNumbers : scheme.compare;
  const direction = !to && scheme.step && scheme.step.units < 0n ? -1 : 1;
  return {
    next({ value, match, rewrite, isCounter }) {
      const expression = rewrite?.expression ?? to;
      const result =
        recipe.value ??
        (expression
          ? expression.evaluate({ value, match, now })
          : (isCounter && !scheme.step ? schemeFor('next') : scheme).next(value, now));
      if (max !== undefined && compare(result, max) > 0) {
        throw new NumbumpError(
          `${value} would become ${result}, which passes the max of ${max}. Raise the max, or set the value by hand`,
        );
      }
      if (preset) checkPresetLimits(preset, value, result);
      return result;
    },
    isAhead: (a, b) => compare(a, b) * direction > 0,
    usesClock: to ? to.usesClock : Boolean(scheme.usesClock),
    plainStep: to || recipe.value !== undefined || max !== undefined ? undefined : scheme.step,
  };
}

/** What a hit would become, or undefined if it cannot be bumped. */
export const tryNext = (bumper: Bumper, hit: Hit): string | undefined => unlessFault(() => bumper.next(hit));

/** Refuses a value that would be read as another one where it stands. */
export function checkFit(text: string, { start, value, rewrite }: Hit, to: string): void {
  if (rewrite) return;
  if (to === '') throw new TextError(`the expression gives nothing in place of ${quoted(value)}. Correct it`, start);
  const cutsDigits =
    (isDigit(text[start - 1]) && isDigit(value[0])) || (isDigit(text[start + value.length]) && isDigit(value.at(-1)));
  if (cutsDigits && to.length !== value.length) {
    const cause = `the capture ${quoted(value)} is only part of a run of digits, and ${quoted(to)} would change its width`;
    throw new TextError(
      `${cause}. Capture the whole number: put \\D before the group, or make .* lazy with .*?`,
      start,
    );
  }
  if (to[0] === '-' && value[0] !== '-' && !takesSign(text, start)) {
    throw new TextError(
      `${value} would become ${to}, which would not read back as negative here. Use a smaller step`,
      start,
    );
  }
}

const shapeOf = (value: string): string => value.replace(/^0(?=\d)/, '_').replace(/\d+/g, '0');

/** New digits cannot break a file's syntax. Anything else is tried first. */
function checkSyntax(file: NamedText, search: Search, { start, value }: Hit, to: string): void {
  if (!search.structured || shapeOf(value) === shapeOf(to)) return;
  const text = file.text.slice(0, start) + to + file.text.slice(start + value.length);
  if (!tryLocate(search, { path: file.path, text })?.some((hit) => hit.start === start && hit.value === to)) {
    throw new TextError(
      `${quoted(to)} would not read back as the value here. Put the value in quotes, or change the rule`,
      start,
    );
  }
}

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
  if (!hit.parts) checkFit(file.text, hit, to);
  if (search && !hit.parts) checkSyntax(file, search, hit, to);
  const edits = hit.parts ? partEdits(hit.parts, to, rule) : [{ start: hit.start, from: hit.value, to, rule }];
  for (const { start, value, separator } of hit.echoes ?? [])
    edits.push({ start, from: value, to: to.split(/\s*[.,]\s*/).join(separator), rule });
  return edits;
}
