// Which numbers go up in everyday commits. Simple evidence proposes rules, a replay scores each, and where several
// claim one number the best is kept.
import { parentOf } from '../../core/glob.ts';
import { groupBy } from '../../core/remember.ts';
import type { ProjectFiles } from '../files.ts';
import { type Kind, kindOfFiles, kindsLike, ruleForKind } from '../kinds.ts';
import { isBumpedOnEveryChange, isManifestName, isPlaceholder, type Manifest, watchedBy } from '../manifests.ts';
import type { VersionHistory } from '../past/histories.ts';
import { type FoundPlace, isAmong, isCounter } from '../places/place.ts';
import { isSameVersion } from '../places/spellings.ts';
import { type Proposal, placesOfRule } from '../proposal.ts';
import { proposeCacheBusters } from './cache-busters.ts';
import { completeCounter } from './counters.ts';
import { gainOf, isHabit, type Judge, type Scored, shareOf } from './judge.ts';
import { changesAt, findRaisedNumbers, isMostly } from './numbers.ts';
import type { RecentHistory } from './raises.ts';

export interface Sources {
  files: ProjectFiles;
  recent: RecentHistory;
  judge: Judge;
}

export interface Habits {
  /** The finished rules, for kinds and for counters. */
  rules: Scored[];
  /** The rules for single versions, whose copies are still to be found. */
  versions: Scored[];
}

interface Candidate {
  proposal: Proposal;
  isKind: boolean;
  looksOwn: boolean;
}

type Passed = Candidate & { proposal: Scored };

/** With so many of the changes bumped, a rule needs no other evidence, and no rival is tried. */
const CLEAR_SHARE = 2 / 3;
const MAX_FOLDERS_TRIED = 4;

const single = (homes: FoundPlace[], watches: string | undefined, looksOwn: boolean): Candidate => ({
  proposal: { name: 'number', why: '', homes, watches, copies: [] },
  isKind: false,
  looksOwn,
});

/** Whether the members hold one version and take each new one together. Then they are one number, and no kind. */
function moveAsOne({ members }: Kind, { files, recent }: Sources): boolean {
  const raises = members.flatMap((place) => changesAt(place, recent.raised, files));
  const commits = [...groupBy(raises, ({ commit }) => commit).values()];
  const latest = commits[0]?.[0].to ?? '';
  return (
    isMostly(commits, (together) => together.length > 1 && together.every(({ to }) => to === together[0].to)) &&
    isMostly(
      members,
      ({ value }) => isPlaceholder({ value }) || isSameVersion(value, latest) || value === members[0].value,
    ) &&
    members[0].search.kind !== 'zone'
  );
}

/** Files that trigger themselves may be built from those in another folder, so each folder is tried alone too. */
function candidatesOfKind(kind: Kind, looksOwn: boolean, sources: Sources): Candidate[] {
  const members = kind.members.filter((member) => !isPlaceholder(member));
  if (!members.length || moveAsOne(kind, sources)) return [];
  const folders = kind.folders ? [] : [...groupBy(members, ({ path }) => parentOf(path)).values()];
  const parts = folders.length > 1 && folders.length <= MAX_FOLDERS_TRIED ? folders : [];
  return [
    ruleForKind(kind, sources.files, members),
    ...parts.map((part) => ruleForKind(kindOfFiles(part, kind.name), sources.files)),
  ].map((proposal) => ({ proposal, isKind: true, looksOwn }));
}

async function findCandidates(sources: Sources, presetKinds: Kind[], manifests: Manifest[]): Promise<Candidate[]> {
  const { files, recent } = sources;
  // The only chart of an app, or a userscript that is built, may just hold the project's version.
  const isCopy = ({ members: [first, second] }: Kind): boolean =>
    !second && manifests.some((other) => other !== first && isSameVersion(other.value, first.value));
  const candidates = presetKinds
    .filter((kind) => !isCopy(kind))
    .flatMap((kind) => candidatesOfKind(kind, true, sources));
  const inKinds = presetKinds.flatMap(({ members }) => members);
  for (const { place, looksOwn } of await findRaisedNumbers(files, recent)) {
    for (const kind of isAmong(inKinds, place) ? [] : await kindsLike(place, files)) {
      inKinds.push(...kind.members);
      candidates.push(...candidatesOfKind(kind, looksOwn, sources));
    }
    const watched = watchedBy(place, files);
    candidates.push(single([place], watched ?? '', looksOwn));
    if (watched === undefined || !isManifestName(place.path)) candidates.push(single([place], undefined, looksOwn));
  }
  const { apart, together } = await proposeCacheBusters(files, recent);
  return [
    ...candidates,
    ...apart.map((proposal) => ({ proposal, isKind: true, looksOwn: true })),
    ...together.map((homes) => single(homes, watchedBy(homes[0], files) ?? '', true)),
  ];
}

/**
 * Whether a kind gets its rule though history is thin or mixed. A preset's own habit does, and so do packages that no
 * preset knows. Beside a version that has releases, it takes some bumps as well.
 */
function standsWithoutHabit(
  { homes, each, score }: Scored,
  manifests: Manifest[],
  histories: VersionHistory[],
): boolean {
  const hasReleases = histories.some(({ place, releases, tagRank }) => {
    const isMain = tagRank !== undefined || isAmong(manifests, place);
    return isMain && releases.length > 0 && !isBumpedOnEveryChange(place) && !isAmong(homes, place);
  });
  if (!isBumpedOnEveryChange(homes[0])) return Boolean(each) && !hasReleases && !isAmong(manifests, homes[0]);
  const isContradicted = score.forgotten >= 4 && shareOf(score) < 0.15;
  return (
    !isContradicted && (!hasReleases || homes[0].search.kind === 'zone' || (score.bumps > 0 && shareOf(score) >= 0.2))
  );
}

export async function findHabits(
  sources: Sources,
  presetKinds: Kind[],
  manifests: Manifest[],
  histories: VersionHistory[],
): Promise<Habits> {
  const passed: Passed[] = [];
  const candidates = await findCandidates(sources, presetKinds, manifests);
  for (const candidate of candidates.sort((a, b) => Number(b.isKind) - Number(a.isKind))) {
    const isSettled = ({ proposal: { homes, score } }: Passed): boolean =>
      homes.length > 1 && shareOf(score) >= CLEAR_SHARE && isAmong(homes, candidate.proposal.homes[0]);
    if (!candidate.isKind && !candidate.proposal.homes[0].globs && passed.some(isSettled)) continue;
    const proposal = await sources.judge.best(candidate.proposal);
    const { score } = proposal;
    const isClear = candidate.looksOwn || (score.bumps >= 3 && shareOf(score) >= CLEAR_SHARE);
    const stands = candidate.isKind && candidate.looksOwn && standsWithoutHabit(proposal, manifests, histories);
    if ((isHabit(score) && isClear) || stands) passed.push({ ...candidate, proposal });
  }
  // A glob also serves the files that history says nothing of, so it wins unless one file does clearly better.
  const meritOf = ({ proposal: { homes, score } }: Passed): number =>
    homes[0].globs ? gainOf(score) + Math.abs(gainOf(score)) / 5 + 1 : gainOf(score);
  const isSure = ({ looksOwn, proposal }: Passed): number => Number(looksOwn || isCounter(proposal.homes[0]));
  passed.sort((a, b) => isSure(b) - isSure(a) || meritOf(b) - meritOf(a));

  const habits: Habits = { rules: [], versions: [] };
  for (const { proposal, isKind, looksOwn } of passed) {
    const taken = [...habits.rules, ...habits.versions].flatMap(placesOfRule);
    const isVersion = !isCounter(proposal.homes[0]);
    // A second version, under a name that says nothing, is that of something which the project uses.
    const isUpstream = !looksOwn && isVersion && taken.length > 0;
    if (isUpstream || proposal.homes.some((place) => isAmong(taken, place))) continue;
    if (isKind) habits.rules.push(proposal);
    else if (isVersion) habits.versions.push(proposal);
    else habits.rules.push(await completeCounter(proposal, taken, sources.files, sources.recent));
  }
  return habits;
}
