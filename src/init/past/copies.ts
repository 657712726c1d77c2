// The copies of a version in one file, in any spelling.
import type { Span } from '../../core/text/align.ts';
import type { TextFile } from '../../core/text/encoding.ts';
import { placesAt, plainestPlaceAt } from '../places/locate-span.ts';
import { covers, type FoundPlace, isSamePlace, lineAt } from '../places/place.ts';
import { captureFor, derivedFrom, lastRelease, type Spelling, WHOLE } from '../places/spellings.ts';
import type { Choice } from '../proposal.ts';
import type { Listing } from '../tools/tool.ts';
import { type Conduct, conductOf, listReleases, type Transition } from './conduct.ts';
import { type Companions, type Inquiry, MAX_SPANS, writtenIn } from './inquiry.ts';
import type { PastRelease } from './releases.ts';

interface FileInquiry extends Inquiry, Omit<Companions, 'counters'> {
  file: TextFile;
}

/** Such a line says when something happened, and is right as it stands. */
const ABOUT_THE_PAST =
  /(\bsince|deprecated|version(added|changed)|\b(added|new|removed|fixed) in|\bas of)\W+(version\W+)?v?$/i;
/** After this many locators for a span, a narrower one will not help. */
const MAX_TRIES = 4;

const isTaken = (span: Span, { copies }: FileInquiry): boolean => copies.some(({ place }) => covers(place, span));

/** A patch says nothing about a copy of the major number. */
const tellingReleases = (spelling: Spelling, { releases }: Inquiry): PastRelease[] =>
  releases.filter(({ from, to }) => !spelling.isSameFor(from, to));

function conductAsCopy(place: FoundPlace, spelling: Spelling, inquiry: Inquiry): Promise<Conduct> {
  const isMove = ({ release, before, after }: Transition): boolean =>
    after.hits.every(({ value }) => spelling.holds(value, release.to)) &&
    !before.hits.some(({ value }) => spelling.holds(value, release.to));
  return conductOf(place, tellingReleases(spelling, inquiry), inquiry.past, isMove);
}

/** `word` is someone's word for it, which counts unless history contradicts it. */
function choose(place: FoundPlace, { to }: Spelling, { verdict, moves }: Conduct, word?: string): Choice | undefined {
  if (verdict === 'moved')
    return {
      place,
      to,
      hasMoved: true,
      why: `moved with the version to ${listReleases(moves.map(({ release }) => release))}`,
    };
  return word && verdict !== 'stayed' ? { place, to, why: word } : undefined;
}

async function tryPreset(place: FoundPlace, inquiry: FileInquiry): Promise<void> {
  const { version, manifests, claims, copies } = inquiry;
  if (!place.hits.every(({ value }) => WHOLE.holds(value, version))) return;
  const claim = claims.find((one) => one.covers(place.hits[0]));
  const isManifest = manifests.some((manifest) => isSamePlace(manifest, place));
  const word = claim ? `${claim.by} lists it` : isManifest ? 'a manifest that holds the version' : undefined;
  const conduct = await conductAsCopy(place, WHOLE, inquiry);
  // Two manifests do not move together twice by chance, even if one was forgotten before that.
  const isProven = isManifest && conduct.moves.length > 1;
  const choice = choose(place, WHOLE, isProven ? { ...conduct, verdict: 'moved' } : conduct, word);
  if (choice) copies.push(choice);
}

async function trySpan(
  span: Span,
  spelling: Spelling,
  claim: Listing | undefined,
  inquiry: FileInquiry,
): Promise<void> {
  const { file, copies, leftOut } = inquiry;
  const verdicts: Conduct['verdict'][] = [];
  for await (const place of placesAt(file, span, captureFor(span, spelling), claim?.locating)) {
    const lacksGroup = spelling.to?.includes('$1') && !place.locating.match;
    if (lacksGroup || place.hits.some((hit) => isTaken(hit, inquiry))) continue;
    const conduct = await conductAsCopy(place, spelling, inquiry);
    const isListed = claim && place.hits.every((hit) => claim.covers(hit));
    const choice = choose(place, spelling, conduct, isListed ? `${claim.by} lists it` : undefined);
    if (choice) return void copies.push(choice);
    if (verdicts.push(conduct.verdict) === MAX_TRIES) break;
  }
  if (verdicts.includes('mixed'))
    leftOut.push({
      path: file.path,
      why: 'other numbers on its line, such as a date or a checksum, change with the version',
    });
  else if (claim && !verdicts.length)
    leftOut.push({
      path: file.path,
      why: `${claim.by} lists it, but no pattern tells it from the other numbers there`,
    });
}

async function trySpelling(spelling: Spelling, inquiry: FileInquiry): Promise<void> {
  const { file, version, past } = inquiry;
  const claims = inquiry.claims.filter(({ to }) => to === spelling.to);
  const claimOn = (span: Span): Listing | undefined => claims.find((claim) => claim.covers(span));
  const isOfNow = ({ start }: Span): boolean => !ABOUT_THE_PAST.test(file.text.slice(Math.max(0, start - 40), start));
  const spans = (): Span[] => spelling.spansIn(file.text, version).filter((span) => !isTaken(span, inquiry));
  const written = await writtenIn(tellingReleases(spelling, inquiry)[0], file, past, () =>
    spans().filter((span) => isOfNow(span) && !claimOn(span)),
  );
  for (const span of [...(claims.length ? spans().filter(claimOn).slice(0, MAX_SPANS) : []), ...written]) {
    if (!isTaken(span, inquiry)) await trySpan(span, spelling, claimOn(span), inquiry);
  }
}

/** With `MINOR = 4` goes `MAJOR = 1`, though it may never have moved. Without it, 2.0.0 would be written as 1.0.0. */
async function completeParts(inquiry: FileInquiry): Promise<void> {
  const { file, version, copies } = inquiry;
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
      if (isTaken(span, inquiry) || !shapes.includes(shapeOf(span, part))) continue;
      const place = await plainestPlaceAt(file, span, part.capture);
      if (place) copies.push({ place, to: part.to, why: 'the other parts of the version stand beside it' });
    }
  }
}

export async function copiesIn(
  file: TextFile,
  presets: FoundPlace[],
  asked: Inquiry,
): Promise<Omit<Companions, 'counters'>> {
  const claims = asked.claims.filter(({ path }) => path === file.path);
  const inquiry: FileInquiry = { ...asked, claims, file, copies: [], leftOut: [] };
  for (const place of presets) await tryPreset(place, inquiry);
  const versions = [asked.version, ...asked.releases.flatMap(({ from, to }) => [to, from])];
  for (const spelling of [WHOLE, ...lastRelease(versions), ...derivedFrom(asked.version)])
    await trySpelling(spelling, inquiry);
  await completeParts(inquiry);
  return { copies: inquiry.copies, leftOut: inquiry.leftOut };
}
