// A file or a stream that is read as its pieces are asked for, so that memory stays flat.
import { detectForm, isUtf16 } from '../text/encoding.ts';
import type { RawFile } from './pieces.ts';

/** Fills the buffer unless the input ends, and returns how many bytes that took. */
export type Fill = (buffer: Buffer, position: number) => number;

export class BinaryInput extends Error {}

const HEAD_BYTES = 1 << 16;

/** Throws BinaryInput, at once or on the way. A stream has no `size`, and is asked for each position once, in order. */
export function onDemand(path: string, fill: Fill, size?: number): RawFile {
  let buffer = Buffer.alloc(0);
  let [heldFrom, heldTo] = [0, 0];
  const read = (start: number, end: number): Buffer => {
    if (start < heldFrom || start > heldTo) [heldFrom, heldTo] = [start, start];
    if (end > heldTo) {
      const kept = buffer.subarray(start - heldFrom, heldTo - heldFrom);
      if (buffer.length < end - start) buffer = Buffer.allocUnsafe(end - start);
      kept.copy(buffer);
      heldFrom = start;
      heldTo += fill(buffer.subarray(kept.length, end - start), heldTo);
    }
    return buffer.subarray(start - heldFrom, Math.min(end, heldTo) - heldFrom);
  };

  const form = detectForm(read(0, HEAD_BYTES - ((size ?? 0) % 2)));
  if (!form) throw new BinaryInput();
  const isWide = isUtf16(form.encoding);
  const slice = (start: number, end: number): Buffer => {
    const bytes = read(start, end);
    if (isWide ? bytes.length % 2 : bytes.includes(0)) throw new BinaryInput();
    return bytes;
  };
  // The head cannot vouch for the rest, and `mixed` keeps any byte.
  return { path, size, slice, bomLength: form.bomLength, encoding: isWide ? form.encoding : 'mixed' };
}
