// Reads a file or a stream one piece at a time, so that memory use does not grow with its size.
import { detectEncoding, isUtf16 } from '../text/encoding.ts';
import type { RawFile } from './pieces.ts';

/** Reads until the buffer is full or the input ends, and returns the number of bytes read. */
export type Fill = (buffer: Buffer, position: number) => number;

export class BinaryInput extends Error {}

const HEAD_BYTES = 1 << 16;

/**
 * Opens an input. BinaryInput is thrown here or by a later read. A stream has no `size`, and is read once, in order.
 */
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

  const form = detectEncoding(read(0, HEAD_BYTES - ((size ?? 0) % 2)));
  if (!form) throw new BinaryInput();
  const isWide = isUtf16(form.encoding);
  const slice = (start: number, end: number): Buffer => {
    const bytes = read(start, end);
    if (isWide ? bytes.length % 2 : bytes.includes(0)) throw new BinaryInput();
    return bytes;
  };
  // The rest of the input may be encoded differently from its start, and `mixed` preserves any byte.
  return { path, size, slice, bomLength: form.bomLength, encoding: isWide ? form.encoding : 'mixed' };
}
