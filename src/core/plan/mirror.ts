// Copies a plan's new numbers to another state of the same files, such as from the index to the work tree. Only the
// numbers are edited, and never one that the user has set there. That is how partial staging survives.
import { unlessFault } from '../basics/errors.ts';
import { type Snapshot, tryReadText } from '../paths/snapshot.ts';
import { tryLocate } from '../search/index.ts';
import type { TextFile } from '../text/encoding.ts';
import { followSpans } from '../text/follow.ts';
import { setChecksums } from './checksums.ts';
import { spelledAt } from './copies.ts';
import { EditList, type Located } from './edit-list.ts';
import { byFile, type IsResult, knownResults } from './next-value.ts';
import { partnersIn } from './partners.ts';
import { isSameSeries } from './restart.ts';
import type { Copy, Plan, Value } from './types.ts';

/** The other snapshot, the places in it that match the plan's, and the edits to make there. */
export interface Mirror {
  snapshot: Snapshot;
  partners: Map<Located, Located | undefined>;
  edits: EditList;
}

/**
 * The places of these values in another version of their file. Even a half-typed file that cannot be parsed must get
 * the new number, or its next commit would bring the old one back.
 */
function placesIn(other: TextFile, values: Value[]): (Located | undefined)[] {
  const [{ file, search, bumper }, hits] = [values[0], values.map(({ hit }) => hit)];
  if (other.text === file.text || tryLocate(search, other))
    return partnersIn(other, file, hits, search, bumper).map((hit) => hit && { file: other, hit, search });
  return followSpans(file.text, hits, other.text).map((start, index) =>
    start === undefined || hits[index].parts ? undefined : { file: other, hit: { start, value: hits[index].value } },
  );
}

/** Whether a place in the other snapshot, which holds `held`, is to get the plan's number. */
function follows(held: string, value: Value, isResult: IsResult, { edits, subject }: Plan): boolean {
  const { hit, base, bumper } = value;
  const result = edits.valueAt(value);
  const moves = result !== hit.value;
  if (!moves && !(base && isResult(base, result))) return false;
  const isStaging = moves && subject.kind === 'work tree' && hit.value !== base?.value;
  const isBehind = base && (held === base.value || (bumper.isAhead(result, held) && isResult(base, held)));
  return held === hit.value || isStaging || Boolean(isBehind);
}

/** Updates each copy whose source was updated in the other snapshot, unless the user has set that copy by hand. */
export async function mirrorCopies(
  copies: Copy[],
  own: EditList,
  { snapshot, partners, edits }: Mirror,
): Promise<void> {
  const files = await Promise.all(copies.map(({ path }) => tryReadText(snapshot, path)));
  copies.forEach((copy, index) => {
    const [{ source, found, search }, file] = [copy, files[index]];
    const places = (file && tryLocate(search, file)?.map((hit) => ({ file, hit, search }))) ?? [];
    partners.set(found[0], places[0]);
    const [origin, value] = [partners.get(source), own.valueAt(source)];
    if (!origin || edits.valueAt(origin) !== value) return;
    const former = new Set(found.map(({ hit }) => hit.value));
    for (const place of places) {
      if (
        former.has(place.hit.value) ||
        place.hit.value === unlessFault(() => spelledAt(place, copy, origin.hit.value))
      )
        edits.set(place, spelledAt(place, copy, value), copy.rule);
    }
  });
  await setChecksums(copies, snapshot, edits);
}

export async function mirror(plan: Plan, snapshot: Snapshot): Promise<EditList> {
  const side: Mirror = { snapshot, partners: new Map(), edits: new EditList() };
  const groups = plan.outcomes.flatMap(({ values }) => byFile(values));
  const paths = [...groups.map(([{ file }]) => file.path), ...plan.copies.map(({ path }) => path)];
  const files = await Promise.all(paths.map((path) => tryReadText(snapshot, path)));
  for (const [index, values] of groups.entries()) {
    const [file, isResult] = [files[index], await knownResults(values[0], plan)];
    (file ? placesIn(file, values) : []).forEach((place, at) => {
      const value = values[at];
      side.partners.set(value, place);
      // A provisional bump that the hook keeps out of a commit stays in the work tree.
      const isCarried = value.isDue || (value.restated !== undefined && plan.subject.kind !== 'index');
      // A restart is staged only with its new upstream version. Otherwise the old version's counter would fall.
      const isTooEarly = value.restarts && snapshot.kind === 'index' && !isSameSeries(value.search, value.file, file);
      if (place && isCarried && !isTooEarly && follows(place.hit.value, value, isResult, plan))
        side.edits.set(place, plan.edits.valueAt(value), value.rule.label, value.bumper.isAhead);
    });
  }
  await mirrorCopies(plan.copies, plan.edits, side);
  return side.edits;
}
