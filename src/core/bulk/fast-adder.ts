// Converts a piece of a file in any encoding to the form that `addInPlace` needs, and converts the result back.
import type { Decimal } from '../schemes/decimal.ts';
import { type Form, isUtf16 } from '../text/encoding.ts';
import { addInPlace, fastStep, MAX_GROWTH } from './add-in-place.ts';
import { PIECE_BYTES } from './pieces.ts';

/** Adds to the numbers in a piece. Undefined means that the general path is needed. The next call reuses the buffer. */
type Adder = (piece: Buffer, tally: { count: number }) => Buffer | undefined;

const NATIVE_UTF16 = new Uint8Array(Uint16Array.of(1).buffer)[0] ? 'utf16le' : 'utf16be';

export function fastAdder({ encoding }: Form, plainStep: Decimal | undefined): Adder {
  const step = plainStep && fastStep(plainStep);
  if (!step) return () => undefined;
  const output = Buffer.allocUnsafeSlow(PIECE_BYTES * MAX_GROWTH);
  const addToBytes: Adder = (piece, tally) => {
    const written = addInPlace(piece, output, step, tally);
    return written < 0 ? undefined : output.subarray(0, written);
  };

  const aligned = Buffer.allocUnsafeSlow(PIECE_BYTES);
  const swapped = (bytes: Buffer): Buffer => (encoding === NATIVE_UTF16 ? bytes : bytes.swap16());
  const addToUtf16: Adder = (piece, tally) => {
    const { buffer, length } = swapped(aligned.subarray(0, piece.copy(aligned)));
    const written = addInPlace(new Uint16Array(buffer, 0, length / 2), new Uint16Array(output.buffer), step, tally);
    return written < 0 ? undefined : swapped(output.subarray(0, 2 * written));
  };
  const add = isUtf16(encoding) ? addToUtf16 : addToBytes;
  return (piece, tally) => (piece.length > PIECE_BYTES ? undefined : add(piece, tally));
}
