// Node dies without a word of ours when its heap is full. Whatever grows with a file asks here first.
import { MIB } from './limits.ts';
import { advance } from './progress.ts';

/** No NumbumpError, because those may be taken for "this version of the file has no values". */
export class MemoryError extends Error {}

const THINGS_BETWEEN_LOOKS = 1 << 14;
/** The rest is room for a large table to double, and for the run to end. */
const USABLE_SHARE = 0.6;
let unseen = 0;

/** Cheap enough to call for each thing that is kept. */
export function checkMemory(things = 1): void {
  unseen += things;
  if (unseen < THINGS_BETWEEN_LOOKS) return;
  unseen = 0;
  // Where this much is kept, time passes too.
  advance();
  const { used_heap_size: used, heap_size_limit: limit } = process.getBuiltinModule('node:v8').getHeapStatistics();
  if (used < limit * USABLE_SHARE) return;
  const megabytes = Math.round(limit / MIB);
  throw new MemoryError(
    `there is too much in the file for ${megabytes} MiB of memory. Find the number with match or marker, or set NODE_OPTIONS=--max-old-space-size=${2 * megabytes}`,
  );
}

export function namingFile<T>(path: string, work: () => T): T {
  advance(path);
  try {
    return work();
  } catch (error) {
    throw error instanceof MemoryError ? new MemoryError(`${path}: ${error.message}`) : error;
  }
}
