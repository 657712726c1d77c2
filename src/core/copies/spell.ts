// Writes a value as a copy holds it: with the copy's own prefix and suffix, and in the version syntax of its file.
import { NumbumpError } from '../basics/errors.ts';
import { quoted } from '../basics/suggest.ts';
import type { Hit } from '../locators/types.ts';
import { addToNumber, padLike, parseDecimal, unpadded } from '../schemes/decimal.ts';
import { suffixIn } from '../schemes/dialects.ts';
import {
  type Dialect,
  isSnapshot,
  isVersion,
  PEP440_STAGE,
  parseVersion,
  suffixOf,
  type Version,
} from '../schemes/version.ts';
import type { Span } from '../text/align.ts';
import { badgeSuffix, SPELLINGS, versionOf } from './original.ts';
import { counterPlaces, shapeOf, unclearError, type VersionPlace, versionPlaces } from './places.ts';

interface Context {
  /** The value's recent numbers. In a copy that holds none of them, the version is found by its shape alone. */
  known: string[];
  /** The dialects of the value's file and of the copy's. */
  from?: Dialect;
  dialect?: Dialect;
}

export interface CopyHit extends Hit {
  /** The text just before it. */
  lead?: string;
}

const IN_BADGE = /\bbadge\/[^\s/?)"]*$/;

function replaced<T extends Span>(text: string, places: T[], write: (place: T) => string): string {
  if (!places.length) throw unclearError(text);
  return places.reduceRight(
    (result, place) => result.slice(0, place.start) + write(place) + result.slice(place.start + place.value.length),
    text,
  );
}

function fewerPartsError(copy: string, value: string): NumbumpError {
  const example = copy.includes('.') ? `'"$major.$minor"'` : '$major * 10000 + $minor * 100 + $patch';
  return new NumbumpError(
    `the copy ${quoted(copy)} has fewer parts than the value ${value}. Say what it holds with "to", such as: ${example}`,
  );
}

function spellParts(version: Version, { parts, separators, original }: VersionPlace, dialect?: Dialect): string[] {
  const own = version.parts.map((part, index) => {
    const former = parts[index];
    // A copy may have other leading zeros than the value.
    const padsItself = original?.parts[index] !== undefined && original.parts[index] !== former;
    const mayNotPad = dialect === 'semver' && parts.every((one) => one === unpadded(one));
    return padsItself || mayNotPad ? padLike(former ?? '', unpadded(part)) : part;
  });
  const size = original?.parts.length ?? 0;
  if (parts.length === size && separators[0] === '.' && !dialect) return own;
  return [...own, ...parts.slice(own.length, size).fill('0'), ...parts.slice(Math.max(own.length, size))];
}

function spellSuffix(version: Version, { suffix }: VersionPlace, known: Version[], dialect?: Dialect): string {
  const isSpelledBy = (spell: (version: Version) => string): boolean =>
    suffix !== '' && known.some((one) => new RegExp(`^${shapeOf(spell(one))}$`).test(suffix));
  // PEP 440 also accepts `-rc.1`, with the same meaning.
  const isAlsoPep440 = dialect === 'pep440' && /^-[a-z]/.test(version.stage) && PEP440_STAGE.test(version.stage);
  if (dialect && !(isAlsoPep440 && isSpelledBy(suffixOf))) return suffixIn(version, dialect);
  return (SPELLINGS.find(isSpelledBy) ?? suffixOf)(version);
}

/** In a manifest's version, the whole prerelease is replaced. Only a suffix such as `-arm64` stays. */
function withWholeStage(place: VersionPlace, text: string, dialect?: Dialect): VersionPlace {
  const whole = dialect && isVersion(text) ? parseVersion(text, dialect) : undefined;
  if (!whole?.stage || whole.parts.length !== place.parts.length) return place;
  const suffix = whole.stage + (isSnapshot(whole) ? whole.qualifier : '');
  if (place.suffix.length >= suffix.length) return place;
  return { ...place, suffix, value: place.value.slice(0, place.value.length - place.suffix.length) + suffix };
}

function spellVersion(version: Version, value: string, hit: CopyHit, { known, from, dialect }: Context): string {
  const versions = [version, ...known.flatMap((one) => versionOf(one, from) ?? [])];
  const text = hit.value;
  const places = versionPlaces(text, versions, version.parts.length).map((place) =>
    withWholeStage(place, text, dialect),
  );
  if (!places.length && /^\D*\d+\D*$/.test(text)) throw fewerPartsError(text, value);
  return replaced(text, places, (place) => {
    const { parts, separators, original } = place;
    if (parts.length < version.parts.length && !original) throw fewerPartsError(place.value, value);
    const spelled = spellParts(version, place, dialect);
    const numbers = spelled.reduce((done, part, index) => done + (separators[index - 1] ?? separators.at(-1)) + part);
    const isTuple = separators[0] !== '.' || spelled.length > Math.max(3, version.parts.length);
    if (hit.parts || (isTuple && !place.suffix)) return numbers;
    const isInBadge = IN_BADGE.test((hit.lead ?? '') + text.slice(0, place.start));
    return numbers + (isInBadge ? badgeSuffix(version) : spellSuffix(version, place, versions, dialect));
  });
}

const counterIn = (value: string): string | undefined => /^\D*(\d+)$/.exec(value)?.[1];

function spellCounter(value: string, text: string, known: string[]): string | undefined {
  const [number, former] = [parseDecimal(value), parseDecimal(text)];
  if (number && former && (number.scale || former.scale === 0))
    return number.scale ? value : addToNumber(text, { units: number.units - former.units, scale: 0 });
  const counter = number ? String(number.units) : counterIn(value);
  if (counter === undefined || number?.scale) return undefined;
  const places = counterPlaces(
    text,
    [value, ...known].flatMap((one) => counterIn(one) ?? []),
  );
  return replaced(text, places, (place) => padLike(place.value, unpadded(counter)));
}

export function spellCopy(value: string, hit: CopyHit, context: Context): string {
  const { known, from } = context;
  const text = hit.value;
  const version = value.startsWith('-') ? undefined : versionOf(value, from);
  // A copy with no prefix or suffix of its own gets the value as it is written.
  const isPlain = text === value || known.includes(text);
  const areBothVersions =
    version && versionOf(text, from) && (context.dialect || hit.parts || /^v?\d+[.,]/i.test(text));
  if (isPlain && !areBothVersions && !(/^v\d+$/i.test(text) && counterIn(value))) return value;
  if (version) return spellVersion(version, value, hit, context);
  const spelled = spellCounter(value, text, known);
  if (spelled !== undefined) return spelled;
  // A value of no known shape, such as a date.
  const former = [value, ...known].find((one) => text.includes(one));
  return former === undefined ? value : text.replaceAll(former, () => value);
}

/**
 * Writes an expression's result as the whole copy. If it is a bare number or version, the copy keeps its prefix and
 * suffix.
 */
export function spellComputed(result: string, hit: CopyHit, context: Context): string {
  const isBare = (text: string): boolean => /^[\d.]+$/.test(text) || parseDecimal(text) !== undefined;
  const hasOwnAffixes = !isVersion(result) || result.includes(',') || (/^v/i.test(result) && isVersion(hit.value));
  return isBare(hit.value) || hasOwnAffixes ? result : spellCopy(result, hit, context);
}
