// Step 4: updates the copies of each value that has moved.

import { inFile } from '../basics/position.ts';
import type { SyncPlace } from '../rules/rule.ts';
import { binaryFileError } from '../text/encoding.ts';
import type { EditList, Located } from './edit-list.ts';
import { forEachOutcome } from './faults.ts';
import { followersOf } from './followers.ts';
import { byFile } from './next-value.ts';
import { syncCopies } from './sync.ts';
import { blankOutcome } from './triggers.ts';
import type { Copy, Outcome, Plan, Value } from './types.ts';
import { readValues } from './values.ts';

export const spelledAt = ({ file, hit }: Located, { spell }: Copy, value: string): string =>
  inFile(file, () => spell(value, hit), hit.start);

export function setCopy(copy: Copy, edits: EditList): void {
  const { source, rule } = copy;
  const writer = `${source.hit.start} ${source.file.path}`;
  for (const place of copy.found)
    edits.set(place, spelledAt(place, copy, edits.valueAt(source)), rule, undefined, writer);
}

export function addCopies(plan: Plan, copies: Copy[]): void {
  for (const copy of copies) {
    setCopy(copy, plan.edits);
    plan.copies.push(copy);
  }
}

const movesNow = (value: Value, { edits }: Plan): boolean => edits.valueAt(value) !== value.hit.value;

export const hasMoved = (value: Value, plan: Plan): boolean =>
  movesNow(value, plan) || (value.base !== undefined && value.base.value !== value.hit.value);

/** The versions among some values, or all of them if none is a version. Copies follow a version, not its counter. */
export function withoutCounters(values: Value[]): Value[] {
  const versions = values.filter(({ hit }) => !hit.isCounter);
  return versions.length ? versions : values;
}

/** Whether a copy that holds the time was written by an earlier run. Writing it again would change it each time. */
function isWrittenAlready({ to, files }: SyncPlace, source: Value, { folder, parents }: Outcome, plan: Plan): boolean {
  if (!to?.usesClock || movesNow(source, plan)) return false;
  return parents[0].changes.some(({ path }) => files.has(folder, path));
}

async function findCopies(plan: Plan, outcome: Outcome): Promise<() => void> {
  const { rule, values } = outcome;
  const manifests = byFile(values).flatMap(([first]) => (hasMoved(first, plan) ? first : []));
  const source = withoutCounters(values).find((value) => hasMoved(value, plan));
  const copies = await Promise.all([
    ...manifests.map((value) => followersOf(value, value.file.path, rule.label, plan.subject)),
    ...rule.sync.map((place) =>
      source && !isWrittenAlready(place, source, outcome, plan) ? syncCopies(plan, outcome, place, source) : [],
    ),
  ]);
  for (const { path, found } of copies.flat()) {
    if (!found.length && (await plan.subject.read(path)) === 'binary')
      outcome.warnings.add(`the lock file was not updated. ${binaryFileError(path).message}`);
  }
  return () => addCopies(plan, copies.flat());
}

/** The rules with `sync` whose own value in a file has been moved by another rule, or as another rule's copy. */
async function movedByOthers(path: string, plan: Plan): Promise<Outcome[]> {
  const bumpedIt = (outcome: Outcome, other: Outcome): boolean =>
    other.rule.index === outcome.rule.index &&
    other.folder === outcome.folder &&
    other.values.some(({ isDue, restated, file }) => (isDue || restated !== undefined) && file.path === path);
  const outcomes = (await plan.owners.naming(path))
    .filter(({ role, rule }) => role === 'value' && rule.sync.length)
    .map(({ rule, folder }) => blankOutcome({ rule, folder }, plan))
    .filter((outcome) => outcome.parents.length && !plan.outcomes.some((other) => bumpedIt(outcome, other)));
  await forEachOutcome(outcomes, async (outcome) => {
    outcome.values = (await readValues(plan, outcome, { path, name: path, required: false })).values;
  });
  return outcomes;
}

/** Updates these outcomes' copies, and the copies of values that were edited since `mark`. Returns all the outcomes. */
export async function setCopies(plan: Plan, outcomes: Outcome[], mark = 0): Promise<Outcome[]> {
  // A copy may be another rule's value, with copies of its own. Each file is handled once, so the loop ends.
  const followed = new Set<string>();
  const all = [...outcomes];
  for (let round = outcomes; ; ) {
    await forEachOutcome(round, (outcome) => findCopies(plan, outcome));
    const moved = plan.edits.pathsSince(mark).filter((path) => !followed.has(path) && followed.add(path));
    round = (await Promise.all(moved.map((path) => movedByOthers(path, plan)))).flat();
    if (!round.length) return all;
    for (const list of [all, plan.outcomes]) list.push(...round);
  }
}
