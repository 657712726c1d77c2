// Finds the copies of a `sync` entry. Since the value is known, this finds more than the entry's locator would alone.

import { unlessFault } from '../basics/errors.ts';
import { linesOf, type NamedText } from '../basics/position.ts';
import { presetByContent, versionHalfOf } from '../ecosystems/index.ts';
import { withOddSpaceErrors } from '../locators/odd-spaces.ts';
import { singleLocator } from '../locators/single.ts';
import type { Hit } from '../locators/types.ts';
import type { SyncPlace } from '../rules/rule.ts';
import { wholeTokens } from '../schemes/in-text.ts';
import type { Dialect, Version } from '../schemes/version.ts';
import { withFields } from '../search/fields.ts';
import { type Search, searchFor, tryLocate } from '../search/index.ts';
import { loadCandidates, presetLocator, presetOfFile } from '../search/preset.ts';
import type { Span } from '../text/align.ts';
import { versionOf } from './original.ts';
import { counterPlaces, versionPlaces, versionTokens, withoutOverlaps } from './places.ts';
import type { CopyHit } from './spell.ts';
import { widened } from './widen.ts';

/** What is known about the value whose copies are searched for. */
export interface Known {
  /** The numbers that the value has had recently, the likeliest first. */
  values: string[];
  dialect?: Dialect;
  /** Whether the value is a counter, such as the build number 1.0.7, and not a version. */
  isCounter?: boolean;
  now: Date;
}

/** Whether a hit is a counter. Under a level, a dotted build number that copies follow stands for the version. */
export const isCounterIn = ({ preset }: Search, hit?: Hit): boolean =>
  Boolean(hit?.field?.rules.isCounter && !preset?.isUnderLevel);

const LEAD_LENGTH = 200;

/** What an entry's copies would hold for these values, without their own prefixes and suffixes. */
export function heldFor({ to }: SyncPlace, { values, now }: Known, match?: Hit['match']): string[] {
  return [
    ...new Set(to ? values.flatMap((value) => unlessFault(() => to.evaluate({ value, match, now })) || []) : values),
  ];
}

const versionsAmong = (held: string[], dialect?: Dialect): Version[] =>
  held.flatMap((value) => versionOf(value, dialect) ?? []);

function tokensIn(text: string, held: string[], dialect?: Dialect): Span[] {
  const others = held.filter((value) => !versionOf(value, dialect)).map((value) => value.replace(/^v(?=\d)/i, ''));
  return withoutOverlaps([
    ...versionTokens(text, versionsAmong(held, dialect)),
    ...others.flatMap((value) => wholeTokens(text, value)),
  ]);
}

/** The search for a copy with no locator: the file's one value, or else every place where the value appears. */
function tokenSearch(held: string[], dialect?: Dialect): Search {
  return {
    kind: 'value',
    find(file) {
      const single = [...singleLocator.find(file)];
      return single.length ? single : tokensIn(file.text, held, dialect);
    },
    explainMiss: () => ({
      cause: `${held[0] ?? 'the value'} is not in this file. Put it back, remove the file from "sync", or say where the copy is with key, match or marker`,
    }),
  };
}

/** Every place of the value on a marked line. */
function* onMarkedLines(
  own: Search,
  marker: string,
  { path, text }: NamedText,
  held: string[],
  dialect?: Dialect,
): Generator<Hit> {
  const versions = versionsAmong(held, dialect);
  for (const { line, start } of linesOf(text)) {
    if (!line.includes(marker)) continue;
    const before = line.slice(0, line.indexOf(marker));
    const places: Span[] = versions.length
      ? versionPlaces(before, versions, versions[0].parts.length)
      : counterPlaces(before, held).filter(({ value }, _, all) => all.length > 1 && held.includes(value));
    for (const hit of places.length ? places : own.find({ path, text: line }))
      yield { start: start + hit.start, value: hit.value };
  }
}

/** Adds an app's dotted build numbers to the search for its version, if they equal that version. */
const withEqualCounters = (version: Search, counter: Search): Search => ({
  ...version,
  find(file) {
    const hits = [...version.find(file)];
    const repeatsVersion = ({ start, value }: Hit): boolean =>
      value.includes('.') && hits.some((hit) => hit.value === value) && hits.every((hit) => hit.start !== start);
    return [...hits, ...[...counter.find(file)].filter(repeatsVersion)].sort((a, b) => a.start - b.start);
  },
});

/**
 * The search by the file's preset. An app or a distribution's package has a version and a counter. The copy is the one
 * that holds the value. If both do or neither does, it is the one of the value's own kind.
 */
async function presetSearch(
  { finder }: SyncPlace,
  name: string,
  held: string[],
  isCounter: boolean,
  file?: NamedText,
): Promise<Search> {
  const text = file && presetByContent({ path: name, text: file.text })?.upstream && file.text;
  const own = await searchFor(finder, name, {}, text);
  const { preset } = own;
  const lookup = preset?.upstream ?? preset?.version;
  if (!preset || !lookup || finder.key) return own;
  const half = { ...versionHalfOf(preset, lookup), ...(preset.upstream && { name: preset.name }) };
  const version = withOddSpaceErrors({ ...(await presetLocator(half)), kind: half.name, preset: half });
  const valuesIn = (search: Search): string[] => (file && tryLocate(search, file)?.map(({ value }) => value)) ?? [];
  const [counters, versions] = [valuesIn(own), valuesIn(version)];
  const [inCounter, inVersion] = [counters, versions].map((values) => values.some((value) => held.includes(value)));
  const candidates = await loadCandidates(lookup);
  const lacksVersion = file && !unlessFault(() => candidates(file).flat().length);
  const hasDottedCounter = counters.some((value) => value.includes('.'));
  const suitsCounter = !held[0]?.includes('.') || (hasDottedCounter && (isCounter || lacksVersion));
  if (inCounter === inVersion ? suitsCounter : inCounter) return own;
  return preset.version ? withEqualCounters(version, own) : version;
}

/** The search for an entry's copies in one file. `file` is its current text, which decides what kind of file it is. */
export async function copySearch(place: SyncPlace, name: string, known: Known, file?: NamedText): Promise<Search> {
  const { match, marker, key, preset } = place.finder;
  const [held, dialect] = [heldFor(place, known), place.to ? undefined : known.dialect];
  // A `to` that is not made from the version's parts, such as a date, gives a build number.
  const isCounter = Boolean(known.isCounter || (place.to && !place.to.variables?.has('major')));
  const own = { ...(await presetSearch(place, name, held, isCounter, file)), writesGivenValue: !place.to };
  const isBroad = own.preset?.isBroad && !key && !preset && file && !(await presetOfFile({ ...file, path: name }));
  const withLead = async (search: Search, find: Search['find']): Promise<Search> =>
    withFields(
      {
        ...search,
        find: (other) =>
          [...find(other)].map(
            (hit): CopyHit => ({ ...hit, lead: other.text.slice(Math.max(0, hit.start - LEAD_LENGTH), hit.start) }),
          ),
      },
      name,
    );
  if (own.kind === 'value' || isBroad) {
    const tokens = tokenSearch(held, dialect);
    return withLead({ ...tokens, writesGivenValue: own.writesGivenValue }, tokens.find);
  }
  if (marker) return withLead(own, (other) => onMarkedLines(own, marker, other, held, dialect));
  const versions = place.to && !place.to.variables?.has('n') ? [] : versionsAmong(held, dialect);
  // A value that the pattern would no longer find must not be written.
  if (match) return withLead({ ...own, structured: true }, (other) => widened(own, other, versions));
  return own;
}
