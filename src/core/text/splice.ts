// Applies a few edits to a large file, without encoding all of it again.
import { advance } from '../basics/progress.ts';
import { applyEdits, type Edit } from './edits.ts';
import type { TextFile } from './encoding.ts';

export const SPLICES_FROM_BYTES: number = 1 << 14;
const MAX_SPLICES = 2000;
/** The last result for each file. The index and the work tree usually have the same content, and get the same edits. */
const lastResults = new WeakMap<TextFile, { key: string; after: Buffer }>();

const splitsCharacter = (text: string, at: number): boolean => (text.charCodeAt(at) & 0xfc00) === 0xdc00;

function spliceUtf8({ text, bytes, bomLength }: TextFile, edits: Edit[]): Buffer {
  const isAscii = text.length === bytes.length - bomLength;
  const lengthOf = (start: number, end: number): number =>
    isAscii ? end - start : Buffer.byteLength(text.slice(start, end));
  const pieces = [bytes.subarray(0, bomLength)];
  let [inText, inBytes] = [0, bomLength];
  for (const { start, from, to } of edits) {
    const unchangedEnd = inBytes + lengthOf(inText, start);
    pieces.push(bytes.subarray(inBytes, unchangedEnd), Buffer.from(to));
    inText = start + from.length;
    inBytes = unchangedEnd + lengthOf(start, inText);
  }
  return Buffer.concat([...pieces, bytes.subarray(inBytes)]);
}

/** Returns the same bytes as `applyEdits`, but is faster for a large file with few edits. */
export function spliceEdits(file: TextFile, edits: Generator<Edit>): Buffer {
  advance(file.path);
  if (file.bytes.length < SPLICES_FROM_BYTES) return applyEdits(file, edits);
  const taken: Edit[] = [];
  function* all(): Generator<Edit> {
    yield* taken;
    let count = 0;
    for (const edit of edits) {
      if (++count % MAX_SPLICES === 0) advance(file.path, edit.start / file.text.length);
      yield edit;
    }
  }
  if (file.encoding !== 'utf8') return applyEdits(file, all());
  for (let next = edits.next(); !next.done; next = edits.next()) {
    const { start, from } = next.value;
    const isClean = !splitsCharacter(file.text, start) && !splitsCharacter(file.text, start + from.length);
    if (taken.push(next.value) > MAX_SPLICES || !isClean) return applyEdits(file, all());
  }
  const key = JSON.stringify(taken);
  const last = lastResults.get(file);
  const after = last?.key === key ? last.after : spliceUtf8(file, taken);
  lastResults.set(file, { key, after });
  return after;
}
