// Finds the copies of a `sync` entry. Since the value is known, this finds more than the entry's locator would alone.

import { unlessFault } from '../basics/errors.ts';
import { linesOf, type NamedText } from '../basics/position.ts';
import { singleLocator } from '../locators/single.ts';
import type { Hit } from '../locators/types.ts';
import type { SyncPlace } from '../rules/rule.ts';
import { wholeTokens } from '../schemes/in-text.ts';
import type { Dialect, Version } from '../schemes/version.ts';
import { withFields } from '../search/fields.ts';
import { type Search, searchFor, tryLocate } from '../search/index.ts';
import { presetOfFile } from '../search/preset.ts';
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
  now: Date;
}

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

/** The search by the file's preset. An app's preset finds its counter, but a copy of a version goes to its version. */
async function presetSearch(place: SyncPlace, name: string, [value = '']: string[], file?: NamedText): Promise<Search> {
  const own = await searchFor(place.finder, name);
  const holdsVersion = file && tryLocate(own, file)?.some((hit) => hit.value.includes('.'));
  return own.preset?.version && !holdsVersion ? searchFor(place.finder, name, { value }) : own;
}

/** The search for an entry's copies in one file. `file` is its current text, which decides what kind of file it is. */
export async function copySearch(place: SyncPlace, name: string, known: Known, file?: NamedText): Promise<Search> {
  const { match, marker, key, preset } = place.finder;
  const [held, dialect] = [heldFor(place, known), place.to ? undefined : known.dialect];
  const own = { ...(await presetSearch(place, name, held, file)), writesGivenValue: !place.to };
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
