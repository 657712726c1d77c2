// Asks the planner about each new commit in turn, parents first, with those parents as they have been corrected.
import type { Config } from '../config/load.ts';
import type { Rewrite } from '../core/bump/rewrite.ts';
import { NO_FILES } from '../core/paths/snapshot.ts';
import { throwFaults } from '../core/plan/faults.ts';
import { plan } from '../core/plan/plan.ts';
import type { Parent, Plan, Restatement, Subject } from '../core/plan/types.ts';
import { isConventional, withLevel } from '../core/rules/levels.ts';
import type { Rule } from '../core/rules/rule.ts';
import { logOf } from '../git/log.ts';
import { type Commit, readCommits } from '../git/objects.ts';
import { askGit } from '../git/run.ts';
import { earlierVersions } from '../snapshots/earlier.ts';
import { branchPoint } from '../snapshots/parents.ts';
import { currentTime } from '../system/clock.ts';
import { AsCommitted } from './as-committed.ts';
import { CommitFiles } from './commit-files.ts';
import type { Situation } from './decide.ts';
import { mergedLevel } from './levels.ts';
import type { Made } from './made.ts';
import { mergesNothing } from './rebase-state.ts';
import { type Original, restateCommit } from './restate.ts';
import { restateMerge } from './restate-merge.ts';
import type { Side, Versions } from './versions.ts';

export interface Correction {
  commit: Commit;
  rewrites: Rewrite[];
  /** Set if nothing was left of the commit but numbump's own step. It is dropped where git drops an empty commit. */
  emptied?: 'dropped' | 'kept';
}

interface Planned {
  planned: Plan;
  /** Whether the commit holds a step of numbump's, without which git might have found it empty. */
  hasStep: boolean;
}

export class Corrector {
  readonly #config: Config;
  readonly #rules: Rule[];
  readonly #made: Made;
  readonly #files: CommitFiles;
  readonly #asCommitted: AsCommitted;
  readonly #originals = new Map<string, Commit>();
  /** Each commit that is dropped, with the one that takes its place. */
  readonly #dropped = new Map<string, string>();
  readonly #branchPoints = new Map<string, Promise<string | undefined>>();
  readonly #now = currentTime();

  constructor(config: Config, rules: Rule[], made: Made) {
    this.#config = config;
    this.#rules = rules;
    this.#made = made;
    this.#files = new CommitFiles(config);
    this.#asCommitted = new AsCommitted(config, rules, this.#files);
  }

  /** Also returns the last commit's plan, whose numbers the index and the work tree are to get. */
  async correctAll(): Promise<{ corrections: Correction[]; tip?: Plan }> {
    const { commits, originals } = this.#made;
    const names = [...new Set(commits.flatMap(({ id }) => originals.get(id) ?? []))];
    const read = await readCommits(this.#config.repository, names);
    for (const [at, commit] of read.entries()) this.#originals.set(names[at], commit);
    await this.#files.readChanges(commits.map((commit) => ({ id: commit.id, parents: this.#comparedWith(commit) })));
    const corrections: Correction[] = [];
    let tip: Plan | undefined;
    for (const [at, commit] of commits.entries()) {
      this.#files.readAhead(commits.slice(at).map((next) => [next, ...this.#originalsOf(next)]));
      const { planned, hasStep } = await (commit.parents.length > 1
        ? this.#planMerge(commit)
        : this.#planCommit(commit));
      throwFaults(planned.outcomes);
      const rewrites = planned.edits.rewrites();
      this.#files.correct(commit.id, rewrites);
      corrections.push({ commit, rewrites, emptied: hasStep ? await this.#ifEmptied(commit) : undefined });
      tip = planned;
    }
    return { corrections, tip };
  }

  async #ifEmptied(commit: Commit): Promise<Correction['emptied']> {
    const { id, parents } = commit;
    const { command, keepsEmpty } = this.#made;
    if (command === 'commit' || !(await this.#files.isEmpty(parents[0], id))) return undefined;
    // git has kept an empty commit because it was told to. At a squash that comes out empty, it stops and asks.
    const isKept =
      keepsEmpty || !(await this.#files.changes(parents[0], id)).length || this.#originalsOf(commit).length > 1;
    if (isKept && parents.length === 1) return 'kept';
    this.#dropped.set(id, this.#dropped.get(parents[0]) ?? parents[0]);
    return 'dropped';
  }

  #originalsOf({ id }: Commit): Commit[] {
    return (this.#made.originals.get(id) ?? []).flatMap((name) => this.#originals.get(name) ?? []);
  }

  /** The commit that a rebase or a cherry-pick made this one from. */
  #pickedFrom(commit: Commit): string | undefined {
    const isPicked = ['rebase', 'cherry-pick'].includes(this.#made.command) && commit.parents.length === 1;
    return isPicked ? this.#originalsOf(commit).at(-1)?.id : undefined;
  }

  /** The commits from which a value may differ. */
  #comparedWith(commit: Commit): string[] {
    return commit.parents.concat(this.#pickedFrom(commit) ?? []);
  }

  #side(id: string | undefined): Side {
    return id
      ? { made: this.#files.made(id), corrected: this.#files.corrected(id) }
      : { made: NO_FILES, corrected: NO_FILES };
  }

  async #parent(id: string, commit: Commit, rules: Rule[]): Promise<Parent> {
    return { rules, snapshot: this.#files.corrected(id), changes: await this.#files.changes(id, commit.id) };
  }

  async #ask(commit: Commit, parents: Parent[], valuesOf: Restatement['valuesOf']): Promise<Plan> {
    const changes = await Promise.all(this.#comparedWith(commit).map((other) => this.#files.changes(other, commit.id)));
    const paths = [
      ...changes.flat().map(({ path }) => path),
      ...commit.parents.flatMap((id) => this.#files.correctedPaths(id)),
    ];
    const picked = this.#pickedFrom(commit);
    const restated = { paths: [...new Set(paths)], valuesOf, original: picked ? this.#files.made(picked) : undefined };
    const subject: Subject = { ...this.#files.subject(commit.id), restated };
    return plan({ rules: this.#config.rules, parents, subject, now: this.#now });
  }

  async #planMerge(commit: Commit): Promise<Planned> {
    const { repository } = this.#config;
    if (await mergesNothing(repository, commit, this.#dropped)) {
      const parents = [await this.#parent(commit.parents[0], commit, this.#rules)];
      const planned = await this.#ask(commit, parents, async (values) => values.map(({ base }) => base?.value));
      return { planned, hasStep: true };
    }
    // The messages of a merged branch count only for a rule that was off on that branch.
    const needsLevel = this.#rules.some((rule) => isConventional(rule) && rule.branches);
    const level = needsLevel ? await mergedLevel(repository, commit) : undefined;
    const rules = this.#rules.map((rule) => (rule.branches ? withLevel(rule, level) : rule));
    const parents = await Promise.all(commit.parents.map((id) => this.#parent(id, commit, rules)));
    const sides = commit.parents.map((id) => this.#side(id));
    const fork = this.#side(await askGit(repository, ['merge-base', '--octopus', ...commit.parents])).corrected;
    const planned = await this.#ask(commit, parents, (values, soFar) => restateMerge(values, soFar, sides, fork));
    return { planned, hasStep: false };
  }

  async #planCommit(commit: Commit): Promise<Planned> {
    const known = this.#originalsOf(commit);
    const situation = await this.#situationOf(commit, known);
    const parents = await this.#parentsOf(commit, situation);
    // pre-commit has numbered a plain commit. The planner only raises it to the level of its message.
    if (situation === 'amended' && !known.length)
      return { planned: await this.#ask(commit, parents, async () => []), hasStep: false };

    const [parent] = commit.parents;
    const originals = (known.length ? known : [commit]).map((original) => this.#asOriginal(original, parent));
    let hasStep = false;
    const planned = await this.#ask(commit, parents, async (values, soFar) => {
      const results = await restateCommit(values, soFar, { parent: this.#side(parent), originals, situation });
      hasStep ||= results.some(({ kind }) => kind === 'stepped');
      return results.map(({ restated }) => restated);
    });
    return { planned, hasStep: hasStep && known.length > 0 };
  }

  async #situationOf(commit: Commit, originals: Commit[]): Promise<Situation> {
    const { command, madeAtStops } = this.#made;
    if (command === 'commit') return 'amended';
    if (command === 'revert') return 'reverted';
    if (!originals.length) return madeAtStops?.has(commit.id) ? 'atStop' : 'applied';
    if (command !== 'rebase') return 'replayed';
    const [level, oldLevel] = await Promise.all([commit, originals[0]].map(this.#asCommitted.levelOf));
    return level === oldLevel && !(await this.#wasEdited(commit, originals)) ? 'reworded' : 'replayed';
  }

  /** A commit that begins with the same files as its original and ends with other ones was edited at a stop. */
  async #wasEdited({ tree, parents: [parent] }: Commit, originals: Commit[]): Promise<boolean> {
    const [before] = originals[0].parents;
    if (!parent || !before || originals.at(-1)?.tree === tree) return false;
    return (await this.#files.treeOf(parent)) === (await this.#files.treeOf(before));
  }

  /** The commit's parent and, for the rules with `per: branch`, the commit that the branch began at. */
  async #parentsOf(commit: Commit, situation: Situation): Promise<Parent[]> {
    const [parent] = commit.parents;
    if (!parent) return [];
    const level = await this.#asCommitted.levelOf(commit);
    const rules = this.#rules.map((rule) => withLevel(rule, level));
    const perBranch = rules.filter(({ per }) => per === 'branch');
    const start = perBranch.length ? await this.#branchPointOf(commit) : undefined;
    const own = await this.#parent(parent, commit, start ? rules.filter((rule) => !perBranch.includes(rule)) : rules);
    // Here, as in pre-commit, a lower value may be a stale one.
    if (situation === 'atStop') own.earlier = (path) => earlierVersions(this.#config.repository, parent, path);
    return start ? [own, await this.#parent(start, commit, perBranch)] : [own];
  }

  /** Commits that follow one another left the main branch at the same place. */
  #branchPointOf({ id, parents: [parent] }: Commit): Promise<string | undefined> {
    const point = this.#branchPoints.get(parent) ?? branchPoint(this.#config, parent, this.#made.branch);
    this.#branchPoints.set(id, point);
    return point;
  }

  #asOriginal(original: Commit, newParent: string): Original {
    const versionsOf = ({ id, parents }: Pick<Commit, 'id' | 'parents'>): Versions => ({
      before: this.#side(parents[0]).made,
      after: this.#files.made(id),
    });
    return {
      ...versionsOf(original),
      hookResult: (paths, hit) => this.#asCommitted.hookResult(original, paths, hit),
      upstream: async (path) =>
        (await logOf(this.#config.repository, `${original.parents[0]}..${newParent}`, [path])).map(versionsOf),
    };
  }
}
