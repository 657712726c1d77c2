// The rules for a project whose releases are known: what moved together is one rule, and what stayed stays.
import { rulesByPresets } from './by-presets.ts';
import type { ProjectFiles } from './files.ts';
import type { Manifest, PackageFolders } from './manifests.ts';
import type { VersionPlaces } from './past/copy-search.ts';
import type { VersionHistory } from './past/histories.ts';
import { listReleases, RELEASES_CHECKED } from './past/moves.ts';
import type { Past } from './past/past.ts';
import { ownCommitOf } from './past/releases.ts';
import { findVersionPlaces } from './past/version-places.ts';
import { isLockFile } from './paths.ts';
import { plainestPlaceAt } from './places/locate-span.ts';
import { type FoundPlace, isCounter, isSamePlace } from './places/place.ts';
import { isSameVersion, WHOLE } from './places/spellings.ts';
import type { ChosenPlace, Findings } from './proposal.ts';
import { rulesForVersion } from './rules.ts';
import type { ListedCopy, Settings } from './tools/tool.ts';

export interface Evidence {
  files: ProjectFiles;
  past: Past;
  manifests: Manifest[];
  workspaces: PackageFolders[];
  /** Another tool's. */
  settings?: Settings;
}

const placesOf = ({ copies, counters }: VersionPlaces): FoundPlace[] =>
  [...copies, ...counters].map(({ place }) => place);
const isIn = (places: FoundPlace[], place: FoundPlace): boolean => places.some((other) => isSamePlace(other, place));

/** It has releases of its own, and is not merely set to the main version late. Where that is tagged, so is this. */
function isVersionedApart({ releases, hasOwnTags }: VersionHistory, main: VersionHistory): boolean {
  if (!releases.length) return false;
  const isRecent = releases[0].age <= (main.releases.at(-1)?.age ?? 0) || releases.length >= main.releases.length;
  const lags =
    releases.length > 1 &&
    releases
      .slice(0, RELEASES_CHECKED)
      .every(({ to }) => main.releases.some((release) => isSameVersion(release.to, to)));
  return isRecent && (hasOwnTags || (main.tagRank === undefined && !lags));
}

/** A `+1` that stayed through the releases is no counter, so the version is found without it. */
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

async function groupOf(
  history: VersionHistory,
  listed: ListedCopy[],
  taken: FoundPlace[],
  evidence: Evidence,
): Promise<VersionPlaces> {
  const { files, past, manifests, settings } = evidence;
  const { place } = history;
  const releases = await Promise.all(history.releases.map((release) => ownCommitOf(release, place, past)));
  const found = await findVersionPlaces({ version: place.value, releases, manifests, listed, past }, files);
  const why = releases.length
    ? `moved to ${listReleases(releases.slice(0, RELEASES_CHECKED))}`
    : settings?.home
      ? `${settings.path} keeps the version here`
      : 'the only version that the project declares';
  const isFree = (choice: ChosenPlace): boolean => !isIn(taken, choice.place);
  const isOther = (choice: ChosenPlace): boolean => isFree(choice) && !isSamePlace(choice.place, place);
  const own = found.copies.find((copy) => copy.to === undefined && isSamePlace(copy.place, place));
  const copies = own ? found.copies.filter(isFree) : [{ place, why }, ...found.copies.filter(isOther)];
  const bare = await withoutIdleBuild(history, files);
  return {
    ...found,
    copies: copies.map((copy) => (bare && isSamePlace(copy.place, place) ? { ...copy, place: bare } : copy)),
    counters: found.counters.filter(isOther),
  };
}

/** The main version with its companions, then each manifest that has a life of its own with its. */
async function findGroups(main: VersionHistory, apart: VersionHistory[], evidence: Evidence): Promise<VersionPlaces[]> {
  const groups: VersionPlaces[] = [];
  for (const history of [main, ...apart]) {
    const taken = groups.flatMap(placesOf);
    if (isIn(taken, history.place) || (isCounter(history.place) && isIn(evidence.manifests, history.place))) continue;
    groups.push(await groupOf(history, (history === main && evidence.settings?.listed) || [], taken, evidence));
  }
  return groups;
}

export async function rulesByReleases([main, ...others]: VersionHistory[], evidence: Evidence): Promise<Findings> {
  const { manifests, workspaces, files, settings } = evidence;
  const sure = manifests.filter(({ isGuess }) => !isGuess);
  const apart = others.filter((history) => isIn(sure, history.place) && isVersionedApart(history, main));
  const groups = await findGroups(main, apart, evidence);

  const members = workspaces.flatMap((workspace) => workspace.members);
  const isOnePackage = (group: VersionPlaces): boolean =>
    placesOf(group).filter((place) => isIn(members, place)).length === 1;
  const areIndependent = groups.filter(isOnePackage).length > 1;
  // Lock files and the siblings' requirements follow under `each` too.
  const needsNoSync = (group: VersionPlaces): boolean =>
    placesOf(group).every(({ path }) => isLockFile(path) || members.some((member) => member.path === path));
  const ruled = groups.filter((group) => !(areIndependent && isOnePackage(group) && needsNoSync(group)));
  const proposals = ruled.flatMap((group) => rulesForVersion(group, manifests, files));
  if (proposals.length) proposals[0].tag = settings?.tag;

  const [taken, moving] = [ruled.flatMap(placesOf), [main, ...apart].map(({ place }) => place)];
  const rest = manifests.filter((manifest) => !isIn(taken, manifest));
  const isAlive = (manifest: Manifest): boolean =>
    (!main.releases.length && !others.length) ||
    isIn(moving, manifest) ||
    (areIndependent && members.includes(manifest));
  const more = rulesByPresets(rest.filter(isAlive), workspaces, files, proposals.length > 0);
  const unsure = ruled.flatMap(({ leftOut }) => leftOut);
  const stayed = rest
    .filter((manifest) => !isAlive(manifest) && !unsure.some(({ path }) => path === manifest.path))
    .map((manifest) => ({
      path: manifest.path,
      why: `its ${isCounter(manifest) ? 'counter' : 'version'} did not move with each of the last releases`,
    }));
  return { proposals: [...proposals, ...more.proposals], leftOut: [...unsure, ...more.leftOut, ...stayed] };
}
