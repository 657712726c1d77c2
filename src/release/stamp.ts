// Adds the changelogs to a release's writes: to the work tree, the index and the commit, each with edits of its own.
import { join } from 'node:path';
import { PlacedError } from '../core/basics/position.ts';
import { type Rewrite, rewriteWith } from '../core/bump/rewrite.ts';
import { readText, type Snapshot } from '../core/paths/snapshot.ts';
import { applyEdits } from '../core/text/edits.ts';
import { binaryFileError, decode } from '../core/text/encoding.ts';
import type { IndexRewrite, SnapshotStore } from '../snapshots/store.ts';
import { currentTime } from '../system/clock.ts';
import { linkWarning, type Stamp, stampEdits } from './changelog.ts';
import type { DraftedRun } from './draft.ts';
import type { ReleasedVersion } from './names.ts';

function stampsOf(versions: ReleasedVersion[]): Map<string, Stamp> {
  const [stamps, date] = [new Map<string, Stamp>(), currentTime()];
  for (const { version, tag, changelogs } of versions) {
    for (const path of changelogs) {
      const other = stamps.get(path)?.version ?? version;
      if (other !== version)
        throw new PlacedError(
          path,
          `its entries cannot go under both ${other} and ${version}. Release one at a time, or give each a changelog`,
        );
      if (!stamps.has(path)) stamps.set(path, { version, tag, date });
    }
  }
  return stamps;
}

/**
 * Adds a changelog's rewrite to the others, and keeps any edit of a copy in that file. Undefined if it has no heading.
 */
async function stamped(
  rewrites: Rewrite[],
  snapshot: Snapshot,
  path: string,
  stamp: Stamp,
): Promise<Rewrite[] | undefined> {
  const file = await readText(snapshot, path);
  const edits = file && stampEdits(file, stamp);
  if (!file || !edits?.length) return edits && rewrites;
  const isInside = (start: number): boolean =>
    edits.some((edit) => start >= edit.start && start < edit.start + edit.from.length);
  const copies = [...(rewrites.find((rewrite) => rewrite.path === path)?.edits() ?? [])].filter(
    ({ start }) => !isInside(start),
  );
  const all = [...edits, ...copies].sort((a, b) => a.start - b.start);
  return [...rewrites.filter((rewrite) => rewrite.path !== path), rewriteWith(file, () => all)];
}

async function missingHeadingError(snapshot: Snapshot, path: string): Promise<unknown> {
  const content = await snapshot.read(path);
  if (content === 'binary') return binaryFileError(path);
  const lack = content ? 'the changelog has no' : 'no such file. A changelog needs a';
  return new PlacedError(path, `${lack} "## [Unreleased]" heading. Add one, or take "changelog" off the rule`);
}

/** One diff for each edit. A single one would span all the lines from the heading down to the links. */
function inSteps(rewrite: Rewrite): Rewrite[] {
  const [file, edits] = [decode(rewrite.path, rewrite.before), [...rewrite.edits()]];
  const after = (count: number): Buffer => applyEdits(file, edits.slice(0, count));
  return edits.map((_, at) => ({ ...rewrite, before: after(at), after: after(at + 1) }));
}

export async function withChangelogs(
  drafted: DraftedRun,
  versions: ReleasedVersion[],
  store: SnapshotStore,
): Promise<DraftedRun> {
  let { writes, draft } = drafted;
  const warnings = [...drafted.warnings];
  for (const [path, stamp] of stampsOf(versions)) {
    const inIndex = async ({ indexFile, entries }: IndexRewrite): Promise<IndexRewrite | undefined> => {
      const index = store.index(indexFile);
      const rewrites = await stamped(entries, index, path, stamp);
      // An index can rewrite only the files that were read through it.
      await Promise.all(entries.map((entry) => index.read(entry.path)));
      return rewrites && index.rewrite(rewrites);
    };
    const onDisk = await stamped(writes.files, store.workTree, path, stamp);
    if (!onDisk) throw await missingHeadingError(store.workTree, path);
    const committed = await inIndex(draft);
    if (!committed)
      throw new PlacedError(
        path,
        'the last commit has no "## [Unreleased]" heading in this file. Commit the changelog first',
      );
    const own = onDisk.filter((file) => file.path === path);
    const others = <T extends Rewrite>(rewrites: T[]): T[] => rewrites.filter((file) => file.path !== path);
    const located = own.map((file) => ({ ...file, location: join(store.repository.root, path) }));
    draft = committed;
    const text = await readText(store.workTree, path);
    const warning = text && linkWarning(text, stamp);
    if (warning) warnings.push(warning);
    writes = {
      ...writes,
      files: [...others(writes.files), ...(store.sparse.has(path) ? [] : located)],
      indexes: await Promise.all(writes.indexes.map(async (index) => (await inIndex(index)) ?? index)),
      patch: [...others(writes.patch), ...own.flatMap(inSteps)],
    };
  }
  return { ...drafted, writes, draft, warnings };
}
