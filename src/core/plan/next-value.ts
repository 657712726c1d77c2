// Step 3, "exactly once". A new value is computed from the base, so a change that is seen again asks for the same value.
import { createBumper, tryNext } from '../bumper.ts';
import { tryLocate } from '../locators/index.ts';
import type { Hit } from '../locators/types.ts';
import { groupBy } from '../remember.ts';
import { inFile } from '../text/position.ts';
import { placeKey } from './edit-list.ts';
import { forEachOutcome } from './faults.ts';
import { floorStaleValues } from './stale.ts';
import type { Outcome, Plan, Value } from './types.ts';

const MAX_STEPS_TRACED = 1000;

/** Tells whether a value is one that some rule makes of a base, as against one set by hand. */
export type IsResult = (base: Hit, value: string) => boolean;

/** Values come file by file. What is the same for a whole file is worked out once. */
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
        hit = result !== undefined && other.isAhead(value, result) ? { start: 0, value: result } : undefined;
      }
      return false;
    });
}

const stepFrom = (from: Hit, { file, hit, bumper }: Value): string => inFile(file, () => bumper.next(from), hit.start);

function pastFloors(value: Value): string | undefined {
  const { hit, floors, bumper } = value;
  const highest = floors.reduce((a, b) => (bumper.isAhead(b.value, a.value) ? b : a));
  return bumper.isAhead(hit.value, highest.value) ? undefined : stepFrom(highest, value);
}

/** The work tree may be further along than the index: by counted saves, or by a clock that has moved on since. */
function countedAlready(value: Value, base: Hit): string | undefined {
  const { hit, later, bumper, rule } = value;
  if (!later || !bumper.isAhead(later.value, hit.value)) return undefined;
  const counts = rule.per === 'save' || (bumper.usesClock && !bumper.isAhead(later.value, stepFrom(base, value)));
  return counts ? later.value : undefined;
}

function pastBase(value: Value, base: Hit, isResult: IsResult): string | undefined {
  const { hit, bumper } = value;
  if (hit.value === base.value) return countedAlready(value, base) ?? stepFrom(base, value);
  if (!isResult(base, hit.value)) return undefined;
  // Another rule has made a smaller step.
  const result = tryNext(bumper, base);
  return (
    countedAlready(value, base) ?? (result !== undefined && bumper.isAhead(result, hit.value) ? result : undefined)
  );
}

/** What a due value becomes, or undefined if it stays. */
function nextValue(value: Value, { rule, triggers }: Outcome, isResult: IsResult): string | undefined {
  const { hit, base, floors, file } = value;
  // Writing a new value into a file is no change for that value to count.
  if (!base && !rule.when && floors[0] === hit && triggers.includes(file.path)) return undefined;
  const held = { ...value, hit: { ...hit, value: value.restated ?? hit.value } };
  return floors.length ? pastFloors(held) : base && pastBase(held, base, isResult);
}

async function wantedValues(values: Value[], outcome: Outcome, plan: Plan): Promise<(string | undefined)[]> {
  const restated = await plan.subject.restated?.valuesOf(values, plan);
  const isResult = values[0].isDue ? await knownResults(values[0], plan) : undefined;
  if (isResult) await floorStaleValues(values, outcome.parents[0]);
  return values.map((value, at) => {
    const held = restated?.[at];
    value.restated = typeof held === 'object' ? held.final : held;
    return (isResult && typeof held !== 'object' ? nextValue(value, outcome, isResult) : undefined) ?? value.restated;
  });
}

export async function bumpValues(plan: Plan): Promise<void> {
  const wishes = new Map<Outcome, [Value, string][]>();
  await forEachOutcome(plan.outcomes, async (outcome) => {
    const files = byFile(outcome.values);
    const wanted = (await Promise.all(files.map((values) => wantedValues(values, outcome, plan)))).flat();
    wishes.set(
      outcome,
      files.flat().flatMap((value, at) => (wanted[at] === undefined ? [] : [[value, wanted[at]]])),
    );
  });
  // Of two rules on one value, the one that goes further wins.
  const settled = new Map<string, string>();
  await forEachOutcome(plan.outcomes, async (outcome) => () => {
    for (const [value, to] of wishes.get(outcome) ?? []) {
      const key = `${value.file.path} ${placeKey(value.hit)}`;
      const earlier = settled.get(key);
      if (earlier !== undefined && !value.bumper.isAhead(to, earlier)) continue;
      plan.edits.replace(value, to, value.rule.label);
      if (to !== value.hit.value || value.restated !== undefined) settled.set(key, to);
    }
  });
}
