// `all` on a file of any size. It goes piece by piece, because a JavaScript string ends at 512 MiB.
import { type Bumper, checkFit } from '../bumper.ts';
import { NumbumpError } from '../errors.ts';
import { checkDigits } from '../limits.ts';
import { findNumbers } from '../locators/all.ts';
import type { Edit, LineEdit } from '../text/edits.ts';
import { decodeBytes, encodeText, type Form, isUtf16 } from '../text/encoding.ts';
import { lineCounter, PlacedError, placed } from '../text/position.ts';
import { addInBytes, type Cursor, MAX_FAST_STEP } from './add-in-bytes.ts';
import type { Rewrite } from './rewrite.ts';

export interface RawFile extends Form {
  path: string;
  bytes: Buffer;
}

const PIECE_BYTES = 1 << 16;
// A one-digit number and its separator grow to at most 17 bytes.
const MAX_GROWTH = 9;
const MAX_UNBROKEN_BYTES = 1 << 28;
/** ASCII that can neither be part of a number nor change how the next one is read. CR would part from its LF. */
const ENDS_PIECE = Array.from({ length: 128 }, (_, code) => !/[A-Za-z\d.\r-]/.test(String.fromCharCode(code)));

/** The first offset from `from` on at which the text can be cut without changing what its numbers are. */
function cutFrom({ bytes, encoding }: RawFile, from: number): number {
  const wide = isUtf16(encoding);
  for (let at = from; at < bytes.length; at += wide ? 2 : 1) {
    const code = !wide ? bytes[at] : encoding === 'utf16le' ? bytes.readUInt16LE(at) : bytes.readUInt16BE(at);
    if (code < 128 && ENDS_PIECE[code]) return at + (wide ? 2 : 1);
    if (at - from > MAX_UNBROKEN_BYTES) checkDigits(Infinity);
  }
  return bytes.length;
}

function* editsIn(text: string, bumper: Bumper, lineAt: (offset: number) => string): Generator<Edit> {
  for (const hit of findNumbers(text)) {
    try {
      const to = bumper.next(hit);
      checkFit(text, hit, to);
      if (to !== hit.value) yield { start: hit.start, from: hit.value, to, rule: 'all' };
    } catch (error) {
      throw error instanceof NumbumpError ? new PlacedError(lineAt(hit.start), error.message) : error;
    }
  }
}

function* listEdits(file: RawFile, bumper: Bumper): Generator<LineEdit> {
  let [linesBefore, textBefore] = [0, 0];
  for (let start = file.bomLength, end: number; start < file.bytes.length; start = end) {
    end = cutFrom(file, start + PIECE_BYTES);
    const text = decodeBytes(file.bytes.subarray(start, end), file.encoding);
    const lineAt = lineCounter(text);
    for (const { start: at, from, to, rule } of editsIn(
      text,
      bumper,
      (offset) => `${file.path}:${linesBefore + lineAt(offset)}`,
    )) {
      yield { start: textBefore + at, from, to, rule, line: linesBefore + lineAt(at) };
    }
    linesBefore += lineAt(text.length) - 1;
    textBefore += text.length;
  }
}

function addToAll(file: RawFile, bumper: Bumper): { after: Buffer; count: number } {
  const { bytes, encoding, bomLength } = file;
  const { units = 0n, scale = 0 } = bumper.plainStep ?? {};
  const isFast = !isUtf16(encoding) && !scale && units !== 0n && units < MAX_FAST_STEP && units > -MAX_FAST_STEP;
  // Pages that are never written cost no memory, so the room is generous.
  let output = Buffer.allocUnsafe(Math.ceil(bytes.length * 1.5) + PIECE_BYTES * (MAX_GROWTH + 1));
  const cursor: Cursor = { read: bomLength, written: bytes.copy(output, 0, 0, bomLength), count: 0 };
  const reserve = (length: number): void => {
    if (cursor.written + length > output.length) {
      const larger = Buffer.allocUnsafe(Math.ceil((cursor.written + length) * 1.5));
      output.copy(larger, 0, 0, cursor.written);
      output = larger;
    }
  };

  const generalPath = (end: number): void => {
    const text = decodeBytes(bytes.subarray(cursor.read, end), encoding);
    let [result, reached] = ['', 0];
    for (const { start, from, to } of editsIn(text, bumper, () => file.path)) {
      result += text.slice(reached, start) + to;
      reached = start + from.length;
      cursor.count++;
    }
    const encoded = encodeText(result + text.slice(reached), encoding);
    reserve(encoded.length);
    cursor.written += encoded.copy(output, cursor.written);
    cursor.read = end;
  };

  while (cursor.read < bytes.length) {
    const end = cutFrom(file, cursor.read + PIECE_BYTES);
    if (isFast) {
      const before = { ...cursor };
      reserve((end - cursor.read) * MAX_GROWTH + PIECE_BYTES);
      addInBytes(bytes, end, output, cursor, Number(units));
      if (cursor.read === end) continue;
      Object.assign(cursor, before);
    }
    generalPath(end);
  }
  return { after: output.subarray(0, cursor.written), count: cursor.count };
}

/** Returns undefined if the file holds no number. */
export function bumpAllNumbers(file: RawFile, bumper: Bumper): Rewrite | undefined {
  const edits = (): Iterable<LineEdit> => listEdits(file, bumper);
  try {
    const { after, count } = addToAll(file, bumper);
    const holdsDigit = (): boolean =>
      [...'0123456789'].some((digit) => file.bytes.includes(encodeText(digit, file.encoding)));
    return count || holdsDigit() ? { path: file.path, before: file.bytes, after, count, edits } : undefined;
  } catch (error) {
    // Lines are counted only now, by meeting the same fault again.
    if (error instanceof PlacedError) for (const _ of edits());
    throw placed(error, { path: file.path, text: '' });
  }
}
