// Step 3: decides what each value becomes. The new value is computed from the base, so a change that is seen twice
// gives the same value twice. That is how one change gives exactly one bump.

import { inFile } from '../basics/position.ts';
import { groupBy } from '../basics/remember.ts';
import { createBumper, tryNext } from '../bump/bumper.ts';
import type { Hit } from '../locators/types.ts';
import { tryLocate } from '../search/index.ts';
import type { TextFile } from '../text/encoding.ts';
import { forEachOutcome } from './faults.ts';
import { levelAddedPlaces, levelReferences } from './groups.ts';
import { partnersOf } from './partners.ts';
import { refuseDroppedPreid } from './prerelease.ts';
import { hasRestartedSince } from './restart.ts';
import { judgeLoweredValues } from './stale.ts';
import type { Outcome, Parent, Plan, Value } from './types.ts';

const MAX_STEPS_TRACED = 1000;

/** Tells whether some rule would bump this base to this value. If none would, a person set the value. */
export type IsResult = (base: Hit, value: string) => boolean;

/** Groups values by their file, so that work for a whole file is done once. */
export const byFile = (values: Value[]): Value[][] => [...groupBy(values, ({ file }) => file).values()];

export async function knownResults({ rule: own, file, baseFile, bumper }: Value, plan: Plan): Promise<IsResult> {
  const others = (await plan.owners.naming(file.path)).flatMap(({ rule, role, search }) => {
    if (!baseFile || role !== 'value') return [];
    // A rule that counts more often than this one may have taken several steps since this one's base.
    const steps = rule.per === 'save' || (own.per === 'branch' && rule.per === 'commit') ? MAX_STEPS_TRACED : 1;
    const hits =
      rule.index === own.index ? undefined : new Map(tryLocate(search, baseFile)?.map((hit) => [hit.start, hit]));
    const bumps = rule.recipe.bump === 'conventional' ? ['patch', 'minor', 'major'] : [rule.recipe.bump];
    return bumps.map((bump) => ({ steps, hits, bumper: createBumper({ ...rule.recipe, bump }, search, plan.now) }));
  });
  return (base, value) =>
    tryNext(bumper, base) === value ||
    others.some(({ steps, hits, bumper: other }) => {
      let hit = hits ? hits.get(base.start) : base;
      if (hit?.value !== base.value) return false;
      for (let step = 0; hit && step < steps; step++) {
        const result: string | undefined = tryNext(other, hit);
        if (result === value) return true;
        hit = result !== undefined && other.isAhead(value, result) ? { ...hit, value: result } : undefined;
      }
      return false;
    });
}

const stepFrom = (from: Hit, { file, hit, bumper }: Value): string => inFile(file, () => bumper.next(from), hit.start);

/** One step above the highest floor, or undefined if the value is above that floor already. */
function aboveFloors(value: Value): string | undefined {
  const { hit, floors, bumper } = value;
  const highest = floors.reduce((a, b) => (bumper.isAhead(b.value, a.value) ? b : a));
  return bumper.isAhead(hit.value, highest.value) ? undefined : stepFrom(highest, value);
}

/**
 * The work tree's value, if the watcher has raised it already: by counting saves, or by writing an earlier time.
 */
function countedAlready(value: Value, base: Hit): string | undefined {
  const { hit, later, bumper, rule } = value;
  if (!later || !bumper.isAhead(later.value, hit.value)) return undefined;
  const counts = rule.per === 'save' || (bumper.usesClock && !bumper.isAhead(later.value, stepFrom(base, value)));
  return counts ? later.value : undefined;
}

/** The bump of the base, or undefined if the value was bumped already or set by hand. */
function aboveBase(value: Value, base: Hit, isResult: IsResult): string | undefined {
  const { hit, bumper } = value;
  if (hit.value === base.value) return countedAlready(value, base) ?? stepFrom(base, value);
  if (!isResult(base, hit.value)) return undefined;
  // Another rule has made a smaller step.
  const result = tryNext(bumper, base);
  return (
    countedAlready(value, base) ?? (result !== undefined && bumper.isAhead(result, hit.value) ? result : undefined)
  );
}

/** What a counter becomes under a new upstream version: its start, unless it was set by hand or must exceed a floor. */
async function afterRestart(
  value: Value,
  values: Value[],
  [parent, ...merged]: Parent[],
  isResult: IsResult,
): Promise<string | undefined> {
  const { hit, base, search, floors } = value;
  const held = value.restated ?? hit.value;
  const partnerIn = (version: TextFile): Hit | undefined => partnersOf(values, version)[values.indexOf(value)];
  // In a merge, the counter may come from any side.
  const bases = [base, ...((merged.length && value.sides) || []).map((side) => side.hit)];
  const isUntouched = bases.some((from) => from && (held === from.value || isResult(from, held)));
  const start = isUntouched && !(await hasRestartedSince(parent, value, partnerIn)) ? search.restart?.at : undefined;
  // Under `--force` a value is its own floor, and the restart is its bump.
  const toPass = floors.filter((floor) => start === undefined || floor !== hit);
  const restarted = { ...value, hit: { ...hit, value: start ?? held }, floors: toPass };
  return (toPass.length ? aboveFloors(restarted) : undefined) ?? start;
}

/** What a due value becomes, or undefined if it stays. */
function nextValue(value: Value, { rule, triggers }: Outcome, isResult: IsResult): string | undefined {
  const { hit, base, floors, file } = value;
  // A value that was just written into its file is new, and that edit alone does not bump it.
  if (!base && !rule.when && floors[0] === hit && triggers.includes(file.path)) return undefined;
  const held = { ...value, hit: { ...hit, value: value.restated ?? hit.value } };
  return floors.length ? aboveFloors(held) : base && aboveBase(held, base, isResult);
}

/** What each of an outcome's values becomes, or undefined where it stays. */
async function resultsOf(outcome: Outcome, plan: Plan): Promise<Map<Value, string | undefined>> {
  const results = new Map<Value, string | undefined>(outcome.values.map((value) => [value, undefined]));
  const final = new Set<Value>();
  const decide = async (values: Value[]): Promise<void> => {
    const restated = await plan.subject.restated?.valuesOf(values, plan);
    for (const [at, value] of values.entries()) {
      const held = restated?.[at];
      value.restated = typeof held === 'object' ? held.final : held;
      results.set(value, value.restated);
      if (typeof held === 'object') final.add(value);
    }
    const due = values.filter((value) => value.isDue && !final.has(value));
    if (!due.length) return;
    const isResult = await knownResults(due[0], plan);
    if (!due[0].restarts) await judgeLoweredValues(values, outcome.parents);
    for (const value of due) {
      const next = value.restarts
        ? await afterRestart(value, values, outcome.parents, isResult)
        : nextValue(value, outcome, isResult);
      if (next === undefined) continue;
      refuseDroppedPreid(value, next);
      results.set(value, next);
    }
  };
  await Promise.all(byFile(outcome.values).map(decide));
  levelReferences(results, (value) => final.has(value));
  levelAddedPlaces(outcome, results);
  return results;
}

export function bumpValues(plan: Plan, outcomes: Outcome[]): Promise<void> {
  return forEachOutcome(outcomes, async (outcome) => {
    const results = await resultsOf(outcome, plan);
    return () => {
      for (const [value, to] of results)
        if (to !== undefined) plan.edits.claim(value, to, outcome, value.rule.label, value.bumper.isAhead);
    };
  });
}
