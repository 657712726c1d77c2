// The one planner: given these parents and this subject, what should the numbers be? It reads through snapshots,
// writes nothing, and does not know who asks.
import { Owners } from '../rules/owners.ts';
import { setCopies } from './copies.ts';
import { followDependents } from './dependents.ts';
import { EditList } from './edit-list.ts';
import { forEachOutcome } from './faults.ts';
import { bumpValues } from './next-value.ts';
import { findTriggered } from './triggers.ts';
import type { Plan, Question } from './types.ts';
import { locateValues } from './values.ts';

export async function plan(question: Question): Promise<Plan> {
  const owners = new Owners(question.rules, question.subject);
  const result: Plan = { ...question, owners, outcomes: [], copies: [], edits: new EditList() };
  const touched = await findTriggered(result);
  result.outcomes = [...touched.keys()];
  await forEachOutcome(result.outcomes, (outcome) => locateValues(result, outcome, touched.get(outcome)));
  await bumpValues(result);
  await setCopies(result, result.outcomes);
  await followDependents(result);
  return result;
}
