// `bump: conventional` for `run`: the highest level among the commits that triggered a rule since its last final
// release.

import { groupBy } from '../core/basics/remember.ts';
import type { FileChange } from '../core/paths/snapshot.ts';
import { byFile } from '../core/plan/next-value.ts';
import { plan as planOnce } from '../core/plan/plan.ts';
import { listTriggers } from '../core/plan/triggers.ts';
import type { Outcome, Parent, Plan, Question } from '../core/plan/types.ts';
import { everyFolder } from '../core/rules/folders.ts';
import { isConventional, withLevel } from '../core/rules/levels.ts';
import type { Rule } from '../core/rules/rule.ts';
import { type Level, levelOf, withoutReverted } from '../core/schemes/conventional.ts';
import { committedChanges } from '../git/changes.ts';
import { type Logged, logOf } from '../git/log.ts';
import type { SnapshotStore } from '../snapshots/store.ts';
import { lastFinalRelease } from './last-move.ts';
import { inFolders } from './packages.ts';

interface History {
  store: SnapshotStore;
  head: string;
  /** The changes of each commit. They are kept, because the packages of a monorepo ask about the same commits. */
  changes: Map<string, Promise<FileChange[]>>;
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
  const [values] = byFile(outcome.values.filter(({ isDue }) => isDue));
  const released = await lastFinalRelease(history.store, history.head, values);
  if (!released) return 'patch';
  const commits = withoutReverted(await logOf(repository, `${released.commit}..${history.head}`));
  const levels = await Promise.all(commits.map(({ message }) => levelOf(message)));
  for (const level of ['major', 'minor'] as const) {
    for (const commit of commits.filter((_, at) => levels[at] === level))
      if (await isTriggeredBy(commit, outcome, plan, history)) return level;
  }
  return 'patch';
}

/**
 * Splits a rule into one for each level that its folders have. The untouched folders stay, since a cascade may reach
 * them.
 */
async function splitByLevel(rule: Rule, levels: [Outcome, Level][], { subject }: Plan): Promise<Rule[]> {
  const own = new Map(levels.flatMap(([outcome, level]) => (outcome.rule === rule ? [[outcome.folder, level]] : [])));
  if ([...own.values()].every((level) => level === 'patch')) return [rule];
  const folders = (await everyFolder(rule, subject)).map(({ folder }) => folder);
  return [...groupBy(folders, (folder) => own.get(folder) ?? 'patch')].map(([level, atLevel]) => ({
    ...withLevel(inFolders(rule, atLevel), level),
    hasOwnLevel: level !== 'patch',
  }));
}

/** The parents to plan again with, if the messages ask for more than the patch that `conventional` stands for. */
async function atTheirLevels(first: Plan, store: SnapshotStore, head: string): Promise<Parent[] | undefined> {
  const history = { store, head, changes: new Map() };
  const levels: [Outcome, Level][] = [];
  for (const outcome of first.outcomes.filter(({ rule, values }) => isConventional(rule) && values.length)) {
    const isDue = outcome.values.some((value) => value.isDue);
    levels.push([outcome, isDue ? await levelFor(outcome, first, history) : 'patch']);
  }
  if (levels.every(([, level]) => level === 'patch')) return undefined;
  const split = async (parent: Parent): Promise<Parent> => ({
    ...parent,
    rules: (await Promise.all(parent.rules.map((rule) => splitByLevel(rule, levels, first)))).flat(),
  });
  return Promise.all(first.parents.map(split));
}

/** A plan in which each `conventional` rule has the level of the messages up to `head`. */
export async function planAtLevels(question: Question, store: SnapshotStore, head: string | undefined): Promise<Plan> {
  const first = await planOnce(question);
  const parents = head && !first.outcomes.some(({ fault }) => fault) && (await atTheirLevels(first, store, head));
  return parents ? planOnce({ ...question, parents }) : first;
}
