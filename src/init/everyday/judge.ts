// Scores a proposed rule by replaying it on the last commits, and finds the `when` under which it does best.
import { ignoreFault } from '../../core/basics/errors.ts';
import { advance } from '../../core/basics/progress.ts';
import { ancestorsOf, childOf, isWithin, nameOf, type PathTest } from '../../core/paths/glob.ts';
import type { Rule } from '../../core/rules/rule.ts';
import type { PastCommit } from '../../workflows/past-commits.ts';
import { DEFAULT_COMMITS, type Replayed, replayCommit } from '../../workflows/replay.ts';
import type { ProjectFiles } from '../files.ts';
import { isBumpedOnEveryChange } from '../manifests.ts';
import { isChangelog, isGenerated, isLockFile, isServiceWorker, isSource, matcher, pathFrom } from '../paths.ts';
import type { Proposal, Score } from '../proposal.ts';
import type { Compile } from '../trial.ts';
import { findRestart, labelsOf, REFERENCE } from './numbers.ts';
import { type FileEdit, numbersOn, type RecentHistory } from './raises.ts';
import { areBumpedLate, learnWhen, narrowed, type Observation, usualWhen } from './when.ts';

export type Scored = Proposal & { score: Score };

/** Habits change, so a commit counts half as much as one that is this many commits newer. */
const HALF_LIFE = 60;
/** Before any kind of path is left out, at least this share of the changes must have come with a bump. */
const LEAST_SHARE = 0.25;
const HOUR_MS = 3_600_000;

/** The work of one replay, in bytes of the files with numbers. Each file that a glob brings adds a little. */
const MAX_COST = 16_000_000;
const COST_OF_A_FILE = 1000;
const LEAST_COMMITS = 15;
const MAX_SCORE_MS = 1500;
const COMMITS_AT_ONCE = 10;

/**
 * A rule's net score. A forgotten bump counts half, so the score is positive if over a third of the bumps were made.
 */
export const gainOf = ({ agrees, forgotten }: Score): number => agrees - forgotten / 2;
export const shareOf = ({ agrees, forgotten }: Score): number => agrees / (agrees + forgotten || 1);

/** Whether the number goes up in everyday commits, and not only in releases. */
export const isHabit = (score: Score): boolean => score.bumps >= 2 && gainOf(score) > 0;

/**
 * Visitors keep the old files until a service worker's cache is renamed, so forgotten bumps do not count against it.
 */
export const isLiveCache = ({ homes, score }: Scored): boolean => score.bumps >= 2 && isServiceWorker(homes[0].path);

function scoreOf(observations: Observation[]): Score {
  const [moved, missed] = [true, false].map((is) => observations.filter(({ hasMoved }) => hasMoved === is));
  const total = (some: Observation[]): number => some.reduce((sum, { weight, recency }) => sum + weight * recency, 0);
  return { bumps: moved.length, misses: missed.length, agrees: total(moved), forgotten: total(missed) };
}

export class Judge {
  readonly #recent: RecentHistory;
  readonly #files: ProjectFiles;
  readonly #compile: Compile;
  readonly #folder: string;

  constructor(recent: RecentHistory, files: ProjectFiles, compile: Compile, folder: string) {
    [this.#recent, this.#files, this.#compile, this.#folder] = [recent, files, compile, folder];
  }

  /** The last commits: all of them, or fewer where the rule reads very many or very large files. */
  #affordable({ each, homes }: Proposal): PastCommit[] {
    const globs = each ? undefined : homes[0].globs;
    const fileCount = globs ? this.#files.paths.filter(matcher(globs)).length : 0;
    const largest = homes.reduce((most, { path }) => Math.max(most, this.#files.read(path)?.bytes.length ?? 0), 0);
    const cost = fileCount * COST_OF_A_FILE + largest;
    return this.#recent.commits.slice(0, Math.max(LEAST_COMMITS, MAX_COST / cost));
  }

  async #rulesOf(proposals: Proposal[]): Promise<Rule[]> {
    advance('trying rules');
    return (await this.#compile(proposals).catch(ignoreFault))?.rules ?? [];
  }

  /** What `numbump replay` will say of these rules. Where that is slow, it stops after fewer commits. */
  async replay(proposals: Proposal[]): Promise<{ count: number; verdicts: Replayed[] }> {
    const [rules, commits] = [await this.#rulesOf(proposals), this.#recent.commits.slice(0, DEFAULT_COMMITS)];
    const results: Replayed[][] = [];
    for (const end = performance.now() + MAX_SCORE_MS; results.length < commits.length && performance.now() < end; ) {
      const next = commits.slice(results.length, results.length + COMMITS_AT_ONCE);
      results.push(...(await Promise.all(next.map(async (commit) => (await replayCommit(commit, rules)).verdicts))));
    }
    return { count: results.length, verdicts: results.flat() };
  }

  /** The form of a rule that replays best. Among equals it is the one with the fewest globs. */
  async best(proposal: Proposal): Promise<Scored> {
    const restart = await findRestart(proposal, this.#files, this.#recent);
    // A restart that happened is evidence too, so that form comes first.
    const forms = [
      ...(restart ? await this.#formsOf({ ...proposal, restart }) : []),
      ...(await this.#formsOf(proposal)),
    ];
    const lengthOf = ({ when = [] }: Scored): number => when.length;
    return forms.sort((a, b) => gainOf(b.score) - gainOf(a.score) || lengthOf(a) - lengthOf(b))[0];
  }

  /**
   * The rule for each folder around the number's file, with the `when` that history shows there. One replay under
   * `when: "**"` serves them all, since a narrower `when` only takes triggers away.
   */
  async #formsOf(proposal: Proposal): Promise<Scored[]> {
    const { each, homes, watches } = proposal;
    if (watches === undefined) return [{ ...proposal, score: scoreOf(await this.#observe(proposal)) }];
    const observations = await this.#observe({ ...proposal, when: ['**'] });
    const scoreUnder = (when: string[]): Score => scoreOf(narrowed(observations, matcher(when)));
    const [ownFile, present] = each ? [homes[0].globs?.[0] ?? ''] : [homes[0].path, this.#files.paths];
    const usual = narrowed(observations, matcher(usualWhen(watches, ownFile)));
    const learnt = [...new Set([watches, ...(each ? [] : ancestorsOf(ownFile))])].flatMap((folder) => {
      const outside = usual.filter(({ paths }) => !paths.some((path) => isWithin(folder, path)));
      if (areBumpedLate(outside) || shareOf(scoreUnder(usualWhen(folder, ownFile))) < LEAST_SHARE) return [];
      const when = learnWhen(observations, folder, ownFile, present);
      const score = scoreUnder(when);
      return isHabit(score) ? { ...proposal, watches: folder, when, score } : [];
    });
    // Where history shows no habit, it cannot show a `when` either.
    return learnt.length ? learnt : [{ ...proposal, score: scoreOf(usual) }];
  }

  /** A rule's verdicts in each commit. Copies and dependents do not affect them, and are left out for speed. */
  async #verdictsOn(proposal: Proposal, commits: PastCommit[]): Promise<Omit<Replayed, 'commit' | 'rule'>[][]> {
    const { each, watches, homes } = proposal;
    const rules = (await this.#rulesOf([{ ...proposal, copies: [] }])).map(
      (rule): Rule => ({ ...rule, dependents: 'none' }),
    );
    const verdictsIn = async (commit: PastCommit): Promise<Replayed[]> => (await replayCommit(commit, rules)).verdicts;
    if (each || (watches === undefined && homes[0].globs)) return Promise.all(commits.map(verdictsIn));

    // A single number cannot have changed unless its line did, so only the commits that changed that line are replayed.
    const file = childOf(this.#folder, homes[0].path);
    const labels = labelsOf(homes[0], this.#files);
    const changesFile = ({ changes }: PastCommit): boolean => changes.some(({ path }) => path === file);
    const changesLine = ({ id }: PastCommit): boolean =>
      this.#recent
        .editOf(id, homes[0].path)
        ?.addedLines.some((line) => numbersOn(line).some(({ label }) => labels.includes(label))) !== false ||
      !labels.length;
    const replayed = await Promise.all(
      commits.map((commit) => (changesFile(commit) && changesLine(commit) ? verdictsIn(commit) : undefined)),
    );
    const firstWithout = replayed.findIndex(
      (verdicts, at) => verdicts?.length === 0 || !commits[at].after.exists(file),
    );
    const forgotten = { verdict: 'forgotten' as const, folder: this.#folder, file, triggers: [file] };
    return commits.map((commit, at) => {
      const isTriggered = (firstWithout < 0 || at < firstWithout) && (watches !== undefined || changesFile(commit));
      return replayed[at] ?? (isTriggered ? [forgotten] : []);
    });
  }

  /** The commits that trigger a rule, with the paths that do. */
  async #observe(proposal: Proposal): Promise<Observation[]> {
    const commits = this.#affordable(proposal);
    const all = await this.#verdictsOn(proposal, commits);
    // For each number's file, the time from which on its next bump makes up for a change.
    const coveredSince = new Map<string, number>();
    return commits.flatMap(({ id, changes, time }, age) => {
      const verdicts = all[age];
      return verdicts.flatMap(({ verdict, folder, file, triggers }) => {
        // A cache-buster that went up without its file speaks against the rule that each follows its own.
        const isStray = verdict === 'unexplained' && proposal.homes[0].hits[0].refersTo !== undefined;
        const hasMoved = verdict !== 'forgotten' && !isStray;
        // The planner stops listing triggers where one is enough.
        const listed = proposal.watches === undefined ? triggers : changes.map(({ path }) => path);
        const changed = isStray
          ? [file]
          : verdict === 'unexplained'
            ? []
            : listed.filter((path) => isWithin(folder, path));
        const causes = hasMoved ? changed.filter(this.#causeTest(id, file, proposal)) : changed;
        const paths = causes.map((path) => pathFrom(folder, path));
        if (hasMoved) coveredSince.set(file, paths.length ? Number(time) - HOUR_MS : 0);
        const isLate = !hasMoved && Number(time) >= (coveredSince.get(file) ?? Infinity);
        const [weight, recency] = [1 / verdicts.length, 0.5 ** (age / HALF_LIFE)];
        return paths.length ? { paths, hasMoved, isLate, weight, recency } : [];
      });
    });
  }

  /**
   * A test for the changes that may have been the reason for a bump. A release also changes files because of its bump:
   * a changelog, a build's output, cache-busters, notes that name the new version, and a date beside the number.
   */
  #causeTest(commit: string, file: string, { homes }: Proposal): PathTest {
    const editOf = (path: string): FileEdit | undefined => this.#recent.editOf(commit, pathFrom(this.#folder, path));
    const versions = editOf(file)?.raised.flatMap(({ to }) => /^\d+\.\d+\.\d+/.exec(to)?.[0] ?? []) ?? [];
    const namesVersion = (text: string): boolean => versions.some((version) => text.includes(version));
    // In a zone or a recipe, any line may have digits.
    const isPresetsOwn = isBumpedOnEveryChange(homes[0]) && !homes[0].hits[0].refersTo;
    return (path) => {
      const { addedLines: added, raised = [] } = editOf(path) ?? {};
      const hasNewCode = !added || added.some((line) => !/\d/.test(line));
      if (path === file) return hasNewCode || isPresetsOwn;
      if (added?.length && raised.filter(({ label }) => REFERENCE.test(label)).length >= added.length) return false;
      if (isChangelog(path) || isLockFile(path) || isGenerated(path) || namesVersion(nameOf(path))) return false;
      return (hasNewCode && isSource(path)) || !added?.some(namesVersion);
    };
  }
}
