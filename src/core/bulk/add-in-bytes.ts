// The fast path of `all`: whole numbers added in place, with no string made. Anything unusual is left to the
// general path, and a property test holds the two to the same result.
const HYPHEN = 0x2d;
const DOT = 0x2e;
const ZERO = 0x30;
const LOWER_A = 0x61;
const LOWER_X = 0x78;
const LOWER_CASE_BIT = 0x20;
const MAX_EXACT_DIGITS = 15;

export const MAX_FAST_STEP: bigint = 10n ** 15n;
/** A one-digit number and its separator grow to at most 17 bytes. */
export const MAX_GROWTH = 17;

const isDigit = (byte: number): boolean => (byte - ZERO) >>> 0 < 10;
const isLetter = (byte: number): boolean => ((byte | LOWER_CASE_BIT) - LOWER_A) >>> 0 < 26;

/** Rewrites the digits from `start` to `end`. Returns their new end, or -1 if the number would go negative. */
function addWithCarry(output: Uint8Array, start: number, end: number, step: number): number {
  let value = 0;
  for (let at = start; at < end; at++) value = value * 10 + (output[at] - ZERO);
  value += step;
  if (value < 0) return -1;
  let width = 1;
  for (let limit = 10; value >= limit; limit *= 10) width++;
  if (output[start] === ZERO) width = Math.max(width, end - start);
  for (let at = start + width - 1; at >= start; at--) {
    const rest = Math.floor(value / 10);
    output[at] = ZERO + (value - rest * 10);
    value = rest;
  }
  return start + width;
}

/**
 * Copies `input` to `output`, which must have room, adding `step` to each number. Returns the length written, or
 * else -1, with the tally as it was, if a number is signed, dotted, hexadecimal or long, or would go negative.
 */
export function addInBytes(input: Uint8Array, output: Uint8Array, step: number, tally: { count: number }): number {
  const end = input.length;
  const smallStep = Math.abs(step) < 10 ? step | 0 : 10;
  let written = 0;
  let count = 0;
  for (let read = 0; read < end; ) {
    let byte = input[read];
    if (!isDigit(byte)) {
      output[written++] = byte;
      read++;
      continue;
    }
    const start = read;
    if (
      start > 0 &&
      input[start - 1] === HYPHEN &&
      !(start > 1 && (isLetter(input[start - 2]) || isDigit(input[start - 2])))
    )
      return -1;
    let last = byte;
    do {
      last = byte;
      output[written++] = byte;
      byte = ++read < end ? input[read] : 0;
    } while (isDigit(byte));
    if (read - start > MAX_EXACT_DIGITS || (byte === DOT && read + 1 < end && isDigit(input[read + 1]))) return -1;
    if ((byte | LOWER_CASE_BIT) === LOWER_X && input[start] === ZERO) return -1;
    // Nine times in ten, only the last digit changes.
    if (isDigit(last + smallStep)) output[written - 1] = last + smallStep;
    else written = addWithCarry(output, written - (read - start), written, step);
    if (written < 0) return -1;
    count++;
  }
  tally.count += count;
  return written;
}
