// Asks the planner about each new commit in turn, parents first, with those parents as they have been corrected.
import type { Config } from '../config/load.ts';
import { levelOf } from '../core/conventional.ts';
import { isConventional, withLevel } from '../core/levels.ts';
import { throwFaults } from '../core/plan/faults.ts';
import { plan } from '../core/plan/plan.ts';
import { listTriggers } from '../core/plan/triggers.ts';
import type { Parent, Plan, Restatement, Subject } from '../core/plan/types.ts';
import type { Rewrite } from '../core/rewrite.ts';
import { PathSet } from '../core/rules/path-set.ts';
import type { Rule } from '../core/rules/rule.ts';
import { type FileChange, NO_FILES } from '../core/snapshot.ts';
import { asText, type Commit, readCommits } from '../git/objects.ts';
import { askGit } from '../git/run.ts';
import { branchPoint } from '../snapshots/parents.ts';
import { currentTime } from '../system/clock.ts';
import { CommitFiles } from './commit-files.ts';
import { mergedLevel } from './levels.ts';
import type { Made } from './made.ts';
import { type Replay, restateCommit, restateMerge, type Side } from './restate.ts';

export interface Correction {
  commit: Commit;
  rewrites: Rewrite[];
  /** Nothing is left of it but numbers, and without numbump git would have dropped it. */
  isDropped: boolean;
}

const ANY_FILE = new PathSet(['**'], 0, true);

export class Corrector {
  readonly #config: Config;
  readonly #rules: Rule[];
  readonly #made: Made;
  readonly #files: CommitFiles;
  readonly #commits = new Map<string, Commit>();
  readonly #now = currentTime();
  #branchPoints = new Map<string, Promise<string | undefined>>();

  constructor(config: Config, rules: Rule[], made: Made) {
    this.#config = config;
    this.#rules = rules;
    this.#made = made;
    this.#files = new CommitFiles(config);
  }

  /** Also returns the last commit's plan, whose numbers the index and the work tree are to get. */
  async correctAll(): Promise<{ corrections: Correction[]; tip?: Plan }> {
    const { commits, originals } = this.#made;
    const names = [...new Set(commits.flatMap(({ id }) => originals.get(id) ?? []))];
    for (const [at, commit] of (await readCommits(this.#config.repository, names)).entries())
      this.#commits.set(names[at], commit);
    await this.#files.readChanges(commits);
    const corrections: Correction[] = [];
    let tip: Plan | undefined;
    for (const [at, commit] of commits.entries()) {
      this.#files.readAhead(commits.slice(at).map((next) => [next, ...this.#originalsOf(next)]));
      const isRedundant = await this.#isRedundant(commit);
      tip = await (commit.parents.length > 1 ? this.#planMerge(commit) : this.#planReplay(commit, isRedundant));
      throwFaults(tip.outcomes);
      const rewrites = tip.edits.rewrites();
      this.#files.correct(commit.id, rewrites);
      corrections.push({ commit, rewrites, isDropped: isRedundant && !this.#made.keepsEmpty });
    }
    return { corrections, tip };
  }

  #originalsOf({ id }: Commit): Commit[] {
    return (this.#made.originals.get(id) ?? []).flatMap((name) => this.#commits.get(name) ?? []);
  }

  #side(id: string | undefined): Side {
    return id
      ? { made: this.#files.made(id), corrected: this.#files.corrected(id) }
      : { made: NO_FILES, corrected: NO_FILES };
  }

  async #ask(commit: Commit, parents: Parent[], valuesOf: Restatement['valuesOf']): Promise<Plan> {
    const changes = await Promise.all(commit.parents.map((parent) => this.#files.changes(parent, commit.id)));
    const paths = [
      ...changes.flat().map(({ path }) => path),
      ...commit.parents.flatMap((id) => this.#files.correctedPaths(id)),
    ];
    const subject: Subject = { ...this.#files.subject(commit.id), restated: { paths: [...new Set(paths)], valuesOf } };
    return plan({ rules: this.#config.rules, parents, subject, now: this.#now });
  }

  async #parent(id: string, commit: Commit, rules: Rule[]): Promise<Parent> {
    return { rules, snapshot: this.#files.corrected(id), changes: await this.#files.changes(id, commit.id) };
  }

  /** Whether a commit changes something, and nothing but owned values. */
  async #isNumbersAlone({ id, parents }: Commit): Promise<boolean> {
    const changes: FileChange[] = parents.length === 1 ? await this.#files.changes(parents[0], id) : [];
    if (!changes.length || changes.some(({ kind }) => kind !== 'modified')) return false;
    const blank = await plan({
      rules: this.#config.rules,
      parents: [],
      subject: this.#files.subject(id),
      now: this.#now,
    });
    const anything = { rule: { ...this.#rules[0], when: ANY_FILE }, folder: '' };
    return !(await listTriggers(anything, { rules: [], snapshot: this.#files.made(parents[0]), changes }, blank))
      .length;
  }

  async #isRedundant(commit: Commit): Promise<boolean> {
    const originals = this.#made.command === 'commit' ? [] : this.#originalsOf(commit);
    if (!originals.length || !(await this.#isNumbersAlone(commit))) return false;
    return !(await Promise.all(originals.map((original) => this.#isNumbersAlone(original)))).includes(true);
  }

  async #planMerge(commit: Commit): Promise<Plan> {
    const { repository } = this.#config;
    const level = this.#rules.some((rule) => isConventional(rule) && rule.branches)
      ? await mergedLevel(repository, commit)
      : undefined;
    // Only where the other branch was not counted does its level fall to the merge.
    const rules = this.#rules.map((rule) => (rule.branches ? withLevel(rule, level) : rule));
    const parents = await Promise.all(commit.parents.map((id) => this.#parent(id, commit, rules)));
    const fork = this.#side(await askGit(repository, ['merge-base', '--octopus', ...commit.parents])).corrected;
    return this.#ask(commit, parents, (values, planned) =>
      restateMerge(
        values,
        planned,
        commit.parents.map((id) => this.#side(id)),
        fork,
      ),
    );
  }

  /** Commits that follow one another left the main branch at the same place. */
  #branchPointOf({ id, parents: [parent] }: Commit): Promise<string | undefined> {
    const point = this.#branchPoints.get(parent) ?? branchPoint(this.#config, parent, this.#made.branch);
    this.#branchPoints.set(id, point);
    return point;
  }

  async #planReplay(commit: Commit, isRedundant: boolean): Promise<Plan> {
    const [parent] = commit.parents;
    const originals = this.#originalsOf(commit);
    const levelIn = ({ message }: Commit): Promise<string> | undefined =>
      this.#rules.some(isConventional) ? levelOf(asText(message)) : undefined;
    const [level, oldLevel] = [await levelIn(commit), originals[0] && (await levelIn(originals[0]))];
    const rules = this.#rules.map((rule) => withLevel(rule, level));

    const perBranch = rules.filter(({ per }) => per === 'branch');
    const start = parent && perBranch.length ? await this.#branchPointOf(commit) : undefined;
    const others = start ? rules.filter((rule) => !perBranch.includes(rule)) : rules;
    const parents = await Promise.all([
      ...(parent ? [this.#parent(parent, commit, others)] : []),
      ...(start ? [this.#parent(start, commit, perBranch)] : []),
    ]);
    const replay: Replay = {
      ...this.#side(parent),
      command: this.#made.command,
      originals: originals.map(({ id, parents: [before] }) => ({
        before: this.#side(before).made,
        after: this.#files.made(id),
      })),
      isFaithful: level === oldLevel && !(await this.#wasEdited(commit, originals)),
      isRedundant,
    };
    return this.#ask(commit, parents, (values, planned) =>
      restateCommit(
        values,
        planned,
        replay,
        isConventional(planned.rules[values[0].rule.index]) ? oldLevel : undefined,
      ),
    );
  }

  /** On the same files as its original, it should have come to the same files. */
  async #wasEdited({ tree, parents: [parent] }: Commit, originals: Commit[]): Promise<boolean> {
    const before = originals[0]?.parents[0];
    if (!parent || !before || originals.at(-1)?.tree === tree) return false;
    return (await this.#files.treeOf(parent)) === (await this.#files.treeOf(before));
  }
}
