// Decodes UTF-8 that has a few invalid ("stray") bytes, as after a paste from an old editor. Each stray byte becomes a
// lone surrogate, which valid text never has. So the rest is read as UTF-8, and encoding restores every byte.
import { isUtf8 } from 'node:buffer';

const SAMPLE_BYTES = 1 << 20;
const STRAY_BASE = 0xdc00;
/** Matches a valid multi-byte UTF-8 sequence, in text that was decoded as Latin-1. */
const SEQUENCE = String.raw`[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}`;
const SEQUENCE_OR_STRAY = new RegExp(`${SEQUENCE}|[\\x80-\\xff]`, 'g');
/** Matches valid text in long runs to save memory, because `replace` keeps a list of all its matches. */
const RUN_OR_STRAY = new RegExp(`(?:${SEQUENCE})(?:${SEQUENCE}|[\\0-\\x7f]){0,4096}|[\\x80-\\xff]`, 'g');

export function isMostlyUtf8(bytes: Buffer): boolean {
  const pieces = bytes.toString('latin1', 0, SAMPLE_BYTES).match(SEQUENCE_OR_STRAY) ?? [];
  const sequences = pieces.filter((piece) => piece.length > 1).length;
  return sequences > 0 && sequences * 2 >= pieces.length;
}

export function decodeMixed(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return bytes
    .toString('latin1')
    .replace(RUN_OR_STRAY, (piece) =>
      piece.length > 1
        ? Buffer.from(piece, 'latin1').toString()
        : String.fromCharCode(STRAY_BASE + piece.charCodeAt(0)),
    );
}

export function encodeMixed(text: string): Buffer {
  // With the `u` flag, the second half of a surrogate pair does not match.
  const pieces = text.split(/([\udc80-\udcff])/u);
  return Buffer.concat(
    pieces.map((piece, index) => (index % 2 ? Buffer.of(piece.charCodeAt(0) - STRAY_BASE) : Buffer.from(piece))),
  );
}
