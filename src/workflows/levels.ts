// `bump: conventional` for `run`: the highest level among the commits that triggered a rule since its value last moved.

import { posix } from 'node:path';
import { type Level, levelOf } from '../core/conventional.ts';
import { ignoreFault } from '../core/errors.ts';
import { tryLocate } from '../core/locators/index.ts';
import { withoutCounters } from '../core/plan/copies.ts';
import { byFile } from '../core/plan/next-value.ts';
import { plan as planOnce } from '../core/plan/plan.ts';
import { listTriggers } from '../core/plan/triggers.ts';
import type { Outcome, Parent, Plan, Question, Value } from '../core/plan/types.ts';
import { partnersIn } from '../core/plan/values.ts';
import { PathSet } from '../core/rules/path-set.ts';
import type { Rule } from '../core/rules/rule.ts';
import { type FileChange, readText } from '../core/snapshot.ts';
import { PlacedError } from '../core/text/position.ts';
import { committedChanges } from '../git/changes.ts';
import { isCutOff, type Logged, logOf } from '../git/log.ts';
import type { SnapshotStore } from '../snapshots/store.ts';

const COMMITS_AT_ONCE = 20;

interface History {
  store: SnapshotStore;
  head: string;
  /** By commit. The packages of a monorepo ask about the same ones. */
  changes: Map<string, Promise<FileChange[]>>;
}

/** The commit that gave a file's values what HEAD holds. Where a counter runs beside a version, the version decides. */
async function lastMove({ store, head }: History, values: Value[]): Promise<Logged | undefined> {
  const [{ file, search, bumper }, hits] = [values[0], withoutCounters(values).map(({ hit }) => hit)];
  const heldIn = async (commit: string): Promise<string | undefined> => {
    const then = await readText(store.commit(commit), file.path).catch(ignoreFault);
    // A file that was broken for a while has not moved its value by that.
    if (then && !tryLocate(search, then)) return undefined;
    return partnersIn(then, file, hits, search, bumper)
      .map((hit) => hit?.value)
      .join();
  };
  const commits = await logOf(store.repository, head, [file.path]);
  const current = await heldIn(head);
  let earliest: Logged | undefined;
  for (let at = 0; at < commits.length; at += COMMITS_AT_ONCE) {
    const batch = commits.slice(at, at + COMMITS_AT_ONCE);
    const held = await Promise.all(batch.map(({ id, parents }) => Promise.all([id, ...parents].map(heldIn))));
    for (const [index, [own, ...before]] of held.entries()) {
      if (own !== current && own !== undefined) continue;
      earliest = batch[index];
      if (before.every((value) => value !== undefined && value !== current)) return earliest;
    }
  }
  return earliest;
}

async function isTriggeredBy(
  { id, parents }: Logged,
  outcome: Outcome,
  plan: Plan,
  history: History,
): Promise<boolean> {
  if (!parents.length) return false;
  const { store, changes } = history;
  const own = changes.get(id) ?? committedChanges(store.repository, parents[0], id);
  changes.set(id, own);
  const parent = { rules: [outcome.rule], snapshot: store.commit(parents[0]), changes: await own };
  const subject = { ...plan.subject, ...store.commit(id) };
  return (await listTriggers(outcome, parent, { ...plan, subject })).length > 0;
}

async function levelFor(outcome: Outcome, plan: Plan, history: History): Promise<Level> {
  const { repository } = history.store;
  const moved = await lastMove(history, byFile(outcome.values.filter(({ isDue }) => isDue))[0]);
  if (!moved) return 'patch';
  if (isCutOff(repository, moved.id))
    throw new PlacedError(
      outcome.rule.source,
      'this shallow clone does not reach back to the last bump, so the level is not known. Run "git fetch --unshallow" (on GitHub Actions, check out with fetch-depth: 0), or give --bump',
    );
  const commits = await logOf(repository, `${moved.id}..${history.head}`);
  const levels = await Promise.all(commits.map(({ message }) => levelOf(message)));
  for (const level of ['major', 'minor'] as const) {
    for (const commit of commits.filter((_, at) => levels[at] === level))
      if (await isTriggeredBy(commit, outcome, plan, history)) return level;
  }
  return 'patch';
}

/** A rule once for each level that its folders have, and limited to those folders. */
function splitByLevel(rule: Rule, levels: [Outcome, Level][]): Rule[] {
  const atLevel = (bump: Level): Rule => ({ ...rule, recipe: { ...rule.recipe, bump } });
  const raised = levels.filter(([, level]) => level !== 'patch');
  if (!raised.length) return [rule];
  if (!rule.each) return [atLevel(raised[0][1])];
  const folders = (wanted: Level): string[] =>
    levels.flatMap(([{ folder }, level]) =>
      level === wanted ? `./${posix.relative(`/${rule.folder}`, `/${folder}`)}` : [],
    );
  return (['major', 'minor', 'patch'] as const)
    .filter((level) => folders(level).length)
    .map((level) => ({ ...atLevel(level), each: new PathSet(folders(level), Infinity) }));
}

/** The parents to plan again with, if the messages ask for more than the patch that `conventional` stands for. */
async function atTheirLevels(first: Plan, store: SnapshotStore, head: string): Promise<Parent[] | undefined> {
  const history = { store, head, changes: new Map() };
  const levels: [Outcome, Level][] = [];
  for (const outcome of first.outcomes.filter(
    ({ rule, values }) => rule.recipe.bump === 'conventional' && values.length,
  )) {
    const isDue = outcome.values.some((value) => value.isDue);
    levels.push([outcome, isDue ? await levelFor(outcome, first, history) : 'patch']);
  }
  if (levels.every(([, level]) => level === 'patch')) return undefined;
  const split = (rule: Rule): Rule[] =>
    splitByLevel(
      rule,
      levels.filter(([outcome]) => outcome.rule === rule),
    );
  return first.parents.map((parent) => ({ ...parent, rules: parent.rules.flatMap(split) }));
}

/** A plan in which each `conventional` rule has the level of the messages up to `head`. */
export async function planAtLevels(question: Question, store: SnapshotStore, head: string | undefined): Promise<Plan> {
  const first = await planOnce(question);
  const parents = head && !first.outcomes.some(({ fault }) => fault) && (await atTheirLevels(first, store, head));
  return parents ? planOnce({ ...question, parents }) : first;
}
