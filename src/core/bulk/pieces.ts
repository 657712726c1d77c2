// Cuts a file of any size into pieces, never inside a number. A JavaScript string can only hold 512 MiB.
import { checkDigits } from '../basics/limits.ts';
import { advance } from '../basics/progress.ts';
import { type Form, isUtf16 } from '../text/encoding.ts';

/** A file that need not be in memory. */
export interface RawFile extends Form {
  path: string;
  /** Undefined for a stream, which can be read only once. */
  size?: number;
  /** Reads a range of bytes, or fewer at the end of the file. The buffer is valid until the next call. */
  slice(start: number, end: number): Buffer;
}

export const PIECE_BYTES: number = 1 << 16;
const MAX_UNBROKEN_BYTES = 1 << 26;
/**
 * The ASCII characters after which a piece may end: they are not part of a number, and do not affect how the next one
 * is read. CR is excluded, so that it stays with its LF.
 */
const ENDS_PIECE = Array.from({ length: 128 }, (_, code) => !/[A-Za-z\d.\r-]/.test(String.fromCharCode(code)));

export function inMemory(path: string, bytes: Buffer, { encoding, bomLength }: Form): RawFile {
  return { path, encoding, bomLength, size: bytes.length, slice: (start, end) => bytes.subarray(start, end) };
}

/** The length up to the last place where the bytes can be cut, or 0. */
function lastCut(bytes: Buffer, { encoding }: Form): number {
  const unit = isUtf16(encoding) ? 2 : 1;
  for (let at = bytes.length - unit; at >= 0; at -= unit) {
    const code = unit === 1 ? bytes[at] : encoding === 'utf16le' ? bytes.readUInt16LE(at) : bytes.readUInt16BE(at);
    if (code < 128 && ENDS_PIECE[code]) return at + unit;
  }
  return 0;
}

/** Yields the file's content in pieces, without the BOM. */
export function* piecesOf(file: RawFile): Generator<Buffer> {
  for (let start = file.bomLength, reach = PIECE_BYTES; ; ) {
    advance(file.path, file.size && start / file.size);
    const bytes = file.slice(start, start + reach);
    if (!bytes.length) return;
    const length = bytes.length < reach ? bytes.length : lastCut(bytes, file);
    if (length) yield bytes.subarray(0, length);
    else if (reach > MAX_UNBROKEN_BYTES) checkDigits(Infinity);
    [start, reach] = [start + length, length ? PIECE_BYTES : reach * 2];
  }
}
