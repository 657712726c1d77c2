// A value is stale if an editor's old buffer, or a file restored from an earlier commit, has brought back a used
// number.
import type { Hit } from '../locators/types.ts';
import type { Parent, Value } from './types.ts';
import { partnersOf } from './values.ts';

/** A value that is lowered to 0 or 1 was lowered on purpose. */
const RESTART = /^0*[01]$/;

const isBelowBase = ({ hit, base, bumper }: Value): boolean =>
  base !== undefined && bumper.isAhead(base.value, hit.value);

/** Whether a person has set a value back to 0 or 1. Under `--force` the value is its own floor, and still goes up. */
export const isRestartedByHand = (value: Value): boolean =>
  RESTART.test(value.hit.value) && isBelowBase(value) && value.floors.every((floor) => floor.value !== value.hit.value);

const isLowered = (value: Value): boolean => value.isDue && isBelowBase(value) && !RESTART.test(value.hit.value);

/** Finds the stale values of one file, and makes each pass its base. */
export async function floorStaleValues(values: Value[], { earlier }: Parent): Promise<void> {
  const suspects = new Set(values.filter(isLowered));
  if (!suspects.size || !earlier) return;
  for await (const version of earlier((values[0].baseFile ?? values[0].file).path)) {
    const partners = partnersOf(values, version);
    values.forEach((value, at) => {
      if (partners[at]?.value === value.hit.value && suspects.delete(value)) value.floors.push(value.base as Hit);
    });
    if (!suspects.size) return;
  }
}
