// Handles the values that are below their base. One that a person has set back to 0 or 1 was lowered on purpose. Any
// other that the file has held before is stale: an editor's old buffer, or a restored file, has brought it back.
import type { Hit } from '../locators/types.ts';
import type { TextFile } from '../text/encoding.ts';
import { partnersOf } from './partners.ts';
import type { Parent, Value } from './types.ts';

const START = /^0*[01]$/;

const isBelowBase = (number: string, { base, bumper }: Value): boolean =>
  base !== undefined && bumper.isAhead(base.value, number);

/** Those of the candidates whose partner passes a test in some version of their file. */
async function withPartner(
  candidates: Value[],
  values: Value[],
  versions: AsyncIterable<TextFile> | undefined,
  test: (partner: Hit, value: Value) => boolean,
): Promise<Value[]> {
  const open = new Set(candidates);
  for await (const version of (open.size && versions) || []) {
    const partners = partnersOf(values, version);
    values.forEach((value, at) => {
      const partner = partners[at];
      if (partner && test(partner, value)) open.delete(value);
    });
    if (!open.size) break;
  }
  return candidates.filter((value) => !open.has(value));
}

/** Makes each stale value of a file exceed its base. A value that was restarted by hand loses its old floors. */
export async function judgeLoweredValues(values: Value[], parents: Parent[]): Promise<void> {
  const [{ earlier, since }] = parents;
  const lowered = values.filter((value) => value.isDue && isBelowBase(value.hit.value, value));
  if (!lowered.length) return;
  const [{ file, baseFile = file }] = values;
  const others = lowered.filter(({ hit }) => !START.test(hit.value));
  // On a branch, an earlier commit may have set the counter to 0 or 1, and later ones may have raised it.
  const raisedSinceStart = new Set(
    await withPartner(others, values, since?.(file.path), ({ value }) => START.test(value)),
  );
  const suspects = new Set(others.filter((value) => !raisedSinceStart.has(value)));
  // A merge must still exceed both of its sides.
  for (const value of parents.length === 1 ? lowered : []) {
    const isRestarted = !suspects.has(value) && (value.restated ?? value.hit.value) === value.hit.value;
    if (isRestarted) value.floors = value.floors.filter((floor) => isBelowBase(floor.value, value));
  }
  const isHeld = (partner: Hit, { hit }: Value): boolean => partner.value === hit.value;
  for (const value of await withPartner([...suspects], values, earlier?.(baseFile.path), isHeld))
    value.floors.push(value.base as Hit);
}
