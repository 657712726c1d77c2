// Values that are bumped together: all the references to one file, and a rule's values that had the same number.
import { unlessFault } from '../basics/errors.ts';
import { groupBy } from '../basics/remember.ts';
import type { Hit } from '../locators/types.ts';
import { tryReadText } from '../paths/snapshot.ts';
import { holds } from '../rules/folders.ts';
import { linksOf, referencesIn } from './links.ts';
import type { Outcome, Plan, Value } from './types.ts';

const earlierHits = ({ base, floors }: Value): Hit[] => [...(base ? [base] : []), ...floors];

function shareAmong(values: Value[]): void {
  const most = values.reduce((count, value) => Math.max(count, earlierHits(value).length), 0);
  const [old, fresh] = [true, false].map((is) => values.filter((value) => (earlierHits(value).length === most) === is));
  if (!fresh.length) return;
  const pastOf = (value: Value): string => JSON.stringify(earlierHits(value).map((hit) => hit.value));
  const [model] = old;
  if (old.some((value) => pastOf(value) !== pastOf(model))) return;
  const numbers = [model.hit, ...earlierHits(model)].map(({ value }) => value);
  for (const value of fresh) {
    const own = earlierHits(value);
    if (!(own.length ? own : [value.hit]).every((hit) => numbers.includes(hit.value))) continue;
    // Only the number is borrowed, because a `to` expression may use the groups of the value's own match.
    const borrowed = ({ value: number }: Hit): Hit => ({ ...value.hit, value: number });
    value.base ??= model.base && borrowed(model.base);
    value.floors = model.floors.map((floor) => (floor === model.hit ? value.hit : borrowed(floor)));
  }
}

/** If the values that move together all held one number, a new place with that number gets the same base. */
export function shareBases({ rule, values }: Outcome): void {
  const due = values.filter(({ isDue }) => isDue);
  for (const together of groupBy(due, ({ file }) => (rule.when ? '' : file.path)).values()) shareAmong(together);
}

const byTarget = (values: Value[]): Value[][] => [
  ...groupBy(
    values.filter(({ isDue, target }) => isDue && target),
    ({ target }) => target,
  ).values(),
];

/**
 * Makes each reference to a changed file exceed the highest earlier one. Removed ones count, as browsers cache them.
 */
export async function floorReferences(outcome: Outcome, plan: Plan): Promise<void> {
  const { rule, folder, parents, values } = outcome;
  const groups = byTarget(values);
  if (!groups.length) return;
  const links = await linksOf(outcome, plan.subject);
  const former = parents.flatMap(({ changes, snapshot, triggers }) =>
    changes
      .filter(({ path, kind }) => kind !== 'added' && holds(rule, folder, path, plan.subject))
      .map(async ({ path }) => {
        const file = await tryReadText(snapshot, path);
        const hits = (file && unlessFault(() => referencesIn(file, values[0].search, rule))) ?? [];
        return hits
          .map((hit) => ({ hit, target: links.targetOf(path, hit) }))
          .filter(({ target }) => target && triggers.has(target));
      }),
  );
  const formerOf = groupBy((await Promise.all(former)).flat(), ({ target }) => target);
  for (const group of groups) {
    const { bumper, target } = group[0];
    const held = [...group.flatMap(earlierHits), ...(formerOf.get(target) ?? []).map(({ hit }) => hit)];
    const highest = held.reduce((a, b) => (bumper.isAhead(b.value, a.value) ? b : a), held[0]);
    for (const value of highest ? group : [])
      if (earlierHits(value).every((own) => bumper.isAhead(highest.value, own.value))) value.floors.push(highest);
  }
}

/** Sets all the references to a changed file to the highest of their new values. */
export function levelReferences(results: Map<Value, string | undefined>, isFinal: (value: Value) => boolean): void {
  const resultOf = (value: Value): string => results.get(value) ?? value.hit.value;
  for (const group of byTarget([...results.keys()]).filter((values) =>
    values.some((value) => earlierHits(value).length),
  )) {
    const highest = group.map(resultOf).reduce((a, b) => (group[0].bumper.isAhead(b, a) ? b : a));
    for (const value of group) if (!isFinal(value) && resultOf(value) !== highest) results.set(value, highest);
  }
}

/** Raises a place that only one side has to the number of the other places, if it had their number on that side. */
export function levelAddedPlaces({ rule }: Outcome, results: Map<Value, string | undefined>): void {
  const resultOf = (value: Value): string => results.get(value) ?? value.hit.value;
  const joined = [...results.keys()].filter(({ sides, target }) => sides && (target || !rule.references));
  for (const group of groupBy(joined, ({ target, file }) => target ?? (rule.when ? '' : file.path)).values()) {
    const old = group.filter(({ sides }) => sides?.every(({ hit }) => hit));
    const [result, ...otherResults] = new Set(old.map(resultOf));
    if (result === undefined || otherResults.length) continue;
    for (const value of group.filter((one) => one.bumper.isAhead(result, resultOf(one)))) {
      const at = value.sides?.findIndex(({ hit }) => hit) ?? -1;
      const numberOf = ({ sides }: Value): string | undefined => sides?.[at].hit?.value;
      if (at >= 0 && old.every((other) => numberOf(other) === numberOf(value))) results.set(value, result);
    }
  }
}
