// Learns a rule's `when` from the paths that changed with a bump, and those that changed without one.
import { childOf, isWithin, type PathTest } from '../../core/paths/glob.ts';
import { isManifestName } from '../manifests.ts';
import { asGlob, extensionOf, globOfTypes, isLockFile, isNotShipped, isSource, matcher, pathFrom } from '../paths.ts';
import { isMostly } from './numbers.ts';

/** What one commit changed in one of the rule's folders. */
export interface Observation {
  paths: string[];
  hasMoved: boolean;
  /** The number stayed, but its next bump came within the hour, or had no other reason. */
  isLate: boolean;
  /** A commit counts once, however many folders it changes. */
  weight: number;
  /** From 1 for the last commit, down to 0. */
  recency: number;
}

/** Docs, tests, and the settings of CI and other tools. They are left out unless history shows otherwise. */
const USUALLY_OUT = [
  '**/*.{md,rst,adoc}',
  '**/{README,CHANGELOG,LICENSE}{,.md,.txt}',
  '**/{doc,docs}/**',
  '**/{test,tests,__tests__,spec}/**',
  '**/*{Test,Tests,_test}/**',
  '**/*{.test,.spec,_test}.*',
  '**/{test_*,conftest}.py',
  '**/.*',
  '**/.*/**',
];

/** How often maintainers forget a bump, at the least and at the most, and how often they bump with no cause. */
const FORGET_RATE = { least: 0.2, most: 0.7 };
const STRAY_BUMP_RATE = 0.05;
/** A kind of path is left out if "it needs no bump" explains the history this many times better than "they forgot". */
const ODDS = { usual: 20, forSource: 80 };
const MAX_LEARNT_EXCLUSIONS = 6;
/** After this many bumps, a script or a settings file that never came with one is taken to need none. */
const MANY_BUMPS = 12;
/** In a larger commit, a file may just have come along. */
const MAX_PATHS_OF_SMALL_COMMIT = 6;
const MAX_FOLDERS_LISTED = 10;

const isHelper = (path: string): boolean => /^(scripts?|tools?|ci|hack)\//i.test(path);
const excluding = (globs: string[]): string[] => globs.map((glob) => `!${glob}`);
const weightOf = (observations: Observation[]): number => observations.reduce((sum, { weight }) => sum + weight, 0);
const bumped = (observations: Observation[]): Observation[] => observations.filter(({ hasMoved }) => hasMoved);

/** Only the paths that pass a test, and only the observations that have any. */
export function narrowed(observations: Observation[], test: (path: string) => boolean): Observation[] {
  return observations.map((one) => ({ ...one, paths: one.paths.filter(test) })).filter(({ paths }) => paths.length);
}

/**
 * Everything in a folder but docs, tests and tools' settings. A folder that holds the number's own file is never
 * excluded.
 */
export function usualWhen(folder: string, ownFile = '', out: string[] = USUALLY_OUT): string[] {
  const kept = out.filter((glob) => !glob.endsWith('/**') || glob === '**/.*/**' || !matcher([glob])(ownFile));
  const dotFolder = /^(?:[^/]+\/)*?\.[^/]+(?=\/)/.exec(ownFile)?.[0];
  return [childOf(asGlob(folder), '**'), ...excluding(kept), ...(dotFolder ? [`${asGlob(dotFolder)}/**`] : [])];
}

/**
 * The usual exclusions, less those whose files nearly always came with a bump when they alone changed in recent
 * commits.
 */
function usualExclusions(observations: Observation[]): string[] {
  const isOut = matcher(USUALLY_OUT);
  const quiet = observations.filter(({ paths }) => paths.every(isOut));
  return USUALLY_OUT.filter((glob) => {
    const alone = narrowed(quiet, matcher([glob]));
    const recentBumps = bumped(alone).reduce((sum, { weight, recency }) => sum + weight * recency, 0);
    return recentBumps < 2.5 || weightOf(bumped(alone)) < weightOf(alone) * 0.8;
  });
}

/**
 * The kinds that a path is of, the widest first: its folder, its extension and, directly in the rule's folder, its
 * name.
 */
function kindsOf(path: string, folder: string): string[] {
  const [top, ...rest] = pathFrom(folder, path).split('/');
  const [own, extension] = [asGlob(childOf(folder, top)), extensionOf(path)];
  const byExtension = extension ? [`**/*${extension}`] : [];
  return rest.length ? [`${own}/**`, ...byExtension] : [...byExtension, own];
}

/** Whether these are mostly changes to sources whose bump came in a later commit. They do need a bump. */
export const areBumpedLate = (observations: Observation[]): boolean =>
  isMostly(observations, ({ isLate, paths }) => isLate && paths.some((path) => isSource(path) && !isHelper(path)));

/** How strongly the history shows that a kind of path needs no bump. A result of 1 or more is enough to exclude it. */
function evidenceAgainst(isOfKind: PathTest, observations: Observation[]): number {
  const changed = observations.filter(({ paths }) => paths.some(isOfKind));
  // A lock file changes because another file did.
  const alone = changed.filter(({ paths }) => paths.every((path) => isOfKind(path) || isLockFile(path)));
  const others = observations.filter((one) => !alone.includes(one));
  if (weightOf(bumped(alone)) > weightOf(alone) / 5 || areBumpedLate(alone)) return 0;
  // What most bumps came with stays in, even if it seldom changed alone.
  if (weightOf(bumped(changed)) > weightOf(bumped(observations)) / 2) return 0;
  if (weightOf(alone) < 2 || weightOf(bumped(others)) < 2) return 0;
  const observed = 1 - weightOf(bumped(others)) / weightOf(others);
  const forgetRate = Math.min(Math.max(observed, FORGET_RATE.least), FORGET_RATE.most);
  const bumps = weightOf(bumped(changed));
  const odds =
    ((1 - STRAY_BUMP_RATE) / forgetRate) ** (weightOf(changed) - bumps) * (STRAY_BUMP_RATE / (1 - forgetRate)) ** bumps;
  return odds / (alone.some(({ paths }) => paths.some(isSource)) ? ODDS.forSource : ODDS.usual);
}

/** The kinds of path that changed without a bump too often for that to be forgetfulness. */
function learntExclusions(observations: Observation[], folder: string): string[] {
  const out: string[] = [];
  const paths = new Set(observations.flatMap((one) => one.paths));
  const kinds = new Map([...paths].map((path) => [path, kindsOf(path, folder)]));
  const testFor = (kind: string) => (path: string) => Boolean(kinds.get(path)?.includes(kind));
  for (let left = observations; out.length < MAX_LEARNT_EXCLUSIONS; ) {
    const missed = left.filter(({ hasMoved }) => !hasMoved).flatMap((one) => one.paths.slice(0, 2));
    const [clearest] = [...new Set(missed.flatMap((path) => kinds.get(path) ?? []))]
      .map((kind) => ({ kind, evidence: evidenceAgainst(testFor(kind), left) }))
      .sort((a, b) => b.evidence - a.evidence);
    if (!clearest || clearest.evidence < 1) break;
    out.push(clearest.kind);
    left = narrowed(left, (path) => !testFor(clearest.kind)(path));
  }
  return out;
}

/** Lists the globs that count in a folder, in place of `**`. So a new script or settings file there bumps nothing. */
function includedGlobs(folder: string, paths: string[], cameWithBump: Set<string>): string[] {
  const names = paths.map((path) => ({ path, parts: pathFrom(folder, path).split('/') }));
  const counts = ({ path, parts: [top, ...rest] }: (typeof names)[0]): boolean =>
    cameWithBump.has(path) ||
    (rest.length
      ? !isHelper(`${top}/`) && !(isNotShipped(`${top}/`) && !/^(templates?|vendor)$/.test(top))
      : isSource(top) || isManifestName(path));
  const kept = names.filter(counts).map(({ parts }) => parts);
  const folders = new Set(kept.flatMap(([top, below]) => (below ? asGlob(top) : [])));
  const loose = kept.flatMap(([top, below]) => (below ? [] : top));
  const sources = loose.filter(isSource);
  return [
    ...(folders.size > MAX_FOLDERS_LISTED ? ['*/**/*'] : [...folders].map((name) => `${name}/**`)),
    ...(sources.length ? [globOfTypes(sources)] : []),
    ...loose.filter((name) => !sources.includes(name)).map(asGlob),
  ].map((glob) => childOf(asGlob(folder), glob));
}

/** `present` are today's files, or undefined under `each`, where every folder has others. */
export function learnWhen(all: Observation[], folder: string, ownFile: string, present?: string[]): string[] {
  const inFolder = narrowed(all, (path) => isWithin(folder, path));
  const wide = usualWhen(folder, ownFile, usualExclusions(inFolder));
  const observations = narrowed(inFolder, matcher(wide));
  const when = [...wide, ...excluding(learntExclusions(observations, folder))];
  if (!present || weightOf(bumped(observations)) < MANY_BUMPS) return when;

  const small = bumped(observations).filter(({ paths }) => paths.length <= MAX_PATHS_OF_SMALL_COMMIT);
  const cameWithBump = new Set([ownFile, ...small.flatMap(({ paths }) => paths)]);
  const included = includedGlobs(folder, present.filter(matcher(when)), cameWithBump);
  const reached = included.length ? present.filter(matcher(included)) : [];
  const needed = when.slice(1).filter((glob) => glob.startsWith('!') && !glob.startsWith('!**/.*'));
  const isNeeded = (glob: string): boolean => glob === `!${USUALLY_OUT[0]}` || reached.some(matcher([glob.slice(1)]));
  return included.length ? [...included, ...needed.filter(isNeeded)] : when;
}
