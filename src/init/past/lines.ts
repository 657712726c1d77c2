// Which of the values in the project have a history of releases, and which of those is the project's own version.
import { nameOf } from '../../core/glob.ts';
import { parseVersion } from '../../core/schemes/version.ts';
import type { Span } from '../../core/text/align.ts';
import type { TextFile } from '../../core/text/encoding.ts';
import type { ProjectFiles } from '../files.ts';
import type { Manifest } from '../manifests.ts';
import { depthOf, isAside, isChangelog } from '../paths.ts';
import { plainestPlaceAt } from '../places/locate-span.ts';
import { covers, isCounter, isSamePlace, lineAt, type Place, presetPlaces } from '../places/place.ts';
import { captureFor, essenceOf, partsOf, versionsIn, WHOLE } from '../places/spellings.ts';
import type { Past } from './past.ts';
import { type Release, releasesOf } from './releases.ts';

/** A place, and the releases that it went through. */
export interface Line {
  place: Place;
  releases: Release[];
  /** The place among the tags, newest first, of the latest that names one of its values. */
  tagRank?: number;
  /** Its values are in tags with a name before them, as a package's are. */
  hasOwnTags: boolean;
}

const RELEASES_TRACED = 8;
const TRACED = { manifests: 24, others: 10, ofOneValue: 3, inOneFile: 40 };

const DECLARATION = /(?<name>[\w.-]*version\w*)\W{1,12}(?:\w+\W{1,6})?v?$/i;
const OWN_NAME =
  /^[\W_]*(app|application|lib|library|current|package|pkg|project|product|release|script|prog|program)?[\W_]*version(_?(name|string|str|number|info|prefix))?_*$/i;
const FETCHES_OTHERS = /dockerfile|download|fetch|(get|setup|install|build|update)[-_]\w/i;
const REQUIREMENT = /[=~><]=\s*v?$|[~^@]v?$|\b(uses|FROM|rev|image|requires?)\b|:\/\/|[\w.-]+:[\w.-]+:$/;
const ABOUT_DEPENDENCIES =
  /\bdeps?\b|dependenc|upgrade|^\W*(?:\w+\W+)?(?:bump|update) (?!version|to\b|v?\d)\S+ (?:from|to)\b/i;

export const versionOfTag = (tag: string): string | undefined => essenceOf(/\d+(?:\.\d+)+\S*$/.exec(tag)?.[0] ?? '');
export const isPlainTag = (tag: string): boolean => /^v?\d+\.\d/i.test(tag);

const textBefore = (file: TextFile, { start }: Span): string =>
  lineAt(file.text.slice(Math.max(0, start - 200), start), Math.min(start, 200)).value;

/** How much a line reads like the declaration of the project's own version: from -2 to 1. */
function looksOwn(file: TextFile, span: Span, project: string): number {
  const before = textBefore(file, span);
  const bare = (text: string): string => text.toLowerCase().replace(/[^a-z\d]/g, '');
  const name = DECLARATION.exec(before)?.groups?.name;
  if (/^\s/.test(before) && /\.(ya?ml|xml|toml)$/.test(file.path)) return -1;
  if (name) return OWN_NAME.test(name) || bare(name).includes(bare(project)) ? 1 : -1;
  if (file.text.trim().replace(/^v/, '') === span.value)
    return /version/i.test(nameOf(file.path).replace(/^\.\w+-version/, '')) ? 1 : -2;
  return REQUIREMENT.test(before) ? -2 : 0;
}

function atMostOfOneValue<T extends { value: string }>(items: T[]): T[] {
  const counts = new Map<string, number>();
  return items.filter(
    ({ value }) => counts.set(value, (counts.get(value) ?? 0) + 1) && (counts.get(value) ?? 0) <= TRACED.ofOneValue,
  );
}

/** Outside the manifests: what is named like a version, or equals a recent tag. */
async function otherPlaces(files: ProjectFiles, manifests: Place[], past: Past): Promise<Place[]> {
  const recent = past.tags.slice(0, 3).map(versionOfTag);
  const spans = files
    .likeliest()
    .filter(({ path }) => !isAside(path) && !isChangelog(path))
    .flatMap((file) =>
      versionsIn(file.text.slice(0, 50_000))
        .slice(0, TRACED.inOneFile)
        .flatMap((span) => {
          const own = looksOwn(file, span, files.name);
          const isTagged = recent.includes(essenceOf(span.value) ?? '');
          const isKnown = manifests.some((manifest) => manifest.path === file.path && covers(manifest, span));
          if (isKnown || (own < 1 && !isTagged && (own < 0 || partsOf(span.value).length < 3))) return [];
          const isProse = /\.(md|rst|html?|adoc)$/i.test(file.path);
          return { file, ...span, rank: own * 2 + (isTagged ? 5 : 0) - Number(isProse) - depthOf(file.path) / 10 };
        }),
    )
    .sort((a, b) => b.rank - a.rank);
  const places = await Promise.all(
    atMostOfOneValue(spans)
      .slice(0, TRACED.others)
      .map(
        async ({ file, ...span }) =>
          (await presetPlaces(file)).find((place) => covers(place, span)) ??
          plainestPlaceAt(file, span, captureFor(span, WHOLE)),
      ),
  );
  return places.flatMap((place) => place ?? []);
}

function tagRankOf({ value }: Place, releases: Release[], tags: string[]): number | undefined {
  const named = tags.map(versionOfTag);
  const values = [...new Set([value, ...releases.slice(0, 4).flatMap(({ from, to }) => [to, from])])];
  // A version under development is never tagged.
  const finals = values.filter((one) => essenceOf(one)?.endsWith(' ') || named.includes(essenceOf(one) ?? ''));
  const ranks = finals.map((one) => named.indexOf(essenceOf(one) ?? '')).filter((rank) => rank >= 0);
  return ranks.length * 2 > finals.length || ranks.length > 2 ? Math.min(...ranks) : undefined;
}

/** One more in one part, and zeros after it. */
function isOneStep({ from, to }: Release): boolean {
  const [old, now] = [partsOf(from), partsOf(to)];
  const at = now.findIndex((part, index) => part !== (old[index] ?? 0));
  return at < 0
    ? Boolean(parseVersion(from))
    : now[at] === (old[at] ?? 0) + 1 && now.slice(at + 1).every((part) => !part);
}

/** A dependency's version has a history too. So a value outside the manifests needs two more signs in its favour. */
async function isOwnVersion(
  { place, releases, tagRank }: Line,
  files: ProjectFiles,
  past: Past,
  isAlone: boolean,
): Promise<boolean> {
  const last = releases.slice(0, 3);
  const subjects = await Promise.all(last.map(({ commit }) => past.subjectOf(commit)));
  const announces = (subject: string, at: number): boolean =>
    /\b(release|bump(ed)? (the )?version|version bump)\b/i.test(subject) ||
    (/^\W*((prepare|for|bump|to|version|chore)\W+)*v?\d/i.test(subject) &&
      subject.includes(last[at].to.replace(/^v/, '')));
  const log = files.likeliest().find(({ path }) => isChangelog(path))?.text ?? '';
  const headings = [...log.matchAll(/^\W*(?:version |v)?(\d+\.\d[\w.-]*)/gim)].map(([, version]) => essenceOf(version));
  const signs = [
    looksOwn(files.read(place.path) as TextFile, place.hits[0], files.name),
    tagRank !== undefined ? (tagRank < 5 ? 3 : 1) : past.tags.some(isPlainTag) ? -2 : 0,
    subjects.some((subject) => ABOUT_DEPENDENCIES.test(subject)) ? -2 : subjects.every(announces) ? 2 : 0,
    last.every(({ to }) => headings.includes(essenceOf(to))) ? 2 : 0,
    Number(last.length > 1 && last.every(isOneStep)),
    Number(isAlone),
    -Number(FETCHES_OTHERS.test(nameOf(place.path))),
  ];
  return signs.reduce((sum, sign) => sum + sign) >= 2;
}

/** The values that have moved, the likeliest to be the project's own version first. `first` goes before all. */
export async function findLines(
  files: ProjectFiles,
  manifests: Manifest[],
  past: Past,
  first?: Place,
): Promise<Line[]> {
  const known = [...(first ? [first] : []), ...atMostOfOneValue(manifests).slice(0, TRACED.manifests)];
  const places = [
    ...known,
    ...(past.commits.length > 1 ? await otherPlaces(files, [...known, ...manifests], past) : []),
  ];
  // Where the whole project is tagged, a part's tags (chart-1.0.0) do not compete with those.
  const [plain, prefixed] = [past.tags.filter(isPlainTag), past.tags.filter((tag) => !isPlainTag(tag))];
  const tags = past.tags.slice(0, 30).some(isPlainTag) ? [...plain, ...prefixed] : past.tags;
  const isSure = (place: Place): boolean =>
    place === first || manifests.some((one) => !one.isGuess && isSamePlace(one, place));
  const isAlone = !manifests.some(({ isGuess }) => !isGuess);
  const traced = await Promise.all(
    places.map(async (place) => {
      const releases = await releasesOf(place, past, RELEASES_TRACED);
      const line = {
        place,
        releases,
        tagRank: tagRankOf(place, releases, tags),
        hasOwnTags: tagRankOf(place, releases, prefixed) !== undefined,
      };
      if (place === first) return [line];
      const isTrusted = isSure(place) || (known.includes(place) && !past.tags.some(isPlainTag) && isAlone);
      return releases.length && (isTrusted || (await isOwnVersion(line, files, past, isAlone))) ? [line] : [];
    }),
  );
  const lines = traced.flat();
  /** Another value has gone through its last releases since this one moved. */
  const isDormant = ({ releases }: Line): boolean =>
    lines.some(
      (other) => !isCounter(other.place) && other.releases.length > 4 && other.releases[4].age < releases[0]?.age,
    );
  const order = (line: Line): number[] => [
    Number(line.place !== first),
    Number(isCounter(line.place)),
    line.tagRank ?? Number.MAX_SAFE_INTEGER,
    Number(isDormant(line)),
    Number(!isSure(line.place)),
  ];
  return lines.sort(
    (a, b) =>
      order(a)
        .map((key, at) => key - order(b)[at])
        .find(Boolean) ?? 0,
  );
}
