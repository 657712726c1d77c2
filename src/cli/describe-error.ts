import { NumbumpError } from '../core/basics/errors.ts';
import { MemoryError } from '../core/basics/memory.ts';
import { warn } from './terminal.ts';

/** An error as one line, with no stack trace unless it is asked for. */
export function describeError(error: unknown): string {
  if (error instanceof NumbumpError || error instanceof MemoryError) return error.message;
  if ((error as NodeJS.ErrnoException)?.syscall) return (error as Error).message;
  return `unexpected error: ${process.env.NUMBUMP_DEBUG ? (error as Error).stack : `${error}. NUMBUMP_DEBUG=1 shows where`}`;
}

/** Reports an error, and returns the exit code for it. */
export function failWith(error: unknown): number {
  warn(describeError(error));
  return 2;
}
