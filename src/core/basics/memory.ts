// Node crashes when its heap is full, and numbump cannot explain why. So code whose memory grows with a file's size
// calls `checkMemory`, which throws a clear error first.
import { MIB } from './limits.ts';
import { advance } from './progress.ts';

/** This is not a NumbumpError, because callers may catch those and treat the file as having no values. */
export class MemoryError extends Error {}

const OBJECTS_BETWEEN_CHECKS = 1 << 14;
/** The share of the heap that may be used. The rest lets a large table double, and lets the run finish. */
const USABLE_SHARE = 0.6;
let sinceLastCheck = 0;

/** Throws if the heap is nearly full. It is cheap enough to call for each object that is kept. */
export function checkMemory(objects = 1): void {
  sinceLastCheck += objects;
  if (sinceLastCheck < OBJECTS_BETWEEN_CHECKS) return;
  sinceLastCheck = 0;
  // Work that uses this much memory is also slow, so the progress line is updated.
  advance();
  const { used_heap_size: used, heap_size_limit: limit } = process.getBuiltinModule('node:v8').getHeapStatistics();
  if (used < limit * USABLE_SHARE) return;
  const megabytes = Math.round(limit / MIB);
  throw new MemoryError(
    `there is too much in the file for ${megabytes} MiB of memory. Find the number with match or marker, or set NODE_OPTIONS=--max-old-space-size=${2 * megabytes}`,
  );
}

export function withFileInMemoryError<T>(path: string, work: () => T): T {
  advance(path);
  try {
    return work();
  } catch (error) {
    throw error instanceof MemoryError ? new MemoryError(`${path}: ${error.message}`) : error;
  }
}
