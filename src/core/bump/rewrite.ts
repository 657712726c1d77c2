// A rewrite is the new content of one file, with its edits. This module builds one from edits or by bumping every hit.

import { inFile, placed } from '../basics/position.ts';
import { checkIsNumber, type Search } from '../search/index.ts';
import { disjoint, type Edit, type LineEdit, withLines } from '../text/edits.ts';
import type { TextFile } from '../text/encoding.ts';
import { spliceEdits } from '../text/splice.ts';
import { type Bumper, editsFor } from './bumper.ts';

export interface Rewrite {
  path: string;
  before: Buffer;
  after: Buffer;
  count: number;
  /** The edits in ascending order. If there are very many, they are not stored, but computed again on each call. */
  edits(): Iterable<LineEdit>;
}

/** Up to this many edits in a file are kept as a list. */
export const FEW_EDITS = 10_000;

export function rewriteWith(file: TextFile, produce: () => Iterable<Edit>): Rewrite {
  const kept: Edit[] = [];
  let count = 0;
  function* counted(): Generator<Edit> {
    for (const edit of disjoint(produce())) {
      if (count++ < FEW_EDITS) kept.push(edit);
      yield edit;
    }
  }
  const after = inFile(file, () => spliceEdits(file, counted()));
  const edits = (): Iterable<LineEdit> => withLines(file.text, count === kept.length ? kept : disjoint(produce()));
  return { path: file.path, before: file.bytes, after, count, edits };
}

/** Returns undefined if the search finds nothing. */
export function bumpEveryHit(file: TextFile, search: Search, bumper: Bumper): Rewrite | undefined {
  let found = false;
  function* produce(): Generator<Edit> {
    for (const hit of search.find(file)) {
      found = true;
      try {
        checkIsNumber(hit);
        const to = bumper.next(hit);
        if (to !== hit.value) yield* editsFor(file, search, hit, to, hit.rewrite?.place ?? search.kind);
      } catch (error) {
        throw placed(error, file, hit.start);
      }
    }
  }
  // A preset's parts and echoes may be anywhere in the file, so its edits are sorted.
  const rewrite = rewriteWith(file, search.preset ? () => [...produce()].sort((a, b) => a.start - b.start) : produce);
  return found ? rewrite : undefined;
}
