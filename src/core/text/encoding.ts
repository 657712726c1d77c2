// Decoding that keeps every byte: for any text file, `bom + encode(decode(bytes))` is the same bytes.
import { isUtf8 } from 'node:buffer';
import { NumbumpError } from '../basics/errors.ts';
import { type NamedText, PlacedError } from '../basics/position.ts';
import { decodeMixed, encodeMixed, isMostlyUtf8 } from './mixed.ts';

/** `mixed` is UTF-8 with some invalid bytes in it. */
type Encoding = 'utf8' | 'utf16le' | 'utf16be' | '8bit' | 'mixed';

export interface Form {
  encoding: Encoding;
  bomLength: number;
}

export interface TextFile extends NamedText, Form {
  bytes: Buffer;
}

// An 8-bit file does not name its code page. Windows-1252 is the likeliest, and any other survives the round trip.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const SAMPLE_BYTES = 8000;
const MAX_POINTER_BYTES = 1024;

export const isUtf16 = (encoding: Encoding): boolean => encoding === 'utf16le' || encoding === 'utf16be';

function utf16Form(bytes: Buffer): Form | undefined {
  if (bytes.length % 2) return undefined;
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return { encoding: 'utf16le', bomLength: 2 };
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return { encoding: 'utf16be', bomLength: 2 };
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  if (!sample.includes(0)) return undefined;
  const zeros = [0, 0];
  for (let i = 0; i < sample.length; i++) if (sample[i] === 0) zeros[i % 2]++;
  const [even, odd] = zeros;
  if (Math.max(even, odd) < sample.length / 4 || Math.min(even, odd) > Math.max(even, odd) / 2) return undefined;
  return { encoding: odd > even ? 'utf16le' : 'utf16be', bomLength: 0 };
}

function looksBinary(sample: string): boolean {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters that text does not hold
  const controls = sample.match(/[\x01-\x06\x0e-\x19]/g)?.length ?? 0;
  return sample.includes('\0') || sample.startsWith('%PDF-') || controls > Math.max(2, sample.length / 16);
}

/** Whether this is a git-lfs pointer. Its numbers are a hash and a size, so it must never be edited. */
const isLfsPointer = (bytes: Buffer): boolean =>
  bytes.length <= MAX_POINTER_BYTES &&
  /^version https?:\S+\r?\n(ext-.*\r?\n)*oid sha256:\w+\r?\nsize \d/.test(bytes.toString('latin1'));

/** How the bytes are encoded. Undefined for a binary file, and for a git-lfs pointer. */
export function detectEncoding(bytes: Buffer): Form | undefined {
  if (isLfsPointer(bytes)) return undefined;
  const wide = utf16Form(bytes);
  if (wide) return looksBinary(decodeBytes(bytes.subarray(0, SAMPLE_BYTES), wide.encoding)) ? undefined : wide;
  if (bytes.includes(0) || looksBinary(bytes.toString('latin1', 0, SAMPLE_BYTES))) return undefined;
  const bomLength = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
  return { encoding: isUtf8(bytes) ? 'utf8' : isMostlyUtf8(bytes) ? 'mixed' : '8bit', bomLength };
}

export function decodeBytes(bytes: Buffer, encoding: Encoding): string {
  if (encoding === 'utf16be') return Buffer.from(bytes).swap16().toString('utf16le');
  if (encoding === 'mixed') return decodeMixed(bytes);
  if (encoding !== '8bit') return bytes.toString(encoding);
  return bytes.toString('latin1').replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252[char.charCodeAt(0) - 0x80]);
}

export function encodeText(text: string, encoding: Encoding): Buffer {
  if (encoding === 'utf16be') return Buffer.from(text, 'utf16le').swap16();
  if (encoding === 'mixed') return encodeMixed(text);
  if (encoding !== '8bit') return Buffer.from(text, encoding);
  const narrow = text.replace(/[\u0100-\uffff]/g, (char) => {
    const index = WINDOWS_1252.indexOf(char);
    if (index < 0) throw new NumbumpError(`"${char}" does not fit the file's 8-bit code page. Save the file as UTF-8`);
    return String.fromCharCode(0x80 + index);
  });
  return Buffer.from(narrow, 'latin1');
}

export function binaryFileError(path: string): NumbumpError {
  return new PlacedError(
    path,
    'this is a binary file or a git-lfs pointer. numbump edits text in UTF-8, UTF-16 or an 8-bit code page. To replace a pointer with its content, run "git lfs pull"',
  );
}

export function tryDecode(path: string, bytes: Buffer): TextFile | undefined {
  const form = detectEncoding(bytes);
  return form && { path, bytes, ...form, text: decodeBytes(bytes.subarray(form.bomLength), form.encoding) };
}

export function decode(path: string, bytes: Buffer): TextFile {
  const file = tryDecode(path, bytes);
  if (!file) throw binaryFileError(path);
  return file;
}
