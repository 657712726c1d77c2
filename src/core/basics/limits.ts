import { NumbumpError } from './errors.ts';
import { PlacedError, TextError } from './position.ts';

export const MIB: number = 1024 * 1024;
export const MAX_BULK_BYTES: number = 1024 * MIB;
/**
 * The limits for a config's rule, which pairs each value with its base. The text must fit in one string, and the values
 * in the heap.
 */
export const MAX_PAIRED_BYTES: number = 500 * MIB;
export const MAX_PAIRED_VALUES = 1_000_000;
export const MAX_FILE_BYTES: number = 64 * MIB;
export const MAX_CONFIG_BYTES: number = MIB;
export const MAX_DEPTH = 200;
export const MAX_DIGITS = 10_000;

export function checkSize(path: string, size: number, limit: number): void {
  if (size <= limit) return;
  const shown = limit === MAX_BULK_BYTES ? '1 GiB' : `${limit / MIB} MiB`;
  throw new PlacedError(path, `the file is too large: the limit is ${shown}. Keep the number in a smaller file`);
}

export function checkDepth(depth: number, offset: number): void {
  if (depth > MAX_DEPTH) throw new TextError(`nesting is too deep: the limit is ${MAX_DEPTH} levels`, offset);
}

export function checkDigits(count: number): void {
  if (count > MAX_DIGITS) throw new NumbumpError('the number is too long: the limit is 10,000 digits');
}
