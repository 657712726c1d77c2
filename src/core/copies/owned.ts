// Finds the copies in a changed file. A copy is often known only by its value, so the old and the new value are read
// first.

import { dialectOf } from '../bump/bumper.ts';
import { type Snapshot, type Tree, tryReadText } from '../paths/snapshot.ts';
import { targetsOf } from '../rules/folders.ts';
import type { Owner } from '../rules/owners.ts';
import { searchFor, tryLocate } from '../search/index.ts';
import type { TextFile } from '../text/encoding.ts';
import { copySearch, isCounterIn, type Known } from './search.ts';

/** This many files with values, and values in each, are enough, because a rule with copies has few. */
const VALUES_READ = 16;

async function valuesOf(owner: Owner, snapshots: Snapshot[], tree: Tree): Promise<Omit<Known, 'now'>> {
  const targets = await targetsOf(owner.rule, owner, tree);
  const found = await Promise.all(
    targets.flatMap(({ path, name }) =>
      snapshots.map(async (snapshot) => {
        const [file, search, own] = await Promise.all([
          tryReadText(snapshot, path),
          searchFor(owner.rule.finder, name, { bump: 'patch' }),
          searchFor(owner.rule.finder, name, owner.rule.recipe),
        ]);
        const hits = (file && tryLocate(search, file)?.slice(0, VALUES_READ)) ?? [];
        const isCounter = isCounterIn(own, file && tryLocate(own, file)?.[0]);
        return hits.map((hit) => ({ value: hit.value, dialect: dialectOf(hit), isCounter }));
      }),
    ),
  );
  const lists = found.filter((list) => list.length).slice(0, VALUES_READ * snapshots.length);
  // A version comes before the counter beside it.
  const values = lists.flat().sort((a, b) => Number(b.value.includes('.')) - Number(a.value.includes('.')));
  return { values: values.map(({ value }) => value), dialect: values[0]?.dialect, isCounter: values[0]?.isCounter };
}

/** The owners of a changed file, where each copy's search knows the value in both snapshots. */
export async function withKnownCopies(
  owners: Owner[],
  file: TextFile,
  parent: Snapshot,
  { subject, now }: { subject: Snapshot & Tree; now: Date },
): Promise<Owner[]> {
  const all = owners.map(async (owner) => {
    if (!owner.copy) return owner;
    const known = { ...(await valuesOf(owner, [subject, parent], subject)), now };
    return { ...owner, search: await copySearch(owner.copy, file.path, known, file) };
  });
  return Promise.all(all);
}
