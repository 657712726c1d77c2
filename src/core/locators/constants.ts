// Picks a source file's own version from its named constants. It may be one string, or MAJOR, MINOR and PATCH.
import { TextError } from '../basics/position.ts';
import { type Setting, withEchoes } from './code.ts';
import { numbersOf, withFirstParts } from './derived.ts';
import type { Hit } from './types.ts';

/** The words for each part, most usual first. */
const PARTS = [
  ['major'],
  ['minor'],
  ['patch', 'patchlevel', 'micro', 'tiny', 'subminor', 'bugfix', 'release', 'revision', 'rev', 'build'],
];
const FILLER = /^(version|ver|level|number|num|str|string)$/;
/** Words that show a constant to be the version of something else. */
const FOREIGN =
  /^(abi|api|so|soversion|min|minimum|max|maximum|required?|needed|supported|tested|compat\w*|legacy|old|prev\w*|protocol|proto|format|schema|db|spec|gcc|clang|compiler|cmake|php|wp|wc|python|shift|mask)$/;

const wordsOf = (name: string): string[] =>
  name
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .toLowerCase()
    .replace(/(major|minor|micro|patch)version/, '$1_version')
    .split(/[^a-z\d]+/)
    .filter(Boolean);

const isForeign = ({ name }: Setting): boolean => wordsOf(name).some((word) => FOREIGN.test(word));

const named = (constants: Setting[], name: RegExp): Setting[] =>
  constants.filter((constant) => name.test(wordsOf(constant.name).join(' ')) && !isForeign(constant));
const isDotted = ({ value }: Hit): boolean => /^v?\d+\.\d/.test(value);

/** The constants that are called `VERSION`, `AB_VERSION_STRING` or the like. */
export const versionStrings = (constants: Setting[]): Setting[] =>
  named(constants, /(^| )version( str| string)?$/).filter(isDotted);

/** The constants that may repeat a version, such as `AB_VER_STRING` or `AB_VERSION_NUM`. */
export const possibleRepeats = (constants: Setting[]): Setting[] =>
  named(constants, /(^| )ver(sion)? ?(str|string|num|number|hex|id|code|int)?$/);

/** The constants whose names begin with the same word as one of `own`, as those of one library do. */
export function ofSameLibrary(constants: Setting[], own: Setting[]): Setting[] {
  const libraryOf = ({ name }: Setting): string => wordsOf(name)[0]?.replace(/^(major|ver\w*)$/, '');
  const libraries = new Set(own.map(libraryOf));
  return constants.filter((constant) => libraries.has(libraryOf(constant)));
}

export function joinParts(parts: Hit[]): Hit {
  const spans = parts.map(({ start, value }) => ({ start, value }));
  return { start: spans[0].start, value: spans.map(({ value }) => value).join('.'), parts: spans };
}

/** Finds versions that are split over several constants, whose names differ only in a word such as MAJOR or MINOR. */
export function splitVersions(constants: Setting[]): Setting[] {
  const families = new Map<string, Map<string, Setting[]>>();
  for (const constant of constants.filter(({ value }) => /^\d+$/.test(value))) {
    const words = wordsOf(constant.name).filter((word) => !FILLER.test(word));
    const at = words.findLastIndex((word) => PARTS.some((names) => names.includes(word)));
    if (at < 0 || isForeign(constant)) continue;
    const family = words.toSpliced(at, 1).join(' ');
    const members = families.get(family) ?? new Map<string, Setting[]>();
    families.set(family, members.set(words[at], [...(members.get(words[at]) ?? []), constant]));
  }
  const versions = [...families.values()].flatMap((members) => {
    const [majors = [], minors = [], patches = []] = PARTS.map((names) =>
      names.map((name) => members.get(name)).find(Boolean),
    );
    // One family may be written twice, as macros and as variables.
    return majors.slice(0, minors.length).map((major, at) => ({
      ...joinParts([major, minors[at], ...patches.slice(at, at + 1)]),
      name: major.name,
    }));
  });
  const whole = versions.filter(({ parts }) => parts?.length === 3);
  // A major and a minor number alone may be something else, such as a device number.
  return whole.length ? whole : versions.filter(({ name }) => /ver|^major$/i.test(name));
}

/** Returns the versions if they are all equal, and throws otherwise. */
export function requireEqual(versions: Setting[]): Setting[] {
  const other = versions.find(({ value }) => value !== versions[0].value);
  if (!other) return versions;
  const both = [versions[0], other].map(({ name, value }) => `${name} gives ${value}`).join(', and ');
  throw new TextError(`${both}. Say which is the version with match or marker`, other.start);
}

/** The numbers of a string such as `v1.2.3-dev`. */
function numbersIn({ start, value }: Hit, count: number): Hit {
  const numbers = new RegExp(String.raw`\d+(?:\.\d+){0,${count - 1}}`).exec(value);
  return { start: start + (numbers?.index ?? 0), value: numbers?.[0] ?? '' };
}

/**
 * Makes the split version the value, and the equal strings its echoes. The parts allow less than a string does, so they
 * decide which new values are possible.
 */
function splitWithEchoes(split: Hit[], strings: Hit[]): Hit[] {
  const count = split[0].parts?.length ?? 1;
  return withEchoes(
    split,
    strings.map((string) => numbersIn(string, count)),
  );
}

/** A version that the file declares, with the parts that repeat it. */
export function withParts(declared: Hit[], split: Hit[]): Hit[] {
  const equal = split.filter(({ value }) => declared.length && declared.every((hit) => hit.value === value));
  return equal.length ? splitWithEchoes(equal, declared) : withFirstParts(declared, split);
}

/** The one version among a file's constants. */
export function versionAmong(constants: Setting[], strings: Setting[] = versionStrings(constants)): Hit[] {
  const split = splitVersions(constants);
  if (!split.length) return requireEqual(strings);
  const confirmed = split.filter(({ value }) => strings.some((string) => string.value === value));
  const own = requireEqual(confirmed.length ? confirmed : split);
  const repeats = ofSameLibrary(possibleRepeats(constants), own).filter(isDotted);
  // Beside a MAJOR and a MINOR alone, a string with a third number is the whole version.
  const longer = repeats.filter(({ value }) => own[0].parts?.length === 2 && numbersOf(value).length > 2);
  const whole = longer.filter(({ value }) => value === longer[0].value && value.startsWith(`${own[0].value}.`));
  if (whole.length) return withFirstParts(whole, [...own, ...repeats]);
  return withFirstParts(splitWithEchoes(own, [...new Set([...strings, ...repeats])]), repeats);
}
