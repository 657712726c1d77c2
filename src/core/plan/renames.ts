// Finds the old name of a renamed file. git's own search covers only tracked files and would slow every commit, so this
// one runs only when a file has no base.

import { type Bumper, tryNext } from '../bump/bumper.ts';
import type { Hit } from '../locators/types.ts';
import { nameOf } from '../paths/glob.ts';
import { tryReadText } from '../paths/snapshot.ts';
import { type Search, tryLocate } from '../search/index.ts';
import { mask } from '../text/align.ts';
import type { TextFile } from '../text/encoding.ts';
import type { Parent } from './types.ts';

const MAX_CANDIDATES = 200;

/** A text's lines. Long ones are cut up, so that two one-line files can be partly alike. */
const piecesOf = (text: string): string[] => text.match(/[^\r\n,]{1,64}/g) ?? [];

/** How much of the larger text is also in the other, from 0 to 1. */
function likeness(a: string, b: string): number {
  const unused = new Map<string, number>();
  const sizes = [0, 0];
  let shared = 0;
  for (const piece of piecesOf(a)) {
    unused.set(piece, (unused.get(piece) ?? 0) + 1);
    sizes[0] += piece.length + 1;
  }
  for (const piece of piecesOf(b)) {
    const count = unused.get(piece) ?? 0;
    if (count > 0) shared += piece.length + 1;
    unused.set(piece, count - 1);
    sizes[1] += piece.length + 1;
  }
  return shared / Math.max(1, ...sizes);
}

/**
 * The deleted file that this one was renamed from. As in git, half of their content must be equal. Values are ignored.
 */
export async function findRenamedFrom(
  file: TextFile,
  hits: Hit[],
  search: Search,
  bumper: Bumper,
  parent: Parent,
): Promise<TextFile | undefined> {
  const changes = (await parent.allChanges?.()) ?? parent.changes;
  const deleted = changes.filter(({ kind }) => kind === 'deleted').map(({ path }) => path);
  const hasSameName = (path: string): boolean => nameOf(path) === nameOf(file.path);
  const candidates = [...deleted.filter(hasSameName), ...deleted.filter((path) => !hasSameName(path))].slice(
    0,
    MAX_CANDIDATES,
  );
  const masked = mask(file.text, hits);
  const files = await Promise.all(candidates.map((path) => tryReadText(parent.snapshot, path)));
  const scored = files.flatMap((old) => {
    const oldHits = (old && tryLocate(search, old)) ?? [];
    if (!old || !oldHits.length) return [];
    // Of two equally good files, prefer the one whose bump gives this value. That choice can never bump twice.
    const valueMatch = tryNext(bumper, oldHits[0]) === hits[0].value ? 2 : Number(oldHits[0].value === hits[0].value);
    return { old, valueMatch, score: likeness(mask(old.text, oldHits), masked) };
  });
  return scored.filter(({ score }) => score >= 0.5).sort((a, b) => b.score - a.score || b.valueMatch - a.valueMatch)[0]
    ?.old;
}
