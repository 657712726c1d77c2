// Finds the copies of a version in one file, in any of the forms that spellings.ts lists.
import type { Span } from '../../core/text/align.ts';
import type { TextFile } from '../../core/text/encoding.ts';
import { placesAt, plainestPlaceAt } from '../places/locate-span.ts';
import { covers, type FoundPlace, isSamePlace, lineAt, overlaps } from '../places/place.ts';
import { captureFor, derivedFrom, lastRelease, type Spelling, WHOLE } from '../places/spellings.ts';
import type { ChosenPlace } from '../proposal.ts';
import type { ListedCopy } from '../tools/tool.ts';
import { type CopySearch, MAX_SPANS, type VersionPlaces, writtenIn } from './copy-search.ts';
import { likeliestSpans } from './listed-spans.ts';
import { listReleases, type Move, type MoveRecord, recordMoves } from './moves.ts';
import type { PastRelease } from './releases.ts';

interface FileSearch extends CopySearch, Omit<VersionPlaces, 'counters'> {
  file: TextFile;
  presets: FoundPlace[];
}

/** Matches text such as "since 1.2.0". It says when something happened, so its version must not be updated. */
const ABOUT_THE_PAST =
  /(\bsince|deprecated|version(added|changed)|\b(added|new|removed|fixed) in|\bas of)\W+(version\W+)?v?$/i;
/** After this many locators for a span, a narrower one will not help. */
const MAX_TRIES = 4;

const isTaken = (span: Span, { copies }: FileSearch): boolean => copies.some(({ place }) => covers(place, span));

/** The releases that change a spelling. A patch release, for example, says nothing about a copy of the major number. */
const releasesThatChange = (spelling: Spelling, { releases }: CopySearch): PastRelease[] =>
  releases.filter(({ from, to }) => !spelling.isSameFor(from, to));

function movesAsCopy(place: FoundPlace, spelling: Spelling, search: CopySearch): Promise<MoveRecord> {
  const isMove = ({ release, before, after }: Move): boolean =>
    after.hits.every(({ value }) => spelling.holds(value, release.to)) &&
    !before.hits.some(({ value }) => spelling.holds(value, release.to));
  return recordMoves(place, releasesThatChange(spelling, search), search, isMove);
}

/**
 * Decides whether a place is a copy. `reason` is evidence from outside the history, which counts unless that disagrees.
 */
function choose(
  place: FoundPlace,
  { to }: Spelling,
  { behaviour, moves }: MoveRecord,
  reason?: string,
): ChosenPlace | undefined {
  if (behaviour === 'moved')
    return {
      place,
      to,
      hasMoved: true,
      why: `it changed with the version to ${listReleases(moves.map(({ release }) => release))}`,
    };
  return reason && behaviour !== 'stayed' ? { place, to, why: reason } : undefined;
}

async function tryPreset(place: FoundPlace, search: FileSearch): Promise<void> {
  const { version, manifests, listed, copies } = search;
  if (!place.hits.every(({ value }) => WHOLE.holds(value, version))) return;
  const entry = listed.find((one) => one.covers(place.hits[0]));
  const isManifest = manifests.some((manifest) => isSamePlace(manifest, place));
  const reason = entry ? `${entry.by} lists it` : isManifest ? 'a manifest that holds the version' : undefined;
  const record = await movesAsCopy(place, WHOLE, search);
  const choice = choose(place, WHOLE, record, reason);
  if (choice) copies.push(choice);
}

async function trySpan(
  span: Span,
  spelling: Spelling,
  entry: ListedCopy | undefined,
  search: FileSearch,
): Promise<void> {
  const { file, copies, leftOut } = search;
  const behaviours: MoveRecord['behaviour'][] = [];
  for await (const place of placesAt(file, span, captureFor(span, spelling), entry?.locating)) {
    const lacksGroup = spelling.to?.includes('$1') && !place.locating.match;
    if (lacksGroup || place.hits.some((hit) => isTaken(hit, search))) continue;
    const record = await movesAsCopy(place, spelling, search);
    const isListed = entry && place.hits.every((hit) => entry.covers(hit));
    const choice = choose(place, spelling, record, isListed ? `${entry.by} lists it` : undefined);
    if (choice) return void copies.push(choice);
    if (behaviours.push(record.behaviour) === MAX_TRIES) break;
  }
  if (behaviours.includes('mixed'))
    leftOut.push({
      path: file.path,
      why: 'other numbers on its line, such as a date or a checksum, change with the version',
    });
  else if (entry && !behaviours.length)
    leftOut.push({
      path: file.path,
      why: `${entry.by} lists it, but no pattern can distinguish it from the other numbers there`,
    });
}

async function trySpelling(spelling: Spelling, search: FileSearch): Promise<void> {
  const { file, version, past } = search;
  const listed = search.listed.filter(({ to }) => to === spelling.to);
  const loose = listed.filter(({ isExact }) => !isExact);
  const covered = loose.length ? spelling.spansIn(file.text, version).slice(0, MAX_SPANS) : [];
  const likeliest = await likeliestSpans(
    file,
    covered.filter((span) => loose.some((entry) => entry.covers(span))),
    search.presets,
    search.projectNames,
  );
  const isMeant = (span: Span): boolean => isAboutPresent(span) && likeliest.some((one) => overlaps(one, span));
  const entries = listed.map((entry) => ({
    ...entry,
    covers: (span: Span) => entry.covers(span) && (entry.isExact || isMeant(span)),
  }));
  const listedAt = (span: Span): ListedCopy | undefined => entries.find((entry) => entry.covers(span));
  const isAboutPresent = ({ start }: Span): boolean =>
    !ABOUT_THE_PAST.test(file.text.slice(Math.max(0, start - 40), start));
  const spans = (): Span[] => spelling.spansIn(file.text, version).filter((span) => !isTaken(span, search));
  const unlisted = (): Span[] => spans().filter((span) => isAboutPresent(span) && !listedAt(span));
  const [last, previous] = releasesThatChange(spelling, search);
  // The last release may have forgotten a copy.
  const written = [
    ...(await writtenIn(last, file, past, unlisted)),
    ...(await writtenIn(previous, file, past, unlisted)),
  ].filter((span, at, all) => all.findIndex(({ start }) => start === span.start) === at);
  for (const span of [...(listed.length ? spans().filter(listedAt).slice(0, MAX_SPANS) : []), ...written]) {
    if (!isTaken(span, search)) await trySpan(span, spelling, listedAt(span), search);
  }
}

/** If `MINOR = 4` is a copy, adds `MAJOR = 1` even if it never changed. Otherwise 2.0.0 would be written as 1.0.0. */
async function completeParts(search: FileSearch): Promise<void> {
  const { file, version, copies } = search;
  const parts = derivedFrom(version).filter(({ partName }) => partName);
  const shapeOf = ({ start }: Span, { partName }: Spelling): string =>
    lineAt(file.text, start)
      .value.replace(new RegExp(partName ?? '', 'gi'), '')
      .replace(/(\/\/|\/\*|\s#).*|[\d\s,;]+/g, '');
  const shapes = parts.flatMap((part) =>
    copies.filter(({ to }) => to === part.to).map(({ place }) => shapeOf(place.hits[0], part)),
  );
  for (const part of shapes.length ? parts : []) {
    for (const span of part.spansIn(file.text, version)) {
      if (isTaken(span, search) || !shapes.includes(shapeOf(span, part))) continue;
      const place = await plainestPlaceAt(file, span, part.capture);
      if (place) copies.push({ place, to: part.to, why: 'the other parts of the version are beside it' });
    }
  }
}

export async function copiesIn(
  file: TextFile,
  presets: FoundPlace[],
  asked: CopySearch,
): Promise<Omit<VersionPlaces, 'counters'>> {
  const listed = asked.listed.filter(({ path }) => path === file.path);
  const search: FileSearch = { ...asked, listed, file, presets, copies: [], leftOut: [] };
  for (const place of presets) await tryPreset(place, search);
  const versions = [asked.version, ...asked.releases.flatMap(({ from, to }) => [to, from])];
  for (const spelling of [WHOLE, ...lastRelease(versions), ...derivedFrom(asked.version)])
    await trySpelling(spelling, search);
  await completeParts(search);
  return { copies: search.copies, leftOut: search.leftOut };
}
