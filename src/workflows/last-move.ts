// Finds the commit in which a value last moved. The commits after it are the ones that are not released yet.
import { ignoreFault } from '../core/basics/errors.ts';
import { PlacedError } from '../core/basics/position.ts';
import { readText } from '../core/paths/snapshot.ts';
import { withoutCounters } from '../core/plan/copies.ts';
import { partnersIn } from '../core/plan/partners.ts';
import { findRenamedFrom } from '../core/plan/renames.ts';
import type { Value } from '../core/plan/types.ts';
import { isPrerelease, parseVersion } from '../core/schemes/version.ts';
import { tryLocate } from '../core/search/index.ts';
import { committedChanges } from '../git/changes.ts';
import { isShallowBoundary, type Logged, logOf } from '../git/log.ts';
import type { SnapshotStore } from '../snapshots/store.ts';

export interface Move {
  commit: string;
  /** The path that the value's file had in that commit. */
  path: string;
}

interface Query {
  store: SnapshotStore;
  /** The values of one file. Where a counter runs beside a version, only the version. */
  values: Value[];
  /** Whether the search goes on past a commit that holds this value. */
  skips(held: string): boolean;
}

const COMMITS_AT_ONCE = 20;

/**
 * The file's values in a commit, joined into one text. Undefined if the file cannot be parsed, so that breaking a file
 * does not count as a bump.
 */
async function valuesInCommit({ store, values }: Query, { commit, path }: Move): Promise<string | undefined> {
  const [{ file, search, bumper }, hits] = [values[0], values.map(({ hit }) => hit)];
  const then = await readText(store.commit(commit), path).catch(ignoreFault);
  if (then && !tryLocate(search, then)) return undefined;
  return partnersIn(then, file, hits, search, bumper)
    .map((hit) => hit?.value)
    .join();
}

async function moveInFile(query: Query, { commit: tip, path }: Move): Promise<Logged | undefined> {
  const commits = await logOf(query.store.repository, tip, [path]);
  const read = (commit: string): Promise<string | undefined> => valuesInCommit(query, { commit, path });
  let wanted: string | undefined;
  let earliest: Logged | undefined;
  for (let at = 0; at < commits.length; at += COMMITS_AT_ONCE) {
    const batch = commits.slice(at, at + COMMITS_AT_ONCE);
    const held = await Promise.all(batch.map(({ id, parents }) => Promise.all([id, ...parents].map(read))));
    for (const [index, [own, ...before]] of held.entries()) {
      if (own !== undefined && !query.skips(own)) wanted ??= own;
      if (wanted !== undefined && own !== undefined && own !== wanted) continue;
      earliest = batch[index];
      if (wanted !== undefined && before.every((value) => value !== undefined && value !== wanted)) return earliest;
    }
  }
  return earliest;
}

/** The file just before a commit, if that commit renamed it and did not move its value. */
async function beforeRename(query: Query, { id, parents }: Logged, path: string): Promise<Move | undefined> {
  const { store, values } = query;
  const [{ search, bumper }, [parent]] = [values[0], parents];
  if (!parent || (await store.commit(parent).read(path).catch(ignoreFault))) return undefined;
  const file = await readText(store.commit(id), path).catch(ignoreFault);
  const hits = file && tryLocate(search, file);
  if (!file || !hits?.length) return undefined;
  const changes = await committedChanges(store.repository, parent, id);
  const former = await findRenamedFrom(file, hits, search, bumper, {
    rules: [],
    snapshot: store.commit(parent),
    changes,
  });
  const before = former && { commit: parent, path: former.path };
  const isSame =
    before && (await valuesInCommit(query, before)) === (await valuesInCommit(query, { commit: id, path }));
  return isSame ? before : undefined;
}

async function findMove(query: Query, start: Move): Promise<Move | undefined> {
  const found = await moveInFile(query, start);
  if (!found) return undefined;
  if (isShallowBoundary(query.store.repository, found.id))
    throw new PlacedError(
      query.values[0].rule.source,
      'this shallow clone does not reach back to the last bump, so the commits since then are not known. Run "git fetch --unshallow" (on GitHub Actions, check out with fetch-depth: 0)',
    );
  const earlier = await beforeRename(query, found, start.path);
  return earlier ? findMove(query, earlier) : { commit: found.id, path: start.path };
}

const moveOf =
  (skips: Query['skips']) =>
  (store: SnapshotStore, head: string, values: Value[]): Promise<Move | undefined> =>
    findMove({ store, values: withoutCounters(values), skips }, { commit: head, path: values[0].file.path });

type Finder = ReturnType<typeof moveOf>;

/** Finds the commit that set one file's values to what they are in `head`. Undefined if it was never committed. */
export const lastMove: Finder = moveOf(() => false);

/** Like `lastMove`, but it looks past prereleases, whose commits belong to the coming release too. */
export const lastFinalRelease: Finder = moveOf((held) => {
  const version = parseVersion(held.split(',')[0]);
  return version !== undefined && isPrerelease(version);
});
