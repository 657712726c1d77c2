// Turns places into rules: one for a version with its copies, and one for its counters.
import { presetByFileName } from '../core/ecosystems/index.ts';
import { ancestorsOf, childOf, isWithin, nameOf } from '../core/paths/glob.ts';
import type { ProjectFiles } from './files.ts';
import { ecosystemOf, type Manifest, watchedBy } from './manifests.ts';
import type { VersionPlaces } from './past/copy-search.ts';
import { depthOf, isProse } from './paths.ts';
import { type FoundPlace, isSamePlace } from './places/place.ts';
import { partsOf } from './places/spellings.ts';
import type { ChosenPlace, Proposal } from './proposal.ts';

const nameFor = (place: FoundPlace, watches: string | undefined): string =>
  watches ? nameOf(watches) : (ecosystemOf(place)?.name ?? 'version');

function commonFolder([first, ...others]: string[]): string {
  return ancestorsOf(childOf(first, '.')).find((folder) => others.every((one) => isWithin(folder, `${one}/`))) ?? '';
}

/** Of the places that hold a version whole, the one that the others should follow. */
function homeAmong(choices: ChosenPlace[], manifests: Manifest[]): ChosenPlace {
  const rankOf = ({ place, to }: ChosenPlace): number => {
    const manifest = manifests.find((one) => isSamePlace(one, place));
    const drawbacks = [
      to !== undefined,
      !manifest && isProse(place.path),
      // Only the home's own build number counts up.
      !/\+\d+$/.test(place.value),
      !manifest,
      manifest?.isGuess,
      place.search.preset?.half === 'counter',
      place.globs,
      !place.search.preset?.rules?.dialect && place.search.kind !== 'value',
    ];
    return (
      drawbacks.reduce((sum: number, drawback) => sum * 2 + Number(Boolean(drawback)), 0) + depthOf(place.path) / 100
    );
  };
  return choices.reduce((best, choice) => (rankOf(choice) < rankOf(best) ? choice : best));
}

/** Gives a copy the version without its `+7`, where the copy has no build number today. */
function withoutBuild(copy: ChosenPlace, home: FoundPlace): ChosenPlace {
  const { value } = copy.place;
  if (copy.to || !home.value.includes('+') || /[+,]/.test(value)) return copy;
  return { ...copy, to: `"${['$major', '$minor', '$patch', ...partsOf(value).slice(3)].join('.')}"` };
}

/** One rule for an app's version and counter: a commit raises the counter, and a level such as `minor` raises both. */
function asOneApp(version: Proposal, counters: Proposal[]): Proposal | undefined {
  const [[home], [counter, ...others]] = [version.homes, counters];
  const isPair =
    counter?.homes.length === 1 &&
    counter.homes[0].path === home.path &&
    counter.homes[0].search.preset?.half === 'counter' &&
    home.search.preset?.half === 'version' &&
    Boolean(presetByFileName(home.path)?.version);
  if (!isPair || others.length || version.copies.length || (counter.step ?? 1) > 1) return undefined;
  const why = `${version.why}, with its counter. A commit bumps the counter, and a level such as --bump minor bumps both`;
  return { ...version, homes: [{ ...counter.homes[0], locating: {} }], why };
}

/** The rules for one version. `copies` holds every place of it, its home too. */
export function rulesForVersion(
  { copies, counters }: VersionPlaces,
  manifests: Manifest[],
  files: ProjectFiles,
): Proposal[] {
  const home = homeAmong(copies, manifests);
  const members = manifests.filter((manifest) => copies.some(({ place }) => isSamePlace(manifest, place)));
  const folders = (members.length ? members : [home.place]).map((place) => watchedBy(place, files));
  const watches = folders.every((folder) => folder === undefined)
    ? undefined
    : commonFolder(folders.flatMap((folder) => folder ?? []));
  const name = nameFor(home.place, watches);
  const version = {
    name,
    watches,
    homes: [home.place],
    why: home.why,
    copies: copies.filter((copy) => copy !== home).map((copy) => withoutBuild(copy, home.place)),
  };
  const counterRules: Proposal[] = [];
  for (const { place, why, step } of counters) {
    const sharedRule = counterRules.find(
      (rule) => rule.step === step && JSON.stringify(rule.homes[0].locating) === JSON.stringify(place.locating),
    );
    if (sharedRule) sharedRule.homes.push(place);
    else counterRules.push({ name: 'counter', watches, homes: [place], why, copies: [], step });
  }
  const app = asOneApp(version, counterRules);
  return app ? [app] : [version, ...counterRules];
}

/** Counters of one kind that watch one folder share a rule. */
export function rulesForCounters(counters: ChosenPlace[], files: ProjectFiles): Proposal[] {
  const rules: Proposal[] = [];
  for (const { place, why } of counters) {
    const watches = watchedBy(place, files);
    const sharedRule = rules.find(
      (rule) => rule.homes[0].search.kind === place.search.kind && rule.watches === watches,
    );
    const step = /^\d+$/.test(place.value) && !place.search.preset?.bump ? 1 : undefined;
    if (sharedRule) sharedRule.homes.push(place);
    else rules.push({ name: nameFor(place, watches), watches, homes: [place], why, copies: [], step });
  }
  return rules;
}
