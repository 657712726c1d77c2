// Finds a preset's values in a file.

import { unlessFault } from '../basics/errors.ts';
import type { NamedText } from '../basics/position.ts';
import { quoted } from '../basics/suggest.ts';
import type { Lookup, Preset } from '../ecosystems/ecosystem.ts';
import { presetByContent } from '../ecosystems/index.ts';
import { readCode, withEchoes } from '../locators/code.ts';
import { withFirstParts } from '../locators/derived.ts';
import { loadReader, selectIn } from '../locators/key.ts';
import { scalarOf } from '../locators/key-path.ts';
import { findOddSpaceError } from '../locators/odd-spaces.ts';
import { singleLocator } from '../locators/single.ts';
import type { Hit, Locator } from '../locators/types.ts';

/** The candidates for each of a lookup's places, most preferred first. */
type Candidates = (file: NamedText) => Hit[][];

/** Whether a value is written out, like `1.2.3`, and is not computed, like `$(VERSION)`, `base + 1` or `1.0.*`. */
export const isLiteral = ({ value }: Hit): boolean => /^v?\d(?:[\w.+!~-]*|\d*(?:\s*,\s*\d+)+)$/.test(value);
const inOrder = (hits: Hit[]): Hit[] => hits.toSorted((a, b) => a.start - b.start);
const firstLiterals = (candidates: Hit[][]): Hit[] =>
  candidates.map((hits) => hits.filter(isLiteral)).find((hits) => hits.length) ?? [];

const hitsMatching = (pattern: string, text: string): Hit[] =>
  [...text.matchAll(new RegExp(pattern, 'dgim'))].map(({ groups, indices }) => ({
    start: indices?.groups?.n?.[0] ?? 0,
    value: groups?.n ?? '',
  }));

async function loadPlaces({
  format,
  keys = [],
  keyRules,
  findIn,
  pattern,
  code,
  syntax,
  echoes = [],
  find,
}: Lookup): Promise<Candidates> {
  if (pattern) return ({ text }) => [hitsMatching(pattern, text)];
  if (code) {
    return ({ text }) => {
      const settings = readCode(text, syntax);
      const repeats = echoes.flatMap((echo) => settings(echo));
      return [withFirstParts(withEchoes(settings(code), repeats), repeats)];
    };
  }
  if (!format) return ({ text }) => [inOrder(find?.(text) ?? [])];
  const read = await loadReader(format);
  const hitsAt = (file: NamedText, key: string): Hit[] =>
    selectIn(format, read(file), key).map((node) => ({
      start: scalarOf(node)?.start ?? node.start,
      value: scalarOf(node)?.raw ?? '',
      field: keyRules?.[key] && { rules: keyRules[key] },
    }));
  if (findIn) return (file) => findIn(read(file), file.text).map(inOrder);
  return (file) => keys.map((key) => inOrder(key.split(' ').flatMap((one) => hitsAt(file, one))));
}

/** Finds a lookup's places, and gives each the rules that hold there. */
export async function loadCandidates(lookup: Lookup): Promise<Candidates> {
  const placesIn = await loadPlaces(lookup);
  return (file) => {
    const rules = lookup.rulesIn?.(file.text) ?? lookup.rules;
    if (lookup.rulesIn && !rules) return [];
    const field = rules && { rules };
    return placesIn(file).map((hits) => hits.map((hit) => (hit.field ? hit : { ...hit, field })));
  };
}

/**
 * Joins versions and counters for a bump such as `minor`, and marks the counters. A dotted build number is bumped as a
 * version if it equals the version, or if the file has none.
 */
function joinVersionsAndCounters(counters: Hit[], versions: Hit[], hasVersion: boolean): Hit[] {
  const isVersion = ({ value }: Hit): boolean =>
    hasVersion && value.includes('.') && (!versions.length || versions.some((version) => version.value === value));
  return inOrder([...versions, ...counters.map((hit) => (isVersion(hit) ? hit : { ...hit, isCounter: true }))]);
}

async function loadSearch(preset: Preset): Promise<Candidates> {
  const { version, otherwise, isUnderLevel } = preset;
  const [own, beside, fallback] = await Promise.all(
    [preset, (isUnderLevel && version) || {}, otherwise ?? {}].map(loadCandidates),
  );
  return (file) => {
    const [counters, versions] = [own(file), beside(file)];
    if (![...counters, ...versions].flat().length) return fallback(file);
    if (!isUnderLevel) return counters;
    return [
      joinVersionsAndCounters(firstLiterals(counters), firstLiterals(versions), Boolean(version)),
      ...versions,
      ...counters,
    ];
  };
}

/** The preset for a file. Undefined if other kinds of file use that name too, and this one lacks the setting. */
export async function presetOfFile(file: NamedText): Promise<Preset | undefined> {
  const preset = presetByContent(file);
  if (!preset?.isBroad) return preset;
  const search = await loadSearch(preset);
  const hasSetting = (other: NamedText): boolean => search(other).flat().length > 0;
  return unlessFault(() => hasSetting(file)) === false && !findOddSpaceError(file, hasSetting) ? undefined : preset;
}

const settingOf = ({ setting, keys }: Lookup): string | undefined => setting ?? keys?.join(' or ');

export async function presetLocator(preset: Preset): Promise<Locator> {
  const search = await loadSearch(preset);
  const lookups = [preset, (preset.isUnderLevel && preset.version) || {}, preset.otherwise ?? {}];
  const settings = [...new Set(lookups.flatMap((lookup) => settingOf(lookup) ?? []))].join(' or ');
  const hint = preset.hint ?? 'Add it, or say where the number is with key, match or marker';
  return {
    structured: true,
    find(file) {
      const single = preset.isBroad ? [...singleLocator.find(file)] : [];
      return single.length ? single : firstLiterals(search(file));
    },
    explainMiss(file) {
      const [other] = search(file).flat();
      if (!other) return { cause: `the ${preset.name} preset found no ${settings}. ${hint}` };
      return {
        cause: `${settings} is ${other.value && `${quoted(other.value)}, which is `}not a number. ${hint}`,
        offset: other.start,
      };
    },
  };
}
