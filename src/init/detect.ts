// Finds the numbers that a project keeps, and proposes a rule for each. It first looks for habits, which are numbers
// that go up in ordinary commits. Then it looks at the last releases, and then at the files that the presets know.
import { parentOf } from '../core/paths/glob.ts';
import { rulesByNames } from './by-names.ts';
import { rulesByPresets } from './by-presets.ts';
import { rulesByReleases } from './by-releases.ts';
import { findHabits, type Sources } from './everyday/habits.ts';
import { isHabit, isLiveCache, type Scored } from './everyday/judge.ts';
import { changesAt } from './everyday/numbers.ts';
import { isInPackage, kindsByPresets } from './kinds.ts';
import { findManifests, findWorkspaces, isManifestName, isPlaceholder } from './manifests.ts';
import { findVersionHistories, RELEASES_TRACED, type VersionHistory } from './past/histories.ts';
import type { Past } from './past/past.ts';
import { releasesOf } from './past/releases.ts';
import { isPlainTag } from './past/tags.ts';
import { isProse } from './paths.ts';
import { isAmong, isCounter } from './places/place.ts';
import { type Findings, ONLY_IN_RELEASES, placesOfRule } from './proposal.ts';
import type { Settings } from './tools/tool.ts';

/** After this many changes without a bump, a number is known not to go up in everyday commits. */
const MANY_MISSES = 3;

/** The numbers that have releases, the main version first, and then those that go up in everyday commits. */
async function withHabits(histories: VersionHistory[], habits: Scored[], past: Past): Promise<VersionHistory[]> {
  const everyday = await Promise.all(
    habits.map(async ({ homes: [place] }): Promise<VersionHistory> => {
      const known = histories.find((history) => isAmong([history.place], place));
      const releases = known?.releases ?? (await releasesOf(place, past, RELEASES_TRACED));
      return {
        hasOwnTags: false,
        ...known,
        place: place.globs ? place : (known?.place ?? place),
        releases,
        isEveryday: true,
      };
    }),
  );
  const marked = histories.map((history) => everyday.find(({ place }) => isAmong([history.place], place)) ?? history);
  return [...new Set([...marked, ...everyday])];
}

/** In a project with everyday bumps, keeps the hook away from the numbers that seldom or never went up. */
function withoutRareBumps(proposals: Scored[], histories: VersionHistory[], { files, recent }: Sources): Findings {
  const findings: Findings = { proposals: [], leftOut: [] };
  for (const proposal of proposals) {
    const { score, homes } = proposal;
    const hasReleases = histories.some(
      ({ place, releases }) => releases.length && isAmong(placesOfRule(proposal), place),
    );
    if (isHabit(score) || isLiveCache(proposal) || score.misses < MANY_MISSES) findings.proposals.push(proposal);
    else if (hasReleases || homes.some((place) => changesAt(place, recent.raised, files).length))
      findings.proposals.push({ ...proposal, when: ONLY_IN_RELEASES });
    else
      findings.leftOut.push(
        ...homes.map(({ path }) => ({
          path,
          why: `its ${isCounter(homes[0]) ? 'counter' : 'version'} was not bumped when other files changed`,
        })),
      );
  }
  return findings;
}

/** In a collection of package recipes, the other files in a recipe's folder come from the program that it packages. */
function withoutUpstreams({ proposals, leftOut }: Findings): Findings {
  const recipes = proposals.filter(({ each, homes }) => each && homes.length > 1 && homes[0].search.restart);
  const upstreams = proposals.filter(({ each, homes }) => {
    const others = recipes.filter((recipe) => recipe.homes !== homes);
    // A file right beside every recipe is more likely the same package's recipe for another system.
    return homes.every(({ path }) => isInPackage(each ? parentOf(path) : path, others) && !isManifestName(path));
  });
  const why = "it lies in a package recipe's folder, so its number is probably the upstream's";
  const left = upstreams.flatMap(({ homes }) => homes.map(({ path }) => ({ path, why })));
  return { proposals: proposals.filter((one) => !upstreams.includes(one)), leftOut: [...leftOut, ...left] };
}

export async function detect(sources: Sources & { past: Past; settings?: Settings }): Promise<Findings> {
  const { files, past, judge, settings } = sources;
  const found = await findManifests(files);
  const kinds = kindsByPresets(found, await findWorkspaces(found, files));
  const versions = found.filter((manifest) => !isPlaceholder(manifest));
  const traced = await findVersionHistories(files, versions, past, settings?.home);
  const isOwnVersion = ({ place, tagRank }: VersionHistory): boolean =>
    place === settings?.home || isAmong(versions, place) || (tagRank !== undefined && !isProse(place.path));
  const released = traced.filter((history) => isOwnVersion(history) && history.releases.length);
  const habits = await findHabits(
    sources,
    kinds,
    versions,
    released.map(({ place }) => place),
  );
  const hasHabits = habits.rules.length + habits.versions.length > 0;

  // Of the places that are named together, the first stands for all while their copies are looked for.
  const taken = [...habits.rules.flatMap(placesOfRule), ...habits.versions.flatMap(({ homes }) => homes.slice(1))];
  const manifests = versions.filter((manifest) => !isAmong(taken, manifest));
  // In a project with habits, a version outside the manifests counts only if it is tagged. Inside a package's folder,
  // it is a copy of that package's version.
  const isTrusted = (history: VersionHistory): boolean =>
    !hasHabits ||
    isAmong(manifests, history.place) ||
    (isOwnVersion(history) && !isInPackage(history.place.path, habits.rules));
  const histories = await withHabits(
    traced.filter((history) => !isAmong(taken, history.place) && isTrusted(history)),
    habits.versions,
    past,
  );
  const others = histories.length
    ? await rulesByReleases(histories, { files, past, manifests, kinds, taken, settings })
    : rulesByPresets(manifests, kinds, files, hasHabits);
  if (!hasHabits && !others.proposals.length) others.proposals = await rulesByNames(files, past.tags.find(isPlainTag));

  const scored: Scored[] = [];
  for (const proposal of others.proposals) {
    const habit = habits.versions.find(({ homes }) => isAmong(placesOfRule(proposal), homes[0]));
    scored.push(await judge.best(habit ? { ...proposal, watches: habit.watches } : proposal));
  }
  const rest = hasHabits ? withoutRareBumps(scored, histories, sources) : { proposals: scored, leftOut: [] };
  const ruled = rest.proposals.flatMap(placesOfRule);
  const followers = habits.followers.filter((counter) => !placesOfRule(counter).some((place) => isAmong(ruled, place)));
  const placeholders = found.filter(isPlaceholder).map(({ path }) => ({ path, why: '0.0.0 is a placeholder' }));
  return withoutUpstreams({
    proposals: [...habits.rules, ...rest.proposals, ...followers],
    leftOut: [...(settings?.leftOut ?? []), ...others.leftOut, ...rest.leftOut, ...placeholders],
  });
}
