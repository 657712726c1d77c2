// Works out how to take a journal's edits back, value by value, in files that may have been edited since.
import { MAX_BULK_BYTES, MAX_PAIRED_BYTES } from '../core/basics/limits.ts';
import { type Rewrite, rewriteWith } from '../core/bump/rewrite.ts';
import { readText } from '../core/paths/snapshot.ts';
import { applyEdits, type Edit } from '../core/text/edits.ts';
import { decode, tryDecode } from '../core/text/encoding.ts';
import { followSpans } from '../core/text/follow.ts';
import { readHead } from '../git/commits.ts';
import { indexFiles } from '../git/repository.ts';
import { type IndexRewrite, SnapshotStore } from '../snapshots/store.ts';
import type { State } from '../state/folder.ts';
import { digestOf } from '../system/digest.ts';
import { readBytes, statOf } from '../system/files.ts';
import type { Journal, JournalEntry } from './journal.ts';
import { noWrites, onePerPath, type Writes } from './writes.ts';

// A file that was within the limit may have grown past it by its bump.
const MAX_BUMPED_BYTES = 2 * MAX_BULK_BYTES - 1;

/** For each of an entry's edits, the edit that takes it back in some bytes, or undefined if its value is not there. */
function inverseEdits({ path, before, edits = [] }: JournalEntry, bytes: Buffer): (Edit | undefined)[] {
  const written = decode(path, applyEdits(decode(path, before), edits)).text;
  let shift = 0;
  const spans = edits.map(({ start, from, to }) => {
    shift += to.length - from.length;
    return { start: start + shift - (to.length - from.length), value: to };
  });
  return followSpans(written, spans, tryDecode(path, bytes)?.text ?? '').map((start, index) => {
    const { from, to, rule } = edits[index];
    return start === undefined ? undefined : { start, from: to, to: from, rule };
  });
}

/** The rewrite that takes an entry back. Undefined if any value is no longer what the run wrote. */
function revertIn(entry: JournalEntry, bytes: Buffer): Rewrite | undefined {
  const { path, before, count, digest } = entry;
  if (bytes.equals(before)) return undefined;
  if (digest)
    return digestOf(bytes) === digest ? { path, before: bytes, after: before, count, edits: () => [] } : undefined;
  const edits = inverseEdits(entry, bytes);
  if (!edits.every((edit) => edit !== undefined)) return undefined;
  return rewriteWith(decode(path, bytes), () => edits.toSorted((a, b) => a.start - b.start));
}

/** The first entry of which a value has gone into a commit since the run. */
export async function findCommitted(
  { repository }: State,
  { head, entries }: Journal,
): Promise<JournalEntry | undefined> {
  const commit = repository && (await readHead(repository).catch(() => undefined))?.commit;
  if (!repository || !commit || commit === head) return undefined;
  const snapshots = new SnapshotStore(repository, { limit: MAX_PAIRED_BYTES });
  const isCommitted = async (entry: JournalEntry): Promise<boolean> => {
    if (entry.path.startsWith('../')) return false;
    const [then, now] = await Promise.all(
      [head, commit].map((id) => readText(id ? snapshots.commit(id) : undefined, entry.path)),
    );
    if (!now || then?.bytes.equals(now.bytes)) return false;
    return entry.digest ? !now.bytes.equals(entry.before) : inverseEdits(entry, now.bytes).some(Boolean);
  };
  const verdicts = await Promise.all(entries.map(isCommitted));
  return entries.find((_, index) => verdicts[index]);
}

async function revertIndexes({ repository }: State, entries: JournalEntry[]): Promise<IndexRewrite[]> {
  if (!repository || !entries.length) return [];
  const snapshots = new SnapshotStore(repository, { limit: MAX_PAIRED_BYTES });
  const revertIndex = async (indexFile: string): Promise<IndexRewrite> => {
    const index = snapshots.index(indexFile);
    const rewrites = await Promise.all(
      entries.map(async (entry) => {
        const staged = await readText(index, entry.path);
        return (staged && revertIn(entry, staged.bytes)) ?? [];
      }),
    );
    return index.rewrite(onePerPath(rewrites.flat()));
  };
  return Promise.all(indexFiles(repository).map(revertIndex));
}

/** `changed` lists the files in which a value cannot be taken back. The plan leaves them alone. */
export async function planRevert(
  state: State,
  journal: Journal,
  isFinished = false,
): Promise<Writes & { changed: JournalEntry[] }> {
  const plan = noWrites(state);
  const changed: JournalEntry[] = [];
  for (const entry of journal.entries.filter(({ where }) => where === 'file')) {
    const { location, path } = entry;
    const rewrite = statOf(location)?.isFile() && revertIn(entry, readBytes(location, path, MAX_BUMPED_BYTES));
    if (rewrite) plan.files.push({ ...rewrite, location });
    else changed.push(entry);
  }
  // What a finished run left unstaged, the user may have staged since.
  const isStagedSince =
    isFinished && (statOf(state.repository?.indexFile ?? '')?.mtimeMs ?? 0) >= (statOf(journal.location)?.mtimeMs ?? 0);
  const mayBeStaged = ({ where, path, edits }: JournalEntry): boolean =>
    where === 'index' || Boolean(isStagedSince && edits && !path.startsWith('../'));
  const indexes = await revertIndexes(state, journal.entries.filter(mayBeStaged).reverse());
  const shown = onePerPath([...plan.files, ...indexes.flatMap(({ entries }) => entries)]);
  return { ...plan, indexes, shown, patch: plan.files, changed };
}
