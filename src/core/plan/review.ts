// Extra steps for `run`, `check` and `status`, which also look at rules that no change has triggered.
import { targetsOf } from '../rules/folders.ts';
import type { Rule } from '../rules/rule.ts';
import { addCopies, hasMoved, setCopies, withoutCounters } from './copies.ts';
import { fixDependents } from './dependents.ts';
import { forEachOutcome, keepAs } from './faults.ts';
import { followCascades } from './plan.ts';
import { syncCopies } from './sync.ts';
import { blankOutcomes, triggersAll } from './triggers.ts';
import type { Outcome, Plan } from './types.ts';
import { locateValues, openTarget } from './values.ts';

/** Reads all the values of these rules in all their folders, and adds those outcomes to the plan. */
export async function readEverything(plan: Plan, rules: Rule[]): Promise<Outcome[]> {
  const keyOf = ({ rule, folder }: Outcome): string => `${rule.index} ${folder}`;
  const known = new Map(plan.outcomes.toReversed().map((outcome) => [keyOf(outcome), outcome]));
  const blanks = (await Promise.all(rules.map((rule) => blankOutcomes(rule, plan)))).flat();
  const outcomes = blanks.map((blank) => known.get(keyOf(blank)) ?? blank);
  plan.outcomes = [...new Set([...plan.outcomes, ...outcomes])];
  await forEachOutcome(outcomes, async (outcome) => (triggersAll(outcome) ? undefined : locateValues(plan, outcome)));
  return outcomes;
}

/** Corrects the `sync` copies and the requirements that disagree with a value, although it has not moved. */
export async function fixCopies(plan: Plan, rules: Rule[]): Promise<void> {
  const mark = plan.edits.mark();
  const synced = rules.filter(({ sync }) => sync.length);
  const outcomes = (await readEverything(plan, synced)).filter(({ values }) => values.length);
  const unmoved = outcomes.filter(({ values }) => !values.some((value) => hasMoved(value, plan)));
  await forEachOutcome(unmoved, async (outcome) => {
    const places = outcome.rule.sync.filter(({ to }) => !to?.usesClock);
    const keep = keepAs(outcome.triggers.length ? 'fault' : 'readError', outcome);
    const copies = await Promise.all(
      places.map((place) => syncCopies(plan, outcome, place, withoutCounters(outcome.values)[0]).catch(keep)),
    );
    return () =>
      addCopies(
        plan,
        copies.flatMap((found) => found ?? []),
      );
  });
  if (unmoved.length) await setCopies(plan, [], mark);
  await fixDependents(plan, rules);
  await followCascades(plan, plan.edits.pathsSince(mark));
}

/** Reports a file that a rule without `when` names but that is missing. Nothing would ever trigger that rule. */
export async function checkFileNames({ subject, outcomes }: Plan, rules: Rule[]): Promise<void> {
  const isTriggered = ({ index }: Rule): boolean =>
    outcomes.some(({ rule, triggers }) => rule.index === index && triggers.length);
  const named = rules.filter((rule) => !rule.when && !rule.each && !rule.files.globRoots(rule.folder).length);
  for (const rule of named.filter((candidate) => !isTriggered(candidate))) {
    for (const target of await targetsOf(rule, { rule, folder: rule.folder }, subject))
      await openTarget(target, rule, rule, subject);
  }
}
