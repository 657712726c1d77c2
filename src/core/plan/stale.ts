// An editor's old buffer, or a file restored from an earlier commit, brings back a value that has been used.
import type { Hit } from '../locators/types.ts';
import type { Parent, Value } from './types.ts';
import { partnersOf } from './values.ts';

/** To start again from here is always on purpose. */
const RESTART = /^0*[01]$/;

const isBelowBase = ({ hit, base, bumper }: Value): boolean =>
  base !== undefined && bumper.isAhead(base.value, hit.value);

/** Under `--force` a value is its own floor, and goes up all the same. */
export const isRestartedByHand = (value: Value): boolean =>
  RESTART.test(value.hit.value) && isBelowBase(value) && value.floors.every((floor) => floor.value !== value.hit.value);

const isLowered = (value: Value): boolean => value.isDue && isBelowBase(value) && !RESTART.test(value.hit.value);

/** Gives each of a file's values that is below its base, and was held earlier, that base as a floor. */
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
