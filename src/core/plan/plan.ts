// The one planner: given these parents and this subject, what should the numbers be? It reads through snapshots,
// writes nothing, and works alike for every command.
import { Owners } from '../rules/owners.ts';
import { findCascades, modifiedPaths } from './cascade.ts';
import { setCopies } from './copies.ts';
import { followDependents } from './dependents.ts';
import { EditList } from './edit-list.ts';
import { forEachOutcome } from './faults.ts';
import { bumpValues } from './next-value.ts';
import { filesToRead, findTriggered } from './triggers.ts';
import type { Outcome, Plan, Question } from './types.ts';
import { locateValues } from './values.ts';

/** Plans some outcomes. Returns the files that it edited, and those with a copy that an earlier run may have set. */
async function planRound(plan: Plan, outcomes: Outcome[]): Promise<string[]> {
  const [mark, copiesBefore] = [plan.edits.mark(), plan.copies.length];
  plan.outcomes = [...new Set([...plan.outcomes, ...outcomes])];
  await forEachOutcome(outcomes, async (outcome) => locateValues(plan, outcome, await filesToRead(outcome, plan)));
  await bumpValues(plan, outcomes);
  await followDependents(plan, await setCopies(plan, outcomes, mark));
  return [...new Set([...plan.edits.pathsSince(mark), ...plan.copies.slice(copiesBefore).map(({ path }) => path)])];
}

/** Plans the bumps that the new numbers in these files trigger, and repeats that until nothing new is due. */
export async function followCascades(plan: Plan, paths: string[]): Promise<void> {
  for (let due = await findCascades(plan, paths); due.length; )
    due = await findCascades(plan, await planRound(plan, due));
}

export async function plan(question: Question): Promise<Plan> {
  const owners = new Owners(question.rules, question.subject);
  const result: Plan = { ...question, owners, outcomes: [], copies: [], edits: new EditList() };
  const edited = await planRound(result, await findTriggered(result));
  await followCascades(result, [...new Set([...modifiedPaths(result), ...edited])]);
  return result;
}
