// Tells the planner what the values of a new merge count as. The planner then takes the step past both sides.
import type { Hit } from '../core/locators/types.ts';
import type { Snapshot } from '../core/paths/snapshot.ts';
import type { IsResult } from '../core/plan/next-value.ts';
import type { Plan, Restated, Value } from '../core/plan/types.ts';
import { partnersAcross, type Side, stepsOf } from './versions.ts';

/** A value in one of the merge's parents: as git made that, and as it has been corrected. */
interface InParent {
  was: Hit;
  base: Hit;
}

function restate(
  { hit, bumper, isDue }: Value,
  parents: InParent[],
  forked: Hit | undefined,
  isStep: IsResult,
): string {
  const highest = (among: InParent[]): string | undefined =>
    among.map(({ base }) => base.value).sort((a, b) => (bumper.isAhead(a, b) ? -1 : 1))[0];
  // A side that left the value alone need not be passed: the other side may have lowered it on purpose.
  const top = highest(parents.filter(({ base }) => base.value !== forked?.value));
  // git has taken the value from a side, or the merge driver has stepped from one, or a person has typed it.
  const taken = highest(parents.filter(({ was }) => was.value === hit.value));
  const isStepped = taken === undefined && parents.some(({ was }) => isStep(was, hit.value));
  const isCorrected = parents.some(({ was, base }) => was.value !== base.value);
  const held = (isStepped && isCorrected ? top : taken) ?? hit.value;
  return isDue && top !== undefined && bumper.isAhead(top, held) ? top : held;
}

/** `fork` is the merge base of the sides. */
export async function restateMerge(values: Value[], plan: Plan, sides: Side[], fork: Snapshot): Promise<Restated[]> {
  const [[forked], isStep, ...inSides] = await Promise.all([
    partnersAcross(values, [fork]),
    stepsOf(values[0], plan),
    ...sides.map(({ made, corrected }) => partnersAcross(values, [made, corrected])),
  ]);
  return values.map((value, at) => {
    const parents = inSides.flatMap(([{ [at]: was }, { [at]: base }]) => (was && base ? { was, base } : []));
    return restate(value, parents, forked[at], isStep);
  });
}
