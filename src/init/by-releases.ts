// The rules for a project whose releases are known. Numbers that changed together share a rule, and the rest get none.
import { compareVersions } from '../core/schemes/order.ts';
import { rulesByPresets } from './by-presets.ts';
import type { ProjectFiles } from './files.ts';
import type { Kind } from './kinds.ts';
import { isBumpedOnEveryChange, type Manifest, projectNames } from './manifests.ts';
import type { VersionPlaces } from './past/copy-search.ts';
import type { VersionHistory } from './past/histories.ts';
import { listReleases, RELEASES_CHECKED } from './past/moves.ts';
import type { Past } from './past/past.ts';
import { ownCommitOf } from './past/releases.ts';
import { findVersionPlaces } from './past/version-places.ts';
import { isLockFile } from './paths.ts';
import { plainestPlaceAt } from './places/locate-span.ts';
import { type FoundPlace, isAmong, isCounter, isSamePlace } from './places/place.ts';
import { isSameVersion, WHOLE } from './places/spellings.ts';
import type { ChosenPlace, Findings } from './proposal.ts';
import { rulesForVersion } from './rules.ts';
import type { ListedCopy, Settings } from './tools/tool.ts';

export interface Evidence {
  files: ProjectFiles;
  past: Past;
  manifests: Manifest[];
  kinds: Kind[];
  /** The places that other rules have already. */
  taken: FoundPlace[];
  /** What another tool's config says. */
  settings?: Settings;
}

const placesOf = ({ copies, counters }: VersionPlaces): FoundPlace[] =>
  [...copies, ...counters].map(({ place }) => place);

/** Whether a second manifest is versioned apart from the main one. */
function isVersionedApart({ releases, hasOwnTags }: VersionHistory, main: VersionHistory): boolean {
  if (!releases.length) return false;
  const isRecent = releases[0].age <= (main.releases.at(-1)?.age ?? 0) || releases.length >= main.releases.length;
  // A copy that is always updated late has releases too.
  const lags =
    releases.length > 1 &&
    releases
      .slice(0, RELEASES_CHECKED)
      .every(({ to }) => main.releases.some((release) => isSameVersion(release.to, to)));
  // Where the main version is tagged, a version of its own would be tagged as well.
  return isRecent && (hasOwnTags || (main.tagRank === undefined && !lags));
}

/** The version's place without a build suffix such as `+1`, if that suffix never changed in the last releases. */
async function withoutIdleBuild(
  { place, releases }: VersionHistory,
  files: ProjectFiles,
): Promise<FoundPlace | undefined> {
  const [version, build] = place.value.split('+');
  const isIdle =
    releases.length > 0 && releases.slice(0, RELEASES_CHECKED).every(({ from }) => from.endsWith(`+${build}`));
  const file = isIdle ? files.read(place.path) : undefined;
  return file && plainestPlaceAt(file, { start: place.hits[0].start, value: version }, WHOLE.capture);
}

/** The packages of the same kind as this one, unless a release or a tag shows that they share one version. */
function unrelatedSiblings(history: VersionHistory, { copies }: VersionPlaces, evidence: Evidence): FoundPlace[] {
  const { place, tagRank, hasOwnTags } = history;
  const others = evidence.manifests.filter((manifest) => !isSamePlace(manifest, place));
  const isProjectTagged = tagRank !== undefined && !hasOwnTags;
  if (isProjectTagged || place === evidence.settings?.home) return [];
  if (copies.some((copy) => copy.hasMoved && isAmong(others, copy.place))) return [];
  return evidence.kinds
    .flatMap(({ members }) => (isAmong(members, place) ? members : []))
    .filter((member) => !isSamePlace(member, place));
}

async function groupOf(
  history: VersionHistory,
  listed: ListedCopy[],
  taken: FoundPlace[],
  evidence: Evidence,
): Promise<VersionPlaces> {
  const { files, past, manifests, settings } = evidence;
  const { place, isEveryday } = history;
  const releases = await Promise.all(history.releases.map((release) => ownCommitOf(release, place, past)));
  const found = await findVersionPlaces(
    {
      version: place.value,
      releases,
      manifests,
      listed,
      past,
      isEveryday,
      projectNames: projectNames(manifests, files),
    },
    files,
  );
  const why = releases.length
    ? `it went up to ${listReleases(releases.slice(0, RELEASES_CHECKED))}`
    : settings?.home
      ? `${settings.path} keeps the version here`
      : 'the newest tag names this version';
  const siblings = unrelatedSiblings(history, found, evidence).filter(
    (one) => !listed.some(({ path }) => path === one.path),
  );
  const isFree = (choice: ChosenPlace): boolean => !isAmong(taken, choice.place) && !isAmong(siblings, choice.place);
  const isOther = (choice: ChosenPlace): boolean => isFree(choice) && !isSamePlace(choice.place, place);
  const own = !place.globs && found.copies.find((copy) => copy.to === undefined && isSamePlace(copy.place, place));
  const copies = own ? found.copies.filter(isFree) : [{ place, why }, ...found.copies.filter(isOther)];
  const bare = await withoutIdleBuild(history, files);
  return {
    ...found,
    copies: copies.map((copy) => (bare && isSamePlace(copy.place, place) ? { ...copy, place: bare } : copy)),
    counters: found.counters.filter(isOther),
  };
}

/** Whether one place has had versions that the other never had. Then it is not a copy, even if both are equal today. */
function hadOtherVersions({ releases }: VersionHistory, other: VersionHistory): boolean {
  const since = other.releases.at(-1)?.from ?? '';
  const own = releases.filter(
    ({ to }) => compareVersions(to, since) > 0 && !other.releases.some((release) => isSameVersion(release.to, to)),
  );
  return other.releases.length > 0 && own.length >= Math.min(2, other.releases.length);
}

/** Each version with the places that go with it. The first is the main one. */
async function findGroups(histories: VersionHistory[], evidence: Evidence): Promise<VersionPlaces[]> {
  const groups: VersionPlaces[] = [];
  for (const [at, history] of histories.entries()) {
    const taken = [...evidence.taken, ...groups.flatMap(placesOf)];
    if (isAmong(taken, history.place) || (isCounter(history.place) && isAmong(evidence.manifests, history.place)))
      continue;
    const apart = histories
      .slice(at + 1)
      .filter((other) => !isCounter(other.place) && hadOtherVersions(other, history));
    const listed = (at === 0 && evidence.settings?.listed) || [];
    groups.push(await groupOf(history, listed, [...taken, ...apart.map(({ place }) => place)], evidence));
  }
  return groups;
}

export async function rulesByReleases([main, ...others]: VersionHistory[], evidence: Evidence): Promise<Findings> {
  const { manifests, kinds, files, settings } = evidence;
  const sure = manifests.filter(({ isGuess }) => !isGuess);
  const apart = others.filter((one) => one.isEveryday || (isAmong(sure, one.place) && isVersionedApart(one, main)));
  const groups = await findGroups([main, ...apart], evidence);

  const isOnePackage = (group: VersionPlaces, { members }: Kind): boolean =>
    placesOf(group).filter((place) => isAmong(members, place)).length === 1;
  // Lock files and the siblings' requirements follow under `each` too.
  const needsNoSync = (group: VersionPlaces, { members }: Kind): boolean =>
    placesOf(group).every(({ path }) => isLockFile(path) || members.some((member) => member.path === path));
  const independent = kinds.filter((kind) => {
    const alone = groups.filter((group) => isOnePackage(group, kind));
    // In a collection, such as one of charts, one member that was released alone speaks for all.
    const isCollection = kind.members.length > 1 && isBumpedOnEveryChange(kind.members[0]);
    return alone.length > 1 || (isCollection && alone.some((group) => needsNoSync(group, kind)));
  });
  // A package that goes up in everyday commits, unlike the others of its kind, needs a `when` of its own.
  const ruled = groups.filter(
    (one) =>
      [main, ...apart].some(({ place, isEveryday }) => isEveryday && isAmong(placesOf(one), place)) ||
      !independent.some((kind) => isOnePackage(one, kind) && needsNoSync(one, kind)),
  );
  const proposals = ruled.flatMap((group) => rulesForVersion(group, manifests, files));
  if (proposals.length) proposals[0].tag = settings?.tag;

  const [taken, moving] = [ruled.flatMap(placesOf), [main, ...apart].map(({ place }) => place)];
  const rest = manifests.filter((manifest) => !isAmong(taken, manifest));
  const isStillBumped = (manifest: Manifest): boolean =>
    (!main.releases.length && !others.length) ||
    isAmong(moving, manifest) ||
    independent.some(({ members }) => members.includes(manifest));
  const more = rulesByPresets(rest.filter(isStillBumped), kinds, files, proposals.length > 0);
  const unsure = ruled.flatMap(({ leftOut }) => leftOut);
  const stayed = rest
    .filter((manifest) => !isStillBumped(manifest) && !unsure.some(({ path }) => path === manifest.path))
    .map((manifest) => ({
      path: manifest.path,
      why: `its ${isCounter(manifest) ? 'counter' : 'version'} did not change in each of the last releases`,
    }));
  return { proposals: [...proposals, ...more.proposals], leftOut: [...unsure, ...more.leftOut, ...stayed] };
}
