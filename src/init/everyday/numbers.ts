// Of the numbers that went up in the last commits, finds those that may be the project's own.

import { groupBy } from '../../core/basics/remember.ts';
import { spansOf } from '../../core/locators/types.ts';
import { nameOf } from '../../core/paths/glob.ts';
import type { Span } from '../../core/text/align.ts';
import type { TextFile } from '../../core/text/encoding.ts';
import type { ProjectFiles } from '../files.ts';
import { isManifestName, isPlaceholder } from '../manifests.ts';
import { fetchesOthers, isRequirement, ownVersionScore } from '../past/declarations.ts';
import { isOneStep } from '../past/releases.ts';
import { extensionOf, isServiceWorker, mayHoldOwnNumber } from '../paths.ts';
import { keyAt } from '../places/key-at.ts';
import { placesAt } from '../places/locate-span.ts';
import { covers, type FoundPlace, isCounter, isSamePlace, lineAt, overlaps, presetPlaces } from '../places/place.ts';
import { WHOLE } from '../places/spellings.ts';
import type { Proposal } from '../proposal.ts';
import { type NumberChange, numbersIn, numbersOn, type RecentHistory } from './raises.ts';

export interface RaisedNumber {
  place: FoundPlace;
  /** A preset finds it, or its name suggests that it is the project's own. Any other number needs more evidence. */
  looksOwn: boolean;
}

/** Numbers are grouped by file type and label. This many groups are tried, the most often raised first. */
const MAX_GROUPS = 16;
const MAX_FILES_OF_A_GROUP = 4;
export const RAISES_CHECKED = 10;

const CACHE_NAME = /(cache|asset|static|sw|shell)s?[_.-]?(name|key|id|ver|rev|bust)|\bcache\W*=/i;
const BUILD_NAME = /version[_.-]?code|build[_ .-]?(n(um(ber)?|o)\b|code|id\b)/i;
export const COUNTER_NAME = new RegExp(`${BUILD_NAME.source}|${CACHE_NAME.source}`, 'i');
const LIKELY_COUNTER_NAME = /\b(build|rev(ision)?|release|serial|epoch|number)\W*$|(ver(sion)?|rel)\W*$|[-_.'"]v$/i;
const OWN_VERSION_NAME = /(\b|_)(mod|addon|firmware|fw|ext(ension)?|module|game|site)[_.-]?version\W*$/i;
export const OWN_VERSION_KEY = /^((addon|info|meta(data)?|package|plugin|project|extension|module)\.)?@?version$/i;
/** Such a number stands for a format or a platform, and a needless bump would do harm. */
const COMPATIBILITY_NAME = /schema|database|\bdb|migration|protocol|format|[^a-z](api|abi|sdk)|\b(min|max|target)/i;
const CHECKSUM = /\b[\da-f]{32,}\b|sha\d+-[\w+/]{40}/i;
export const REFERENCE = /(\?|&|&amp;)(v|ver|version|rev)=$/;

export const isMostly = <T>(items: T[], test: (item: T) => boolean): boolean =>
  items.filter(test).length * 2 > items.length;

/** Whether a number goes up in small or regular steps. One that a tool or another project sets jumps by any amount. */
function hasUsualSteps(raises: NumberChange[]): boolean {
  const stepOf = ({ from, to }: NumberChange): number => Number(to) - Number(from);
  const isDate = ({ to }: NumberChange): boolean => /^(20\d{6,12}|1\d{9}|1\d{12})$/.test(to);
  if (raises[0].to.includes('.')) return isMostly(raises, isOneStep);
  return (
    raises.every((one) => stepOf(one) === stepOf(raises[0])) ||
    isMostly(raises, (one) => stepOf(one) <= 2 || isDate(one))
  );
}

export function labelsOf({ path, hits }: FoundPlace, files: ProjectFiles): string[] {
  const text = files.read(path)?.text ?? '';
  return hits.flatMap(spansOf).flatMap((span) => {
    const line = lineAt(text, span.start);
    const inHit = numbersOn(line.value).filter(({ start, value }) =>
      overlaps({ start: line.start + start, value }, span),
    );
    return inHit.map(({ label }) => label);
  });
}

/** Whether a number names a cache. It stands for the files in that cache, so its own file is never its only trigger. */
export const namesCache = (place: FoundPlace, files: ProjectFiles): boolean =>
  isServiceWorker(place.path) || labelsOf(place, files).some((label) => CACHE_NAME.test(label));

/** Filters changes down to those of one place's number. */
export function changesAt(place: FoundPlace, changes: NumberChange[], files: ProjectFiles): NumberChange[] {
  const inFile = changes.filter(({ path }) => path === place.path);
  const labels = inFile.length ? labelsOf(place, files) : [];
  return inFile.filter(({ label }) => labels.includes(label));
}

/** Where the number of a past change stands today: once, or several times with one value. */
export function spansOfChange({ label, to }: NumberChange, { text }: TextFile): Span[] {
  const word = label.match(/[a-z]+/gi)?.at(-1) ?? '';
  const spans = numbersIn(text, word).filter((number) => number.label === label);
  const same = spans.filter(({ value }) => value === to);
  return same.length || spans.length > 1 ? same : spans;
}

/** The simplest place that covers all the spans, or else one that covers the first span. */
export async function placeOfSpans(file: TextFile, spans: Span[]): Promise<FoundPlace | undefined> {
  let plainest: FoundPlace | undefined;
  for await (const place of placesAt(
    file,
    spans[0],
    spans[0].value.includes('.') ? WHOLE.capture : String.raw`(\d+)`,
  )) {
    if (spans.every((span) => covers(place, span))) return place;
    plainest ??= place;
  }
  return plainest;
}

async function ownNumberIn(
  file: TextFile,
  raises: NumberChange[],
  files: ProjectFiles,
  recent: RecentHistory,
): Promise<RaisedNumber | undefined> {
  const own = raises.filter(({ path }) => path === file.path);
  const spans = spansOfChange(own[0], file);
  const [span] = spans;
  if (!span) return undefined;
  const presets = await presetPlaces(file);
  const preset = presets.find((place) => covers(place, span));
  const isOwnFile = /version|build|rev/i.test(nameOf(file.path)) && !/^\.\w+-version$/.test(nameOf(file.path));
  if (preset) return { place: preset, looksOwn: preset.search.kind !== 'value' || isOwnFile };

  const { label } = raises[0];
  const isVersion = span.value.includes('.');
  const isNamed = isVersion
    ? ownVersionScore(file, span, files.name) > 0 ||
      OWN_VERSION_NAME.test(label) ||
      OWN_VERSION_KEY.test((await keyAt(file, span)) ?? '')
    : LIKELY_COUNTER_NAME.test(label) && hasUsualSteps(raises);
  const looksOwn = COUNTER_NAME.test(label) || (isNamed && !COMPATIBILITY_NAME.test(`${nameOf(file.path)} ${label}`));
  // A version that changes together with a checksum is that of a download.
  const isDownloaded = ({ commit, path }: NumberChange): boolean =>
    recent.editOf(commit, path)?.addedLines.some((line) => CHECKSUM.test(line)) ?? false;
  // Other versions in a manifest or a package recipe belong to its dependencies, or to the program that it packages.
  const isBesideOwn =
    presets.some((place) => place.search.restart) || (presets.length > 0 && isManifestName(file.path));
  const isInstalled = isMostly(own.slice(0, RAISES_CHECKED), isDownloaded) || (fetchesOthers(file.path) && !looksOwn);
  const isForeign = isRequirement(label) || /upstream/i.test(label) || (isVersion && (isBesideOwn || isInstalled));
  if (isForeign || !(looksOwn || hasUsualSteps(raises))) return undefined;
  // A counter may be repeated under one name. Equal versions there are more likely those of other packages.
  const place = await placeOfSpans(file, isVersion ? [span] : spans);
  return place && { place, looksOwn };
}

/** The numbers that went up and may be the project's own. Cache-busters are left to cache-busters.ts. */
export async function findRaisedNumbers(files: ProjectFiles, recent: RecentHistory): Promise<RaisedNumber[]> {
  const raises = recent.raised.filter(({ path, label }) => mayHoldOwnNumber(path) && !REFERENCE.test(label));
  const commitCount = (changes: NumberChange[]): number => new Set(changes.map(({ commit }) => commit)).size;
  const isNamed = ({ label }: NumberChange): boolean => COUNTER_NAME.test(label) || LIKELY_COUNTER_NAME.test(label);
  const weightOf = (group: NumberChange[]): number => commitCount(group) * (isNamed(group[0]) ? 1.5 : 1);
  const groups = [...groupBy(raises, ({ path, label }) => `${extensionOf(path)} ${label}`).values()]
    .filter((group) => weightOf(group) >= 3 && (isNamed(group[0]) || hasUsualSteps(group)))
    .sort((a, b) => weightOf(b) - weightOf(a))
    .slice(0, MAX_GROUPS);
  const found = groups.flatMap((group) =>
    [...groupBy(group, ({ path }) => path)]
      .sort(([, a], [, b]) => b.length - a.length)
      .flatMap(([path]) => files.read(path) ?? [])
      .slice(0, MAX_FILES_OF_A_GROUP)
      .map((file) => ownNumberIn(file, group, files, recent)),
  );
  const numbers = (await Promise.all(found)).flatMap((number) =>
    number && !isPlaceholder(number.place) ? number : [],
  );
  return numbers.filter(({ place }, at) => numbers.findIndex((other) => isSamePlace(other.place, place)) === at);
}

/** For a counter that fell to 0 or 1 whenever a version in its file changed: that first value, and that version. */
export async function findRestart(
  { homes }: Proposal,
  files: ProjectFiles,
  recent: RecentHistory,
): Promise<Proposal['restart']> {
  const falls = homes
    .filter((place) => isCounter(place) && !place.search.restart)
    .flatMap((place) => changesAt(place, recent.lowered, files));
  for (const { commit, path, to } of falls.filter((fall) => /^[01]$/.test(fall.to))) {
    const [file, version] = [files.read(path), recent.editOf(commit, path)?.raised.find((one) => one.to.includes('.'))];
    const span = file && version && spansOfChange(version, file)[0];
    const place = span && (await placeOfSpans(file, [span]));
    if (place) return { at: Number(to), ...place.locating };
  }
  return undefined;
}
