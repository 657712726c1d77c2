// Says what happened to a value in a commit. What follows from that is in decide.ts.
import { tryNext } from '../core/bump/bumper.ts';
import type { Hit } from '../core/locators/types.ts';
import type { IsResult } from '../core/plan/next-value.ts';
import type { Value } from '../core/plan/types.ts';
import { isConventional } from '../core/rules/levels.ts';

/**
 * - `untouched`: the commit left the value alone.
 * - `stepped`: a rule moved it, because the commit changed a watched file. Only this is numbump's own step.
 * - `forced`: it moved by a rule's step, but with no such change, as in a release commit.
 * - `typed`: a person chose the value.
 */
export type Kind = 'untouched' | 'stepped' | 'forced' | 'typed';

export interface Change {
  kind: Kind;
  /** The value that the commit's author meant it to hold. */
  to: Hit;
}

/** A value in a commit's parent, and in that commit. */
export interface Ends {
  from: Hit;
  to: Hit;
}

/** A value's change in one commit, against that commit's own parent. */
export type Move = Change & Ends;

/** The result that the hook would give a value in a commit, if nobody had edited the value. */
export interface HookResult {
  isDue: boolean;
  /** A new place has a base only if it moves with the rule's other places. */
  hasBase: boolean;
  result: string;
}

/**
 * Classifies a change that a commit holds as its author made it. The value's `rule` is as the config has it, with no
 * level put in. `askHook` is slow, and is called only if needed.
 */
export async function classifyMove(
  { from, to }: Ends,
  { bumper, rule, isDue }: Value,
  isStep: IsResult,
  askHook: () => Promise<HookResult | undefined>,
): Promise<Kind> {
  if (from.value === to.value) return 'untouched';
  if (isDue && !isConventional(rule) && tryNext(bumper, from) === to.value) return 'stepped';
  const hook = await askHook();
  if (hook?.isDue && hook.result === to.value) return 'stepped';
  if (!isStep(from, to.value)) return 'typed';
  if (!hook?.isDue) return 'forced';
  // Each level is a possible step, but numbump takes none above the one that the message asks for.
  return isConventional(rule) && bumper.isAhead(to.value, hook.result) ? 'typed' : 'stepped';
}

/** Whether `to` is `from`, or lies at most so many steps above it. */
function isWithinSteps(from: Hit, to: string, steps: number, value: Value, isStep: IsResult): boolean {
  if (from.value === to || isStep(from, to)) return true;
  const next = steps > 1 ? tryNext(value.bumper, from) : undefined;
  return next !== undefined && isWithinSteps({ ...from, value: next }, to, steps - 1, value, isStep);
}

/**
 * Classifies a value in a commit that git has made from other commits: one for a pick, and several for a squash.
 * `moves` are the value's changes in those, and `was` is its value in the new commit's parent. For each of them the
 * merge driver may have taken one step, and while git had stopped a person may have typed anything.
 */
export function classifyReplay(value: Value, was: Hit, moves: Move[], isStep: IsResult): Change {
  const { hit } = value;
  const holds = (kind: Kind): boolean => moves.some((move) => move.kind === kind);
  const leadsHere = (from: Hit): boolean => isWithinSteps(from, hit.value, moves.length, value, isStep);
  const as = (kind: Kind, to = hit): Change => ({ kind, to });

  // Whatever the originals did to the value, the parent has it already, or a person has kept the parent's.
  if (hit.value === was.value) return as(moves.every(({ kind }) => kind === 'untouched') ? 'untouched' : 'stepped');
  // git had nothing to merge here, so any other value than the original's was typed at a stop.
  if (moves.length === 1 && moves[0].from.value === was.value)
    return as(moves[0].to.value === hit.value ? moves[0].kind : 'typed');

  if (!leadsHere(was) && !moves.some(({ to }) => leadsHere(to))) return as('typed');
  // Steps that came after a typed value are taken back, as they are in an amendment.
  const typed = moves.findLast(({ kind }) => kind === 'typed')?.to;
  if (typed) return typed.value === moves[0].from.value ? as('stepped') : as('typed', typed);
  return as(holds('stepped') && !holds('forced') ? 'stepped' : 'forced');
}
