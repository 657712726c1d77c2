// What a value becomes in a commit that git has just made, given what happened to it there (see classify.ts).

import type { Hit } from '../core/locators/types.ts';
import { comingRelease, keepingPrereleases } from '../core/plan/prerelease.ts';
import type { Restated, Value } from '../core/plan/types.ts';
import type { Change, Kind, Move } from './classify.ts';

/**
 * How a commit came about.
 * - `reworded`: a rebase made the same change again, and the parent's value is the one that it had before.
 * - `replayed`: any other commit that git made from a known original, as in a cherry-pick.
 * - `applied`: its original is not known, as for `numbump renumber` or a patch from elsewhere.
 * - `reverted`: `git revert` made it.
 * - `atStop`: a person or `exec` made it while a rebase had stopped, where pre-commit bumps nothing.
 * - `amended`: pre-commit has numbered it, but before its new message was known.
 */
export type Situation = 'reworded' | 'replayed' | 'applied' | 'reverted' | 'atStop' | 'amended';

export interface Facts {
  value: Value;
  change: Change;
  moves: Move[];
  /** The value in the parent: as git made that, and as it has been corrected. */
  was: Hit;
  base: Hit;
  now: Date;
}

type Decision = (facts: Facts) => Restated;

export const hasSameBase = ({ moves, base }: Facts): boolean => moves[0]?.from.value === base.value;
const isDue = ({ value }: Facts): boolean => value.isDue;
const isAhead = ({ value, change, base }: Facts): boolean => value.bumper.isAhead(change.to.value, base.value);

const either =
  (test: (facts: Facts) => boolean, yes: Decision, no: Decision): Decision =>
  (facts) =>
    (test(facts) ? yes : no)(facts);

/** Keeps the value that the author meant. */
const keep: Decision = ({ change }) => ({ final: change.to.value });
/** Uses the parent's value, even if the commit triggers the rule. */
const takeBack: Decision = ({ base }) => ({ final: base.value });
/** The planner judges the value as it is written, as it does for pre-commit. */
const leave: Decision = () => undefined;

/** One step from the parent's value. A prerelease stays one, unless the commit itself made a release. */
const step: Decision = ({ value, base, moves, now }) => {
  const wasRelease = moves.some(
    ({ from, to }) =>
      comingRelease(from.value) && !comingRelease(to.value) && value.bumper.isAhead(to.value, from.value),
  );
  if (!wasRelease && comingRelease(base.value) && !comingRelease(value.bumper.next(base)))
    return { final: keepingPrereleases(value.bumper, now).next(base) };
  // The planner takes the step for a rule that is triggered. It knows of `per: branch` and of other rules.
  return value.isDue ? base.value : { final: value.bumper.next(base) };
};

/** One step if the commit triggers the rule, and otherwise the parent's value. */
const count = either(isDue, step, ({ base }) => base.value);
const keepIfAhead = either(isAhead, keep, step);
/** Keeps the value of a commit that changes only the number, if its parent still has the value that it had before. */
const keepIfAlone = (otherwise: Decision): Decision =>
  either((facts) => hasSameBase(facts) && facts.was.value === facts.base.value && !isDue(facts), keep, otherwise);

// biome-ignore format: a table
const TABLE: Record<Situation, Record<Kind, Decision>> = {
  reworded: { untouched: takeBack, stepped: either(isDue, keep, count), forced: keep,                      typed: keep },
  replayed: { untouched: count,    stepped: count,                      forced: keepIfAlone(step),         typed: either(hasSameBase, keep, keepIfAhead) },
  applied:  { untouched: count,    stepped: count,                      forced: keepIfAlone(step),         typed: keepIfAlone(keepIfAhead) },
  reverted: { untouched: count,    stepped: count,                      forced: either(isDue, step, keep), typed: either(isDue, keepIfAhead, keep) },
  atStop:   { untouched: count,    stepped: count,                      forced: keepIfAlone(step),         typed: either(hasSameBase, leave, keepIfAhead) },
  amended:  { untouched: leave,    stepped: ({ base }) => base.value,   forced: leave,                     typed: leave },
};

export const decide = (situation: Situation, facts: Facts): Restated => TABLE[situation][facts.change.kind](facts);
