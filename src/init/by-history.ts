// The rules for a project whose releases are known: what moved together is one rule, and what stayed stays.
import { rulesByPresets } from './by-presets.ts';
import type { ProjectFiles } from './files.ts';
import type { Manifest, PackageFolders } from './manifests.ts';
import { findCompanions } from './past/companions.ts';
import { listReleases, WITNESSES } from './past/conduct.ts';
import type { Companions } from './past/inquiry.ts';
import type { Line } from './past/lines.ts';
import type { Past } from './past/past.ts';
import { ownCommitOf } from './past/releases.ts';
import { isLockFile } from './paths.ts';
import { plainestPlaceAt } from './places/locate-span.ts';
import { type FoundPlace, isCounter, isSamePlace } from './places/place.ts';
import { isSameVersion, WHOLE } from './places/spellings.ts';
import type { Choice, Findings } from './proposal.ts';
import { rulesForVersion } from './rules.ts';
import type { Listing, Settings } from './tools/tool.ts';

export interface Known {
  files: ProjectFiles;
  past: Past;
  manifests: Manifest[];
  workspaces: PackageFolders[];
  /** Another tool's. */
  settings?: Settings;
}

const placesOf = ({ copies, counters }: Companions): FoundPlace[] => [...copies, ...counters].map(({ place }) => place);
const isIn = (places: FoundPlace[], place: FoundPlace): boolean => places.some((other) => isSamePlace(other, place));

/** It has releases of its own, and is not merely set to the main version late. Where that is tagged, so is this. */
function livesApart({ releases, hasOwnTags }: Line, main: Line): boolean {
  if (!releases.length) return false;
  const isRecent = releases[0].age <= (main.releases.at(-1)?.age ?? 0) || releases.length >= main.releases.length;
  const lags =
    releases.length > 1 &&
    releases.slice(0, WITNESSES).every(({ to }) => main.releases.some((release) => isSameVersion(release.to, to)));
  return isRecent && (hasOwnTags || (main.tagRank === undefined && !lags));
}

/** A `+1` that stayed through the releases is no counter, so the version is found without it. */
async function withoutIdleBuild({ place, releases }: Line, files: ProjectFiles): Promise<FoundPlace | undefined> {
  const [version, build] = place.value.split('+');
  const isIdle = releases.length > 0 && releases.slice(0, WITNESSES).every(({ from }) => from.endsWith(`+${build}`));
  const file = isIdle ? files.read(place.path) : undefined;
  return file && plainestPlaceAt(file, { start: place.hits[0].start, value: version }, WHOLE.capture);
}

async function groupOf(line: Line, claims: Listing[], taken: FoundPlace[], known: Known): Promise<Companions> {
  const { files, past, manifests, settings } = known;
  const { place } = line;
  const releases = await Promise.all(line.releases.map((release) => ownCommitOf(release, place, past)));
  const found = await findCompanions({ version: place.value, releases, manifests, claims, past }, files);
  const why = releases.length
    ? `moved to ${listReleases(releases.slice(0, WITNESSES))}`
    : settings?.home
      ? `${settings.path} keeps the version here`
      : 'the only version that the project declares';
  const isFree = (choice: Choice): boolean => !isIn(taken, choice.place);
  const isOther = (choice: Choice): boolean => isFree(choice) && !isSamePlace(choice.place, place);
  const own = found.copies.find((copy) => copy.to === undefined && isSamePlace(copy.place, place));
  const copies = own ? found.copies.filter(isFree) : [{ place, why }, ...found.copies.filter(isOther)];
  const bare = await withoutIdleBuild(line, files);
  return {
    ...found,
    copies: copies.map((copy) => (bare && isSamePlace(copy.place, place) ? { ...copy, place: bare } : copy)),
    counters: found.counters.filter(isOther),
  };
}

/** The main version with its companions, then each manifest that has a life of its own with its. */
async function findGroups(main: Line, apart: Line[], known: Known): Promise<Companions[]> {
  const groups: Companions[] = [];
  for (const line of [main, ...apart]) {
    const taken = groups.flatMap(placesOf);
    if (isIn(taken, line.place) || (isCounter(line.place) && isIn(known.manifests, line.place))) continue;
    groups.push(await groupOf(line, (line === main && known.settings?.claims) || [], taken, known));
  }
  return groups;
}

export async function rulesByHistory([main, ...others]: Line[], known: Known): Promise<Findings> {
  const { manifests, workspaces, files, settings } = known;
  const sure = manifests.filter(({ isGuess }) => !isGuess);
  const apart = others.filter((line) => isIn(sure, line.place) && livesApart(line, main));
  const groups = await findGroups(main, apart, known);

  const members = workspaces.flatMap((workspace) => workspace.members);
  const isOnePackage = (group: Companions): boolean =>
    placesOf(group).filter((place) => isIn(members, place)).length === 1;
  const areIndependent = groups.filter(isOnePackage).length > 1;
  // Lock files and the siblings' requirements follow under `each` too.
  const needsNoSync = (group: Companions): boolean =>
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
  const doubts = ruled.flatMap(({ leftOut }) => leftOut);
  const stayed = rest
    .filter((manifest) => !isAlive(manifest) && !doubts.some(({ path }) => path === manifest.path))
    .map((manifest) => ({
      path: manifest.path,
      why: `its ${isCounter(manifest) ? 'counter' : 'version'} did not move with each of the last releases`,
    }));
  return { proposals: [...proposals, ...more.proposals], leftOut: [...doubts, ...more.leftOut, ...stayed] };
}
