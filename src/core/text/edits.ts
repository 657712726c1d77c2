import { lineCounter, TextError } from '../basics/position.ts';
import { encodeText, type TextFile } from './encoding.ts';

/** An edit replaces `from`, which is at the offset `start` in the decoded text, with `to`. */
export interface Edit {
  start: number;
  from: string;
  to: string;
  rule: string;
  /** Set for a number that only follows another. A rule or a copy that writes the same place takes precedence. */
  isDerived?: boolean;
}

export interface LineEdit extends Edit {
  line: number;
}

const PIECE_LENGTH = 1 << 16;

const endOf = (edit: Edit): number => edit.start + edit.from.length;

/** The file's bytes after the edits, which must ascend. They are consumed one by one, so there may be millions. */
export function applyEdits(file: TextFile, edits: Iterable<Edit>): Buffer {
  const pieces = [file.bytes.subarray(0, file.bomLength)];
  let piece = '';
  let cursor = 0;
  for (const edit of edits) {
    piece += file.text.slice(cursor, edit.start) + edit.to;
    cursor = endOf(edit);
    // Cutting after a high surrogate would encode half a character.
    if (piece.length > PIECE_LENGTH && (file.text.charCodeAt(cursor) & 0xfc00) !== 0xdc00) {
      pieces.push(encodeText(piece, file.encoding));
      piece = '';
    }
  }
  pieces.push(encodeText(piece + file.text.slice(cursor), file.encoding));
  return Buffer.concat(pieces);
}

export function* withLines(text: string, edits: Iterable<Edit>): Generator<LineEdit> {
  const lineAt = lineCounter(text);
  for (const { start, from, to, rule } of edits) yield { start, from, to, rule, line: lineAt(start) };
}

export const isDigit = (char: string | undefined): boolean => char !== undefined && char >= '0' && char <= '9';

/** The part of an edit that really changes, widened to whole runs of digits. */
function narrow({ start, from, to, rule }: Edit): Edit {
  const most = Math.min(from.length, to.length);
  let head = 0;
  while (head < most && from[head] === to[head]) head++;
  while (isDigit(from[head - 1])) head--;
  let tail = 0;
  while (tail < most - head && from.at(-1 - tail) === to.at(-1 - tail)) tail++;
  while (isDigit(from[from.length - tail])) tail--;
  return {
    start: start + head,
    from: from.slice(head, from.length - tail),
    to: to.slice(head, to.length - tail),
    rule,
  };
}

function separate(overlapping: Edit[]): Edit[] {
  const givesWay = (edit: Edit): boolean =>
    overlapping.some((other) => !other.isDerived && other.start < endOf(edit) && edit.start < endOf(other));
  const edits = overlapping
    .filter((edit) => !edit.isDerived || !givesWay(edit))
    .map(narrow)
    .sort((a, b) => a.start - b.start);
  for (let i = 1; i < edits.length; i++) {
    const [a, b] = [edits[i - 1], edits[i]];
    if (b.start < endOf(a) || b.start === a.start) {
      const cause = `two rules change the same characters (${a.rule} and ${b.rule}). Narrow one, so that they do not overlap`;
      throw new TextError(cause, b.start);
    }
  }
  return edits;
}

/**
 * Trims overlapping edits to the characters that they change, and throws if they still overlap. They must be sorted.
 */
export function* disjoint(edits: Iterable<Edit>): Generator<Edit> {
  let group: Edit[] = [];
  let groupEnd = 0;
  for (const edit of edits) {
    if (group.length && edit.start >= groupEnd) {
      if (group.length === 1) yield group[0];
      else yield* separate(group);
      group = [];
    }
    group.push(edit);
    groupEnd = Math.max(groupEnd, endOf(edit));
  }
  yield* group.length > 1 ? separate(group) : group;
}
