// Finds the versions that a project keeps, and proposes a rule for each. History decides where it can, then presets.
import { ancestorsOf, childOf } from '../core/glob.ts';
import { type Companions, findCompanions } from './copies.ts';
import type { ProjectFiles } from './files.ts';
import {
  ecosystemOf,
  findManifests,
  findWorkspaces,
  isPlaceholder,
  type Manifest,
  type Workspace,
  watchedBy,
} from './manifests.ts';
import { findLines, type Line } from './past/lines.ts';
import type { Past } from './past/past.ts';
import { ownCommitOf } from './past/releases.ts';
import { isLockFile } from './paths.ts';
import { isCounter, isSamePlace, type Place } from './places/place.ts';
import { isSameVersion } from './places/spellings.ts';
import type { Findings, LeftOut, Proposal } from './proposal.ts';
import { ruleForWorkspace, rulesForCounters, rulesForVersion } from './rules.ts';
import type { Settings } from './tools/tool.ts';

export interface Evidence {
  files: ProjectFiles;
  past: Past;
  /** Another tool's. */
  settings?: Settings;
  /** How far below the repository's root the project is. */
  depth: number;
}

interface Known extends Evidence {
  manifests: Manifest[];
  workspaces: Workspace[];
}

const placesOf = ({ copies, counters }: Companions): Place[] => [...copies, ...counters].map(({ place }) => place);
const isIn = (places: Place[], place: Place): boolean => places.some((other) => isSamePlace(other, place));
const leaving = (places: Place[], why: string): LeftOut[] => places.map(({ path }) => ({ path, why }));

const presetReason = (manifest: Manifest): string =>
  manifest.namedBy
    ? `${manifest.namedBy} takes the version from here`
    : ecosystemOf(manifest)
      ? `the ${ecosystemOf(manifest)?.name} preset finds ${manifest.value} here`
      : 'the file holds one value and nothing else';

async function companionsOf(
  { place, releases }: Line,
  among: Manifest[],
  known: Known,
  isMain: boolean,
): Promise<Companions> {
  const { files, past, settings } = known;
  const found = await findCompanions({
    version: place.value,
    releases: await Promise.all(releases.map((release) => ownCommitOf(release, place, past))),
    manifests: among,
    claims: (isMain && settings?.claims) || [],
    files,
    past,
  });
  const why = releases.length
    ? `moved to ${releases
        .slice(0, 3)
        .map(({ to }) => to)
        .reverse()
        .join(', ')}`
    : `${settings?.path} keeps the version here`;
  if (!isIn(placesOf(found), place)) found.copies.unshift({ place, why });
  return found;
}

/** With no history, an equal version is the same version only within one project's folder. */
function rulesFromPresets(manifests: Manifest[], { files, workspaces }: Known): Findings {
  const proposals: Proposal[] = [];
  let rest = manifests;
  for (const workspace of workspaces) {
    const chosen = workspace.members.filter((member) => rest.includes(member));
    if (chosen.length) proposals.push(ruleForWorkspace(workspace, chosen));
    rest = rest.filter((manifest) => !chosen.includes(manifest));
  }
  const homes = new Map(rest.map((manifest) => [manifest, watchedBy(manifest, files)]));
  const isInside = (inner: Manifest, outer: Manifest): boolean =>
    homes.get(inner) !== undefined &&
    ancestorsOf(childOf(homes.get(inner) ?? '', '.')).includes(homes.get(outer) ?? '/');
  const leftOut: LeftOut[] = [];
  const taken = new Set<Manifest>();
  for (const manifest of rest.filter((one) => !isCounter(one))) {
    if (taken.has(manifest)) continue;
    if (manifest.isGuess && proposals.length) {
      leftOut.push({
        path: manifest.path,
        why: "it holds another version, and nothing shows that this is the project's",
      });
      continue;
    }
    const alike = rest.filter(
      (other) =>
        other === manifest ||
        (!taken.has(other) &&
          isSameVersion(other.value, manifest.value) &&
          (isInside(other, manifest) || isInside(manifest, other))),
    );
    const counters = rest.filter((other) => isCounter(other) && alike.some(({ path }) => path === other.path));
    for (const place of [...alike, ...counters]) taken.add(place);
    const companions = {
      copies: alike.map((place) => ({ place, why: presetReason(place) })),
      counters: counters.map((place) => ({ place, why: "the app's counter", step: 1 })),
      leftOut: [],
    };
    proposals.push(...rulesForVersion(companions, alike, files));
  }
  const counters = rest.filter((one) => isCounter(one) && !taken.has(one));
  return {
    proposals: [
      ...proposals,
      ...rulesForCounters(
        counters.map((place) => ({ place, why: presetReason(place) })),
        files,
      ),
    ],
    leftOut,
  };
}

/** It has had a release of its own since the main version's last few began. Where those are tagged, so is this. */
function livesApart({ releases, tagRank }: Line, main: Line): boolean {
  const isRecent = releases[0].age <= (main.releases.at(-1)?.age ?? 0) || releases.length >= main.releases.length;
  return isRecent && (main.tagRank === undefined || (tagRank !== undefined && tagRank !== main.tagRank));
}

async function rulesFromHistory([main, ...others]: Line[], known: Known): Promise<Findings> {
  const { manifests, workspaces, files, settings } = known;
  const findings: Findings = { proposals: [], leftOut: [] };
  const [taken, lone]: [Place[], Manifest[]] = [[], []];
  const isMember = (place: Place): boolean => workspaces.some(({ members }) => isIn(members, place));
  const apart = others.filter((line) => isIn(manifests, line.place) && livesApart(line, main));
  const groups: Companions[] = [];
  for (const line of [main, ...apart]) {
    const manifest = manifests.find((one) => isSamePlace(one, line.place));
    if (isIn(taken, line.place) || (line !== main && manifest?.isGuess)) continue;
    if (isCounter(line.place) && manifest) {
      lone.push(manifest);
      continue;
    }
    const found = await companionsOf(
      line,
      manifests.filter((one) => !isIn(taken, one)),
      known,
      line === main,
    );
    const isFree = ({ place }: { place: Place }): boolean => !isIn(taken, place);
    groups.push({ ...found, copies: found.copies.filter(isFree), counters: found.counters.filter(isFree) });
    taken.push(...placesOf(found));
  }
  // A package whose only companions are its lock file and its siblings' requirements needs no rule of its own.
  const isPlainMember = (group: Companions): boolean =>
    placesOf(group).filter(isMember).length === 1 &&
    placesOf(group).every(
      (place) =>
        isMember(place) ||
        isLockFile(place.path) ||
        manifests.some(({ path }) => path === place.path && !isIn(manifests, place)),
    );
  const areIndependent = groups.filter((group) => placesOf(group).filter(isMember).length === 1).length > 1;
  const ownRules = groups.filter((group) => !(areIndependent && isPlainMember(group)));
  for (const group of ownRules) {
    findings.proposals.push(...rulesForVersion(group, manifests, files));
    findings.leftOut.push(...group.leftOut);
  }
  if (settings?.tag && findings.proposals.length) findings.proposals[0].tag = settings.tag;

  const rest = manifests.filter((manifest) => !isIn(ownRules.flatMap(placesOf), manifest));
  const byPreset = rest.filter(
    (manifest) => !main.releases.length || lone.includes(manifest) || (areIndependent && isMember(manifest)),
  );
  const more = rulesFromPresets(
    byPreset.filter(({ isGuess }) => !isGuess || !findings.proposals.length),
    known,
  );
  const unmoved = rest.filter(
    (manifest) => !byPreset.includes(manifest) && !findings.leftOut.some(({ path }) => path === manifest.path),
  );
  const stayed = unmoved.map(({ path, value }) => ({
    path,
    why: `its ${isCounter({ value }) ? 'counter' : 'version'} did not move with each of the last releases`,
  }));
  return {
    proposals: [...findings.proposals, ...more.proposals],
    leftOut: [...findings.leftOut, ...more.leftOut, ...stayed],
  };
}

export async function detect(evidence: Evidence): Promise<Findings> {
  const { files, past, settings, depth } = evidence;
  const found = await findManifests(files);
  const real = found.filter((manifest) => !isPlaceholder(manifest));
  const known = { ...evidence, manifests: real, workspaces: await findWorkspaces(found, files, depth) };
  const lines = await findLines(files, real, past, settings?.home);
  const { proposals, leftOut } = lines.length ? await rulesFromHistory(lines, known) : rulesFromPresets(real, known);
  const placeholders = leaving(found.filter(isPlaceholder), '0.0.0 is a placeholder');
  return { proposals, leftOut: [...(settings?.leftOut ?? []), ...leftOut, ...placeholders] };
}
