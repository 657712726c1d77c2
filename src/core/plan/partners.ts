// Finds the same value in another version of its file. That one is called its partner.
import { type Bumper, tryNext } from '../bump/bumper.ts';
import type { Hit } from '../locators/types.ts';
import { type Search, tryLocate } from '../search/index.ts';
import { pairValues } from '../text/align.ts';
import type { TextFile } from '../text/encoding.ts';
import { isSameSeries } from './restart.ts';
import type { Value } from './types.ts';

/** For each hit of `file`, its partner in another version of that file. */
export function partnersIn(
  other: TextFile | undefined,
  file: TextFile,
  hits: Hit[],
  search: Search,
  bumper: Bumper,
): (Hit | undefined)[] {
  if (!other || other.text === file.text) return other ? hits : [];
  const results = new Map<Hit, string | undefined>();
  const follows = (old: Hit, now: Hit): boolean => {
    if (!results.has(old)) results.set(old, tryNext(bumper, old));
    return results.get(old) === now.value;
  };
  const old = tryLocate(search, other) ?? [];
  const pairs = pairValues({ text: other.text, hits: old }, { text: file.text, hits }, follows);
  return hits.some(({ refersTo }) => refersTo) ? pairReferences(old, hits, pairs) : hits.map((hit) => pairs.get(hit));
}

/** Pairs references by the file that they name. One whose address was edited is paired by its position. */
function pairReferences(old: Hit[], hits: Hit[], byPlace: Map<Hit, Hit>): (Hit | undefined)[] {
  const byName = new Map(old.map((hit) => [hit.refersTo, hit]));
  const named = new Set(hits.map(({ refersTo }) => refersTo));
  return hits.map((hit) => {
    const partner = byPlace.get(hit);
    if (partner?.refersTo === hit.refersTo) return partner;
    return byName.get(hit.refersTo) ?? (named.has(partner?.refersTo) ? undefined : partner);
  });
}

/** The partners of all the values of one file. A counter has no partner under another upstream version. */
export function partnersOf(values: Value[], other: TextFile | undefined): (Hit | undefined)[] {
  const [{ file, search, bumper }] = values;
  return partnersIn(
    isSameSeries(search, file, other) ? other : undefined,
    file,
    values.map(({ hit }) => hit),
    search,
    bumper,
  );
}
