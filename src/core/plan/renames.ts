// git finds renames only among tracked files, and only at a cost to every commit. This looks when a base is missing.
import { ignoreFault } from '../errors.ts';
import { nameOf } from '../glob.ts';
import type { TextFile } from '../text/encoding.ts';
import { type Baseline, readText } from './model.ts';

const MAX_CANDIDATES = 200;

/** Lines, with long ones cut up so that a one-line file can be partly alike. */
const piecesOf = (text: string): string[] => text.match(/[^\r\n]{1,64}/g) ?? [];

/** The share of the larger text that the other holds too. */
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

/** The deleted file that a new one was, by git's measure: at least half alike. */
export async function findFormerSelf(file: TextFile, { layer, changes }: Baseline): Promise<TextFile | undefined> {
  const deleted = changes.filter(({ kind }) => kind === 'deleted').map(({ path }) => path);
  const isNamesake = (path: string): boolean => nameOf(path) === nameOf(file.path);
  const candidates = [...deleted.filter(isNamesake), ...deleted.filter((path) => !isNamesake(path))].slice(
    0,
    MAX_CANDIDATES,
  );
  let best: { old?: TextFile; score: number } = { score: 0 };
  for (const old of await Promise.all(candidates.map((path) => readText(layer, path).catch(ignoreFault)))) {
    const score = old ? likeness(old.text, file.text) : 0;
    if (score >= 0.5 && score > best.score) best = { old, score };
  }
  return best.old;
}
