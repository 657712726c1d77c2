// A copy with no locator is every place where the value appears. In a file that several packages share, another
// package's entry may hold the same number, and must not move along.
import { NumbumpError } from '../basics/errors.ts';
import { placed } from '../basics/position.ts';
import { getOrAdd, groupBy, remembering } from '../basics/remember.ts';
import { singleLocator } from '../locators/single.ts';
import type { Rule } from '../rules/rule.ts';
import { keepAs } from './faults.ts';
import { blankOutcome } from './triggers.ts';
import type { Copy, Outcome, Plan, Value } from './types.ts';
import { locateValues } from './values.ts';

type Sharers = Map<string, { folder: string; value: Value }[]>;

/** The values of the packages that have a copy in a file, grouped by their current and their former number. */
async function readSharers(plan: Plan, { index }: Rule, path: string): Promise<Sharers> {
  const owners = (await plan.owners.naming(path)).filter(({ role, rule }) => role === 'copy' && rule.index === index);
  const outcomes = owners.length > 1 ? owners.map(({ rule, folder }) => blankOutcome({ rule, folder }, plan)) : [];
  await Promise.all(outcomes.map((outcome) => locateValues(plan, outcome).catch(keepAs('readError', outcome))));
  const entries = outcomes.flatMap(({ folder, values }) =>
    values.flatMap((value) => [value.hit, value.base ?? value.hit].map((hit) => ({ folder, value, held: hit.value }))),
  );
  return groupBy(entries, ({ held }) => held);
}

const knownSharers = remembering((_: Plan['edits']) => new Map<string, Promise<Sharers>>());

export async function refuseSharedEntry(copy: Copy, { rule, folder }: Outcome, plan: Plan): Promise<void> {
  const { found, search, path, source } = copy;
  if (!rule.each || search.kind !== 'value' || !found.length || [...singleLocator.find(found[0].file)].length) return;
  const sharers = getOrAdd(knownSharers(plan.edits), `${rule.index} ${path}`, () => readSharers(plan, rule, path));
  const result = plan.edits.valueAt(source);
  for (const { file, hit } of found.filter((place) => place.hit.value !== result)) {
    // If both packages get the same new number, it does not matter whose entry this is.
    const other = (await sharers)
      .get(hit.value)
      ?.find((one) => one.folder !== folder && plan.edits.valueAt(one.value) !== result);
    if (!other) continue;
    const cause = `${folder} and ${other.folder} both had ${hit.value}, so it is unclear whose entry this is. Give the copy a key or match with {name} or {folder} in it, such as key: "packages[name={name}].version"`;
    throw placed(new NumbumpError(cause), file, hit.start);
  }
}
