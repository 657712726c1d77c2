// Which of the values in the project have a history of releases, and which of those is the project's own version.
import type { TextFile } from '../../core/text/encoding.ts';
import type { ProjectFiles } from '../files.ts';
import type { Manifest } from '../manifests.ts';
import { isChangelog } from '../paths.ts';
import { type FoundPlace, fewOfEachValue, isCounter, isSamePlace } from '../places/place.ts';
import { isSameVersion, normalVersion } from '../places/spellings.ts';
import { findDeclarations, ownVersionScore } from './declarations.ts';
import { RELEASES_CHECKED } from './moves.ts';
import type { Past } from './past.ts';
import { isOneStep, type PastRelease, releasesOf } from './releases.ts';
import { isPlainTag, tagRankOf } from './tags.ts';

/** A place, and the releases that it went through. */
export interface VersionHistory {
  place: FoundPlace;
  releases: PastRelease[];
  /** How many tags are newer than the latest tag that names one of its versions. Undefined if it is not tagged. */
  tagRank?: number;
  /** Whether it has tags with a name before the version, such as `chart-1.0.0`. */
  hasOwnTags: boolean;
  /** It goes up in everyday commits, as a replay has shown. */
  isEveryday?: boolean;
}

export const RELEASES_TRACED = 8;
const MANIFESTS_TRACED = 24;

const ABOUT_DEPENDENCIES =
  /\bdeps?\b|dependenc|upgrade|^\W*(?:\w+\W+)?(?:bump|update) (?!version|to\b|v?\d)\S+ (?:from|to)\b/i;

function announces(subject: string, { to }: PastRelease): boolean {
  if (/\b(release|(bump|updat)(e|ed|ing)? (the )?version|version bump)\b/i.test(subject)) return true;
  return /^\W*((prepare|for|bump|to|version|chore)\W+)*v?\d/i.test(subject) && subject.includes(to.replace(/^v/, ''));
}

function changelogHeadings(files: ProjectFiles): (string | undefined)[] {
  const text = files.likeliest().find(({ path }) => isChangelog(path))?.text ?? '';
  return [...text.matchAll(/^[^\w\r\n]*(?:version |v)?(\d+\.\d[\w.-]*)/gim)].map(([, version]) =>
    normalVersion(version),
  );
}

const ownScoreOf = ({ path, hits }: FoundPlace, files: ProjectFiles): number =>
  ownVersionScore(files.read(path) as TextFile, hits[0], files.name);

/**
 * Whether a value outside the manifests is the project's version. A dependency's has a history too, so it takes two
 * signs.
 */
async function isOwnVersion(
  { place, releases, tagRank }: VersionHistory,
  files: ProjectFiles,
  past: Past,
  isAlone: boolean,
): Promise<boolean> {
  const last = releases.slice(0, RELEASES_CHECKED);
  const subjects = await Promise.all(last.map(({ commit }) => past.subjectOf(commit)));
  const [own, isAnnounced] = [ownScoreOf(place, files), subjects.every((subject, at) => announces(subject, last[at]))];
  // A single move may match a tag by chance.
  if (last.length < 2 && own < 1 && !isAnnounced) return false;
  const headings = changelogHeadings(files);
  const signs = [
    own,
    tagRank === undefined ? -2 * Number(past.tags.some(isPlainTag)) : tagRank < 3 ? 3 : 0,
    subjects.some((subject) => ABOUT_DEPENDENCIES.test(subject)) ? -2 : 2 * Number(isAnnounced),
    2 * Number(last.every(({ to }) => headings.includes(normalVersion(to)))),
    Number(last.length > 1 && last.every(isOneStep)),
    Number(isAlone),
  ];
  return signs.reduce((sum, sign) => sum + sign) >= 2;
}

/** Whether another tool's record of the version is out of date, because later releases were made without that tool. */
function isOutdated({ place, releases, tagRank }: VersionHistory, histories: VersionHistory[]): boolean {
  const wentOn = (other: VersionHistory): boolean =>
    other.releases.some(({ from }) => isSameVersion(from, place.value)) || (other.tagRank === 0 && tagRank !== 0);
  return histories.some(
    (other) =>
      !isSameVersion(other.place.value, place.value) &&
      other.releases[0]?.age < (releases[0]?.age ?? Infinity) &&
      wentOn(other),
  );
}

function inOrder(histories: VersionHistory[], sure: FoundPlace[], first?: FoundPlace): VersionHistory[] {
  /** Whether another version has had five releases since this one last moved. */
  const isDormant = ({ releases }: VersionHistory): boolean =>
    histories.some(
      (other) => !isCounter(other.place) && other.releases.length > 4 && other.releases[4].age < releases[0]?.age,
    );
  const keysOf = (history: VersionHistory): number[] => [
    Number(history.place !== first),
    Number(isCounter(history.place)),
    history.tagRank ?? Number.MAX_SAFE_INTEGER,
    Number(!history.releases.length),
    Number(isDormant(history)),
    Number(!sure.includes(history.place)),
  ];
  return histories.toSorted(
    (a, b) =>
      keysOf(a)
        .map((key, at) => key - keysOf(b)[at])
        .find(Boolean) ?? 0,
  );
}

/**
 * The values that have moved, the likeliest to be the project's own version first. `first` is where another tool keeps
 * it.
 */
export async function findVersionHistories(
  files: ProjectFiles,
  manifests: Manifest[],
  past: Past,
  first?: FoundPlace,
): Promise<VersionHistory[]> {
  const known: FoundPlace[] = [...(first ? [first] : []), ...fewOfEachValue(manifests).slice(0, MANIFESTS_TRACED)];
  const sure: FoundPlace[] = manifests.filter(({ isGuess }) => !isGuess);
  const declared = past.commits.length > 1 ? await findDeclarations(files, [...known, ...manifests], past.tags) : [];
  // Where the whole project is tagged, a package's tags do not compete with those.
  const [plain, prefixed] = [past.tags.filter(isPlainTag), past.tags.filter((tag) => !isPlainTag(tag))];
  const tags = past.tags.slice(0, 30).some(isPlainTag) ? [...plain, ...prefixed] : past.tags;
  const trusted = sure.length || plain.length ? sure : known;
  const traced = await Promise.all(
    [...known, ...declared].map(async (place) => {
      const releases = await releasesOf(place, past, RELEASES_TRACED);
      const [tagRank, ownRank] = [tags, prefixed].map((some) => tagRankOf(place.value, releases, some));
      const history = { place, releases, tagRank, hasOwnTags: ownRank !== undefined };
      // A manifest may be younger than the last release, and still hold the newest tag's version.
      if (!releases.length) return place === first || (tagRank === 0 && sure.includes(place)) ? [history] : [];
      return place === first || trusted.includes(place) || (await isOwnVersion(history, files, past, !sure.length))
        ? [history]
        : [];
    }),
  );
  const all = traced.flat().some(({ place, releases }) => place === first || releases.length) ? traced.flat() : [];
  return inOrder(
    all.filter(
      (history) =>
        history.place !== first || sure.some((place) => isSamePlace(place, history.place)) || !isOutdated(history, all),
    ),
    sure,
    first,
  );
}
