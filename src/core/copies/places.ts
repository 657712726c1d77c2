// Finds the version in the text of a copy. The text around it, such as `app:v` and `-alpine`, is kept.
import { NumbumpError } from '../basics/errors.ts';
import { quoted } from '../basics/suggest.ts';
import { unpadded } from '../schemes/decimal.ts';
import { wholeTokens } from '../schemes/in-text.ts';
import { PRERELEASE, WORD_END } from '../schemes/suffixes.ts';
import type { Version } from '../schemes/version.ts';
import type { Span } from '../text/align.ts';
import { numbersOf, SPELLINGS } from './original.ts';

export interface VersionPlace extends Span {
  parts: string[];
  separators: string[];
  suffix: string;
  /** The known value that has these numbers. A copy that is out of date has none. */
  original?: Version;
}

const SEPARATOR = String.raw`(?:[._-]|\s*,\s*)`;
const RUNS = [/\d+(?:\.\d+)+/g, /\d+(?:\s*,\s*\d+)+/g, /\d+(?:_\d+)+/g, /\d+(?:-\d+)+/g];
// `-1` may be a package's revision, but no revision is 0.
const ANY_PRERELEASE = `(?:-?${PRERELEASE}|--?0${WORD_END})+`;
const STARTS_PRERELEASE = new RegExp(`^${ANY_PRERELEASE}`, 'i');
const MAX_SUFFIX = 256;

/** Matches a suffix whatever its numbers are. */
export const shapeOf = (suffix: string): string => suffix.replace(/[^\w]/g, '\\$&').replace(/\d+/g, '\\d+');

const shapesOf = (versions: Version[]): string[] =>
  versions.flatMap((version) => SPELLINGS.map((spell) => shapeOf(spell(version)))).filter(Boolean);

/** The suffix at the start of `rest` that belongs to the version: a prerelease, or a suffix that the value has had. */
function suffixAt(rest: string, known: Version[], alike: Version[]): string {
  const bare = { stage: '', qualifier: '', build: '' };
  const pieces = [
    [...shapesOf(alike.map((version) => ({ ...version, ...bare, stage: version.stage }))), ANY_PRERELEASE],
    shapesOf(known.map((version) => ({ ...version, ...bare, qualifier: version.qualifier }))),
    known.flatMap(({ build }) => (build ? [shapeOf(build), String.raw`\+[\da-z]+(?:\.\d+)*`] : [])),
  ];
  return pieces.reduce((suffix, shapes) => {
    const found = [...new Set(shapes)].map(
      (shape) => new RegExp(`^${shape}${WORD_END}`, 'i').exec(rest.slice(suffix.length))?.[0] ?? '',
    );
    return suffix + found.reduce((a, b) => (b.length > a.length ? b : a), '');
  }, '');
}

const startsWithParts = (parts: string[], version: Version): boolean =>
  version.parts.every((part, index) => unpadded(part) === unpadded(parts[index] ?? ''));

export function placeAt(text: string, start: number, numbers: string, known: Version[]): VersionPlace {
  const parts = numbers.split(/\D+/);
  const alike = known.filter((version) => startsWithParts(parts, version));
  const end = start + numbers.length;
  const suffix = suffixAt(text.slice(end, end + MAX_SUFFIX), known, alike.length ? alike : known);
  const original = alike.toSorted((a, b) => b.parts.length - a.parts.length)[0];
  return { start, value: numbers + suffix, parts, separators: numbers.match(/\D+/g) ?? [], suffix, original };
}

/** The spans in ascending order and without overlaps. Of two that overlap, the earlier or the longer one is kept. */
export function withoutOverlaps<T extends Span>(spans: T[]): T[] {
  let reached = 0;
  return spans
    .toSorted((a, b) => a.start - b.start || b.value.length - a.value.length)
    .filter(({ start, value }) => {
      if (start < reached) return false;
      reached = start + value.length;
      return true;
    });
}

const placesMatching = (text: string, pattern: RegExp, known: Version[]): VersionPlace[] =>
  [...text.matchAll(pattern)].map(({ 0: numbers, index }) => placeAt(text, index, numbers, known));

function knownPlaces(text: string, known: Version[]): VersionPlace[] {
  const places = known.flatMap(({ parts }) => {
    const numbers = parts.map((part) => `0*${unpadded(part)}`).join(SEPARATOR);
    const extras = String.raw`(?:(?<=\.\d+)(?:\.\d+)+|(?<=,\s*\d+)(?:\s*,\s*\d+)+)?`;
    return placesMatching(text, new RegExp(String.raw`(?<!\d\.?)${numbers}(?!\d)${extras}(?!\.?\d)`, 'g'), known);
  });
  // If the text holds exactly `1.2.3` somewhere, then a `1.2.3.4` in it is some other number.
  const isExact = ({ parts, original }: VersionPlace): boolean =>
    parts.slice(original?.parts.length).every((part) => unpadded(part) === '0');
  return withoutOverlaps(places.some(isExact) ? places.filter(isExact) : places);
}

export const unclearError = (text: string): NumbumpError =>
  new NumbumpError(`it is unclear which part of ${quoted(text)} is the copy. Pick that part with "match"`);

/** The places of a version that has `size` parts and was recently one of `known`. Empty if they are unclear. */
export function versionPlaces(text: string, known: Version[], size: number): VersionPlace[] {
  const places = knownPlaces(text, known);
  if (places.length) return places;
  const runs = RUNS.map((run) => withoutOverlaps(placesMatching(text, run, known))).find((found) => found.length) ?? [];
  const sized = runs.filter(({ parts }) => parts.length === size);
  const candidates = sized.length ? sized : runs;
  return candidates.every(({ value }) => value === candidates[0].value) ? candidates : [];
}

/** The places of a counter. Empty if they are unclear. */
export function counterPlaces(text: string, known: string[]): Span[] {
  const runs = [...text.matchAll(/\d+/g)].map(({ 0: value, index }) => ({ start: index, value }));
  const equal = runs.filter(({ value }) => known.some((one) => unpadded(one) === unpadded(value)));
  const whole = equal.filter(({ start, value }) => wholeTokens(text, value).some((token) => token.start === start));
  // A single digit may well appear twice by chance.
  if (whole.length === 1 || (whole.length && whole.every(({ value }) => value.length > 1))) return whole;
  return [equal, runs].find((spans) => spans.length === 1) ?? [];
}

/** The places where one of these versions appears as a whole token. */
export function versionTokens(text: string, known: Version[]): Span[] {
  const spelled = new Set(
    known.flatMap((version) => SPELLINGS.map((spell) => spell(version) && numbersOf(version) + spell(version))),
  );
  for (const version of known) spelled.add(numbersOf(version) + SPELLINGS[0](version));
  const tokens = [...spelled].filter(Boolean).flatMap((token) => wholeTokens(text, token));
  const hasMoreSuffix = ({ start, value }: Span): boolean =>
    STARTS_PRERELEASE.test(text.slice(start + value.length, start + value.length + MAX_SUFFIX));
  return withoutOverlaps(tokens).filter((token) => !hasMoreSuffix(token));
}
