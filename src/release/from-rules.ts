// Drafts the commit of a run with a config. It takes this run's numbers, and those that numbump wrote earlier.
import { findLastJournal } from '../apply/journal.ts';
import { ignoreFault } from '../core/basics/errors.ts';
import { PlacedError, placeOf } from '../core/basics/position.ts';
import { spansOf } from '../core/locators/types.ts';
import { readText, type Snapshot } from '../core/paths/snapshot.ts';
import { EditList, type Located } from '../core/plan/edit-list.ts';
import { mirrorCopies } from '../core/plan/mirror.ts';
import { byFile, knownResults } from '../core/plan/next-value.ts';
import { partnersOf } from '../core/plan/partners.ts';
import { readEverything } from '../core/plan/review.ts';
import type { Outcome, Plan, Value } from '../core/plan/types.ts';
import type { Rule } from '../core/rules/rule.ts';
import type { Repository } from '../git/repository.ts';
import type { State } from '../state/folder.ts';
import { packageName } from '../workflows/packages.ts';
import type { Run } from '../workflows/run.ts';
import { keyOf } from '../workflows/set.ts';
import { type DraftedRun, uncommittedError } from './draft.ts';
import type { MovedValue } from './names.ts';

/** Whether a value is in an app's file, which holds both a version and a build number. */
const isAppNumber = ({ search }: Value): boolean => Boolean(search.preset?.version);

/** A test for the values that numbump's last run wrote, if that run is not committed yet. */
function writtenLast(state: State, head: string): (value: Value) => boolean {
  const last = findLastJournal(state);
  const entries = last?.head === head && !last.isUndo ? last.entries : [];
  return ({ file, hit }) =>
    entries.some(
      ({ path, edits }) =>
        path === file.path && edits?.some(({ to }) => spansOf(hit).some(({ value }) => value === to)),
    );
}

/**
 * Reads all values of the rules. The plan has only those near a change, and an app's version only for a bump such as
 * `minor`.
 */
async function readAll(plan: Plan, rules: Rule[]): Promise<Outcome[]> {
  const outcomes = await readEverything({ ...plan, outcomes: [] }, rules);
  const apps = rules
    .filter((rule) => outcomes.some((outcome) => outcome.rule === rule && outcome.values.some(isAppNumber)))
    .map((rule) => ({ ...rule, recipe: { bump: 'patch' } }));
  return [...plan.outcomes, ...outcomes, ...(await readEverything({ ...plan, outcomes: [] }, apps))];
}

/** The places of the values that numbump wrote. A value that a person typed is their own work, and stays out. */
async function ownPlaces(outcomes: Outcome[], plan: Plan, { state, active }: Run, head: string): Promise<Set<string>> {
  const wasWritten = writtenLast(state, head);
  const moves = (place: Located): boolean => plan.edits.valueAt(place) !== place.hit.value;
  // Copies that follow a typed value cannot go into a commit without it.
  const places = new Set(plan.copies.flatMap(({ source, found }) => (found.some(moves) ? keyOf(source) : [])));
  const cascaded = new Set(outcomes.flatMap(({ cascades, values }) => (cascades.size ? values : [])));
  for (const values of outcomes.flatMap((outcome) => byFile(outcome.values))) {
    const isActive = cascaded.has(values[0]) || active.some(({ index }) => index === values[0].rule.index);
    const isResult = await knownResults(values[0], plan);
    for (const value of values) {
      const isEarlier = isActive && ((value.base && isResult(value.base, value.hit.value)) || wasWritten(value));
      if (moves(value) || value.restated !== undefined || isEarlier) places.add(keyOf(value));
    }
  }
  return places;
}

/** The edits that bring the values that `takes` accepts, and their copies, into another snapshot. */
async function editsInto(
  outcomes: Outcome[],
  plan: Plan,
  snapshot: Snapshot,
  takes: (value: Value, held?: string) => boolean,
): Promise<EditList> {
  const [edits, places] = [new EditList(), new Map<string, Located | undefined>()];
  const groups = outcomes.flatMap(({ values }) => byFile(values));
  const files = await Promise.all(groups.map(([{ file }]) => readText(snapshot, file.path).catch(ignoreFault)));
  groups.forEach((values, index) => {
    const file = files[index];
    const hits = partnersOf(values, file);
    values.forEach((value, at) => {
      const hit = hits[at];
      const place = file && hit && { file, hit, search: value.search };
      places.set(keyOf(value), place);
      if (takes(value, hit?.value) && place) edits.replace(place, plan.edits.valueAt(value), value.rule.label);
    });
  });
  const partners = new Map(plan.copies.map(({ source }) => [source, places.get(keyOf(source))]));
  await mirrorCopies(plan.copies, plan.edits, { snapshot, partners, edits });
  return edits;
}

function changelogOf({ rule, folder }: Outcome, { subject }: Plan): string | undefined {
  if (!rule.changelog) return undefined;
  const [name] = rule.changelog.named(folder);
  if (name === undefined) throw new PlacedError(rule.source, '"changelog" is one file, not a glob. Name it');
  // Not every package has a changelog.
  return rule.each && !subject.exists(name) ? undefined : subject.resolve(name);
}

async function describe(outcomes: Outcome[], plan: Plan, isWanted: (value: Value) => boolean): Promise<MovedValue[]> {
  const describeOne = async (outcome: Outcome): Promise<MovedValue[]> => {
    const values = outcome.values.filter(isWanted);
    if (!values.length) return [];
    const shared = { rule: outcome.rule, name: await packageName(outcome), changelog: changelogOf(outcome, plan) };
    return values.map((value) => ({ ...shared, place: keyOf(value), hit: value.hit, to: plan.edits.valueAt(value) }));
  };
  return (await Promise.all(outcomes.map(describeOne))).flat();
}

export async function draftRules(run: Run, { indexFile }: Repository, head: string): Promise<DraftedRun> {
  if (!run.source) return { writes: run, draft: { indexFile, entries: [] }, moved: [], warnings: [] };
  const { plan, store } = run.source;
  const outcomes = await readAll(plan, run.active);
  const own = await ownPlaces(outcomes, plan, run, head);
  const [draft, index, moved] = [store.index(indexFile), store.index(), new Set<string>()];

  const committed = await editsInto(outcomes, plan, draft, (value, held) => {
    if (!own.has(keyOf(value))) return false;
    if (held === undefined) throw uncommittedError(placeOf(value.file, value.hit.start));
    if (held !== plan.edits.valueAt(value)) moved.add(keyOf(value));
    return true;
  });
  const isStagedOtherwise = ({ hit, base }: Value, held?: string): boolean =>
    hit.value === base?.value && held !== hit.value;
  const staged = await editsInto(
    outcomes,
    plan,
    index,
    (value, held) => own.has(keyOf(value)) && !isStagedOtherwise(value, held),
  );
  return {
    writes: { ...run, indexes: [index.rewrite(staged.rewrites())] },
    draft: draft.rewrite(committed.rewrites()),
    moved: await describe(outcomes, plan, (value) => moved.has(keyOf(value))),
    followed: moved.size ? undefined : await describe(outcomes, plan, (value) => own.has(keyOf(value))),
    warnings: [],
  };
}
