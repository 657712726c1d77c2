// Step 1: finds the rules that the changes trigger, and the folders in which they do.
import { withKnownCopies } from '../copies/owned.ts';
import type { PathTest } from '../paths/glob.ts';
import { EVERYTHING, type FileChange, readText } from '../paths/snapshot.ts';
import { everyFolder, foldersAround, holds, looksOutside, noFilesError } from '../rules/folders.ts';
import { withoutOwnedValues } from '../rules/owners.ts';
import type { Rule, RuleInFolder } from '../rules/rule.ts';
import { forEachOutcome } from './faults.ts';
import { linksOf } from './links.ts';
import type { Outcome, Parent, Plan } from './types.ts';
import { warnOfSkipped } from './unreadable.ts';

/** The parents that a rule counts from. A rule may be split by folders, with a parent for each part. */
export function parentsOf(rule: Rule, { parents }: Plan, folder?: string): Parent[] {
  const own = parents.filter(({ rules }) => rules.includes(rule));
  const isPart = ({ index, each }: Rule): boolean =>
    index === rule.index && (folder === undefined || !each || each.has(rule.folder, folder));
  return own.length ? own : parents.filter(({ rules }) => rules.some(isPart));
}

export const blankOutcome = (
  place: RuleInFolder,
  plan: Plan,
  parents = parentsOf(place.rule, plan, place.folder),
): Outcome => ({
  ...place,
  parents: parents.map((parent) => ({ ...parent, triggers: new Set() })),
  triggers: [],
  cascades: new Set(),
  restarts: new Set(),
  values: [],
  warnings: new Set(),
});

/** A rule's outcomes in all its folders. If `each` matches no folder, there is one outcome with an error. */
export async function blankOutcomes(rule: Rule, plan: Plan): Promise<Outcome[]> {
  const outcomes = (await everyFolder(rule, plan.subject)).map((place) => blankOutcome(place, plan));
  const place = { rule, folder: rule.folder };
  return outcomes.length ? outcomes : [{ ...blankOutcome(place, plan), fault: noFilesError(place, 'each') }];
}

const restatesAll = ({ subject: { restated } }: Plan): boolean => restated !== undefined && !restated.paths;

/** The outcomes that changes may concern. Under `each`, their parents list only the folder's own changes. */
async function outcomesNearChanges(rule: Rule, plan: Plan): Promise<Outcome[]> {
  const parents = parentsOf(rule, plan);
  if (restatesAll(plan) || parents.some(({ changes }) => changes.includes(EVERYTHING)))
    return blankOutcomes(rule, plan);
  if (looksOutside(rule)) return (await everyFolder(rule, plan.subject)).map((place) => blankOutcome(place, plan));
  const byFolder = new Map<string, Parent[]>();
  parents.forEach((parent, at) => {
    for (const change of parent.changes) {
      for (const { folder } of foldersAround(rule, change.path)) {
        const own = byFolder.get(folder) ?? parents.map(withNoChanges);
        byFolder.set(folder, own);
        own[at].changes.push(change);
      }
    }
  });
  for (const path of plan.subject.restated?.paths ?? []) {
    for (const { folder } of foldersAround(rule, path))
      byFolder.set(folder, byFolder.get(folder) ?? parents.map(withNoChanges));
  }
  return [...byFolder].map(([folder, own]) => blankOutcome({ rule, folder }, plan, own));
}

const withNoChanges = (parent: Parent): Parent => ({ allChanges: async () => parent.changes, ...parent, changes: [] });

async function changesOnlyOwnedValues({ path, kind }: FileChange, parent: Parent, plan: Plan): Promise<boolean> {
  const owners = kind === 'modified' ? await plan.owners.of(path) : [];
  if (!owners.length) return false;
  const [old, now] = await Promise.all([readText(parent.snapshot, path), readText(plan.subject, path)]);
  if (!old || !now) return false;
  const known = await withKnownCopies(owners, now, parent.snapshot, plan);
  const [a, b] = [withoutOwnedValues(old, known), withoutOwnedValues(now, known)];
  // git may convert line ends between a commit and the work tree.
  return plan.subject.kind === 'work tree' ? a.replaceAll('\r\n', '\n') === b.replaceAll('\r\n', '\n') : a === b;
}

/** A test for the paths that any of a rule's values watch in a folder. */
export async function watchTest(place: RuleInFolder, { subject }: Plan): Promise<PathTest> {
  const { rule, folder } = place;
  const { when, references } = rule;
  if (when) return (path) => when.has(folder, path);
  const links = await linksOf(place, subject);
  return (path) => links.naming(path).length > 0 || (!references && holds(rule, folder, path, subject));
}

async function watchedChanges(place: RuleInFolder, { changes }: Parent, plan: Plan): Promise<FileChange[]> {
  if (!changes.length) return [];
  const isWatched = await watchTest(place, plan);
  return changes.filter((change) => change === EVERYTHING || (change.kind !== 'values' && isWatched(change.path)));
}

export async function listTriggers(place: RuleInFolder, parent: Parent, plan: Plan): Promise<string[]> {
  const watched = await watchedChanges(place, parent, plan);
  const owned = await Promise.all(watched.map((change) => changesOnlyOwnedValues(change, parent, plan)));
  return watched.filter((_, index) => !owned[index]).map(({ path }) => path);
}

/**
 * Finds at least one trigger, if there is any. Most commits change a file that no rule owns, so no file has to be read.
 */
async function enoughTriggers(place: RuleInFolder, parent: Parent, plan: Plan): Promise<string[]> {
  for (const { path, kind } of place.rule.when ? await watchedChanges(place, parent, plan) : []) {
    if (kind !== 'modified' || !(await plan.owners.of(path)).length) return [path];
  }
  return listTriggers(place, parent, plan);
}

/** Whether all of a rule's values are due. Without `when` each has triggers of its own, so only `--force` does that. */
export const triggersAll = ({ rule, triggers }: Pick<Outcome, 'rule' | 'triggers'>): boolean =>
  rule.when ? triggers.length > 0 : triggers.includes(EVERYTHING.path);

/**
 * The files to read: those whose values are due or restated, and the changed ones, in which a value may have been set
 * by hand, restarted or lost. Undefined means all the rule's files.
 */
export async function filesToRead(outcome: Outcome, plan: Plan): Promise<string[] | undefined> {
  if (triggersAll(outcome) || restatesAll(plan)) return undefined;
  const { rule, folder, parents, triggers, restarts } = outcome;
  const { subject } = plan;
  const changed = parents
    .flatMap(({ changes }) => changes.filter(({ kind }) => kind !== 'deleted'))
    .map(({ path }) => path);
  const own = [...changed, ...outcome.cascades, ...restarts, ...(subject.restated?.paths ?? [])];
  const links = triggers.length ? await linksOf(outcome, subject) : undefined;
  return [
    ...own.filter((path) => holds(rule, folder, path, subject)),
    ...triggers.flatMap((path) => links?.naming(path) ?? []),
  ];
}

/** The outcomes that a change touches. */
export async function findTriggered(plan: Plan): Promise<Outcome[]> {
  const rules = [...new Set(plan.parents.flatMap((parent) => parent.rules))].sort((a, b) => a.index - b.index);
  const outcomes = (await Promise.all(rules.map((rule) => outcomesNearChanges(rule, plan)))).flat();
  const touched = new Set<Outcome>();
  await forEachOutcome(outcomes, async (outcome) => {
    const lists = await Promise.all(outcome.parents.map((parent) => enoughTriggers(outcome, parent, plan)));
    for (const [at, parent] of outcome.parents.entries()) parent.triggers = new Set(lists[at]);
    outcome.triggers = [...new Set(lists.flat())];
    const links = outcome.parents.some(({ changes }) => changes.length)
      ? await linksOf(outcome, plan.subject)
      : undefined;
    for (const { message } of links?.faults ?? []) outcome.warnings.add(message);
    warnOfSkipped(outcome, links?.skipped ?? []);
    if (outcome.triggers.length || (await filesToRead(outcome, plan))?.length !== 0) touched.add(outcome);
  });
  return outcomes.filter((outcome) => touched.has(outcome) || outcome.fault || outcome.warnings.size);
}
