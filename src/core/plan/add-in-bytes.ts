// The fast path of `all`: whole numbers added in place, with no string made. Anything unusual is left to the
// general path, and a property test holds the two to the same result.
const [HYPHEN, DOT, ZERO, NINE, LOWER_X] = [0x2d, 0x2e, 0x30, 0x39, 0x78];
const MAX_EXACT_DIGITS = 15;
export const MAX_FAST_STEP = 10n ** 15n;

export interface Cursor {
  read: number;
  written: number;
  count: number;
}

/**
 * Copies `input` up to `end` into `output`, adding `step` to each plain number. Stops early at the first digit of a
 * number that is signed, dotted, hexadecimal or long, or would go negative. `output` must have room.
 */
export function addInBytes(input: Uint8Array, end: number, output: Uint8Array, cursor: Cursor, step: number): void {
  let { read, written, count } = cursor;
  while (read < end) {
    let byte = input[read];
    if (byte < ZERO || byte > NINE) {
      output[written++] = byte;
      read++;
      continue;
    }
    let value = 0;
    let after = read;
    do {
      value = value * 10 + byte - ZERO;
      byte = ++after < end ? input[after] : 0;
    } while (byte >= ZERO && byte <= NINE);
    const length = after - read;
    const unusual =
      (read > 0 && input[read - 1] === HYPHEN) ||
      (byte === DOT && after + 1 < end && input[after + 1] >= ZERO && input[after + 1] <= NINE) ||
      ((byte | 0x20) === LOWER_X && value === 0);
    value += step;
    if (unusual || length > MAX_EXACT_DIGITS || value < 0) break;

    let width = 1;
    for (let limit = 10; value >= limit; limit *= 10) width++;
    if (input[read] === ZERO && length > width) width = length;
    written += width;
    for (let at = written - 1; width > 0; width--) {
      const rest = Math.floor(value / 10);
      output[at--] = ZERO + (value - rest * 10);
      value = rest;
    }
    read = after;
    count++;
  }
  cursor.read = read;
  cursor.written = written;
  cursor.count = count;
}
