// Which numbers go up in everyday commits. Candidate rules are proposed from simple signs, and each is scored by
// replaying it on past commits. If several cover one number, the best is kept.

import { groupBy } from '../../core/basics/remember.ts';
import type { ProjectFiles } from '../files.ts';
import { isInPackage, isOfKind, type Kind, kindsLike, ruleForKind } from '../kinds.ts';
import { isBumpedOnEveryChange, isManifestName, isPlaceholder, type Manifest, watchedBy } from '../manifests.ts';
import { RELEASES_CHECKED } from '../past/moves.ts';
import { isVersionFile } from '../paths.ts';
import { type FoundPlace, isAmong, isCounter } from '../places/place.ts';
import { isSameVersion } from '../places/spellings.ts';
import { type Proposal, placesOfRule, type Score } from '../proposal.ts';
import { proposeCacheBusters } from './cache-busters.ts';
import { completeCounter } from './counters.ts';
import { gainOf, isHabit, isLiveCache, type Judge, type Scored, shareOf } from './judge.ts';
import { changesAt, findRaisedNumbers, isMostly, namesCache } from './numbers.ts';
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
  /** Counters that went up only when a version did. Its releases may show them to be computed from it. */
  followers: Scored[];
}

interface Candidate {
  proposal: Proposal;
  /** Whether the rule covers many files or folders that each have their own number. */
  isKind: boolean;
  /** Whether a preset or the number's name suggests that it is the project's own. */
  looksOwn: boolean;
}

type Judged = Candidate & { proposal: Scored };

/** If this share of the changes came with a bump, a rule needs no other evidence, and no other rule is tried. */
const CLEAR_SHARE = 2 / 3;
/** Below this share, the history counts against a rule. */
const MIXED_SHARE = 0.15;
const LEAST_SHARE_OF_COMMITS = 0.1;

const singleCandidate = (homes: FoundPlace[], watches: string | undefined, looksOwn: boolean): Candidate => ({
  proposal: { name: 'number', why: '', homes, watches, copies: [] },
  isKind: false,
  looksOwn,
});

/** Whether the members hold one version and take each new one together. Then they are one number with copies. */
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
    members[0].search.kind !== 'zone' &&
    !members[0].search.restart
  );
}

function candidatesOfKind(kind: Kind, looksOwn: boolean, sources: Sources): Candidate[] {
  const members = kind.members.filter((member) => !isPlaceholder(member));
  if (!members.length || moveAsOne(kind, sources)) return [];
  return [{ proposal: ruleForKind(kind, sources.files, members), isKind: true, looksOwn }];
}

async function findCandidates(sources: Sources, presetKinds: Kind[], manifests: Manifest[]): Promise<Candidate[]> {
  const { files, recent } = sources;
  // The only chart of an app, or a userscript that is built, may just hold the project's version.
  const isCopy = ({ members: [first, second] }: Kind): boolean =>
    !second && manifests.some((other) => other !== first && isSameVersion(other.value, first.value));
  const candidates = presetKinds
    .filter((kind) => !isCopy(kind))
    .flatMap((kind) => candidatesOfKind(kind, true, sources));
  const kinds = [...presetKinds];
  for (const { place, looksOwn } of await findRaisedNumbers(files, recent)) {
    const hasKind = kinds.some((kind) => isOfKind(place, kind));
    for (const kind of hasKind ? [] : await kindsLike(place, files)) {
      kinds.push(kind);
      candidates.push(...candidatesOfKind(kind, looksOwn, sources));
    }
    const watched = watchedBy(place, files);
    candidates.push(singleCandidate([place], watched ?? '', looksOwn));
    const standsForOthers = isManifestName(place.path) || isVersionFile(place.path) || namesCache(place, files);
    if (watched === undefined || !standsForOthers) candidates.push(singleCandidate([place], undefined, looksOwn));
  }
  const { apart, together } = await proposeCacheBusters(files, recent);
  return [
    ...candidates,
    ...apart.map((proposal) => ({ proposal, isKind: true, looksOwn: true })),
    ...together.map((homes) => singleCandidate(homes, watchedBy(homes[0], files) ?? '', true)),
  ];
}

/**
 * Whether a candidate gets a rule. It needs more evidence if the project has another version with releases
 * (`released`).
 */
function deservesRule(candidate: Judged, manifests: Manifest[], released: FoundPlace[], commitCount: number): boolean {
  const {
    proposal: { homes, each, score },
    isKind,
    looksOwn,
  } = candidate;
  const isManifest = isAmong(manifests, homes[0]);
  const hasReleases = released.some((place) => !isBumpedOnEveryChange(place) && !isAmong(homes, place));
  const isEveryday = isKind || isManifest || !hasReleases || score.bumps >= commitCount * LEAST_SHARE_OF_COMMITS;
  if (isHabit(score) && isEveryday && (looksOwn || (score.bumps >= 3 && shareOf(score) >= CLEAR_SHARE))) return true;
  if (!looksOwn) return false;
  const isCopy = released.some((place) => !isAmong(homes, place) && isSameVersion(place.value, homes[0].value));
  if (!isKind && !isCopy && isLiveCache(candidate.proposal)) return true;
  // Where history is thin or mixed, a project's only counter still gets its rule. So do packages, and what a preset
  // bumps on every change.
  const isAlone = !hasReleases && !manifests.some(isBumpedOnEveryChange);
  if (!isKind) return isCounter(homes[0]) && isAlone && score.bumps >= 2 && shareOf(score) >= MIXED_SHARE;
  if (!isBumpedOnEveryChange(homes[0])) return each !== undefined && !hasReleases && !isManifest;
  if (score.forgotten >= 4 && shareOf(score) < MIXED_SHARE) return false;
  return !hasReleases || homes[0].search.kind === 'zone' || (score.bumps > 0 && shareOf(score) >= MIXED_SHARE);
}

/** Whether the other packages of a kind also went up with their changes, though less often than this one. */
function spreadsTo({ proposal: one }: Judged, { proposal: all }: Judged): boolean {
  if (one.each || !all.each || !isHabit(one.score) || !isAmong(all.homes, one.homes[0])) return false;
  const rest = (key: keyof Score): number => Math.max(0, all.score[key] - one.score[key]);
  return rest('bumps') >= 2 && rest('agrees') >= (rest('agrees') + rest('forgotten')) * MIXED_SHARE;
}

async function judgeCandidates(
  sources: Sources,
  presetKinds: Kind[],
  manifests: Manifest[],
  released: FoundPlace[],
): Promise<Judged[]> {
  const [tried, passed]: Judged[][] = [[], []];
  const candidates = await findCandidates(sources, presetKinds, manifests);
  for (const candidate of candidates.sort((a, b) => Number(b.isKind) - Number(a.isKind))) {
    const [home] = candidate.proposal.homes;
    const settled = passed.flatMap(({ proposal: { homes, score } }) =>
      homes.length > 1 && shareOf(score) >= CLEAR_SHARE ? homes : [],
    );
    const isSettled = isAmong(settled, home);
    if (isSettled && !home.globs) continue;
    // In a file that has a number of its own already, a name is not enough for a second one.
    const isSecond = !isSettled && settled.some(({ path, hits }) => path === home.path && !hits[0].refersTo);
    const looksOwn = candidate.looksOwn && !isSecond;
    const judged = { ...candidate, looksOwn, proposal: await sources.judge.best(candidate.proposal) };
    tried.push(judged);
    if (deservesRule(judged, manifests, released, sources.recent.commits.length)) passed.push(judged);
  }
  const spread = tried.filter((kind) => passed.some((one) => spreadsTo(one, kind)));
  // A glob also serves the files that history says nothing of, so it wins unless one file does clearly better.
  const meritOf = ({ proposal: { homes, score } }: Judged): number =>
    homes[0].globs ? gainOf(score) + Math.abs(gainOf(score)) / 5 + 1 : gainOf(score);
  const isSure = ({ looksOwn, proposal }: Judged): number => Number(looksOwn || isCounter(proposal.homes[0]));
  // A habit of all packages always wins, since its rule also survives when one of them is removed.
  const isShared = (one: Judged): number =>
    Number(spread.includes(one) || (Boolean(one.proposal.each) && isHabit(one.proposal.score)));
  return [...new Set([...passed, ...spread])].sort(
    (a, b) => isSure(b) - isSure(a) || isShared(b) - isShared(a) || meritOf(b) - meritOf(a),
  );
}

/** Whether a counter's last raises each came with one of the same version. */
function followsVersion(counter: FoundPlace, versions: FoundPlace[], { files, recent }: Sources): boolean {
  const commitsOf = (place: FoundPlace): string[] => changesAt(place, recent.raised, files).map(({ commit }) => commit);
  const own = commitsOf(counter).slice(0, RELEASES_CHECKED);
  return (
    !counter.globs &&
    versions.some((place) => !isCounter(place) && own.every((commit) => commitsOf(place).includes(commit)))
  );
}

export async function findHabits(
  sources: Sources,
  presetKinds: Kind[],
  manifests: Manifest[],
  released: FoundPlace[],
): Promise<Habits> {
  const best = await judgeCandidates(sources, presetKinds, manifests, released);
  const ownVersions = [
    ...released,
    ...best.flatMap(({ isKind, looksOwn, proposal }) => (!isKind && looksOwn ? proposal.homes : [])),
  ];
  const habits: Habits = { rules: [], versions: [], followers: [] };
  for (const { proposal, isKind, looksOwn } of best) {
    const [home] = proposal.homes;
    const taken = [...habits.rules, ...habits.versions, ...habits.followers].flatMap(placesOfRule);
    // A second version whose name does not mark it as the project's own is probably a dependency's.
    const isUpstream = !looksOwn && !isCounter(home) && taken.length + manifests.length > 0;
    if (isUpstream || proposal.homes.some((place) => isAmong(taken, place))) continue;
    if (isKind) habits.rules.push(proposal);
    else if (isCounter(home)) {
      const counter = await completeCounter(proposal, taken, sources.files, sources.recent);
      habits[followsVersion(home, ownVersions, sources) ? 'followers' : 'rules'].push(counter);
    } else if (isAmong(manifests, home) || !isInPackage(home.path, habits.rules)) habits.versions.push(proposal);
  }
  return habits;
}
