// Reads standard input without Node's streams, so that a synchronous loop can use it.
import { readSync } from 'node:fs';
import { codeOf, fileError } from '../system/files.ts';
import { waitBriefly } from './terminal.ts';

/** Reads until the buffer is full or the input ends, and returns the number of bytes read. */
export function fillFromStdin(buffer: Buffer): number {
  let filled = 0;
  for (let got = 1; got && filled < buffer.length; ) {
    try {
      got = readSync(0, buffer, filled, buffer.length - filled, null);
      filled += got;
    } catch (error) {
      // Windows ends a pipe with an error.
      if (codeOf(error) === 'EOF') break;
      if (codeOf(error) !== 'EAGAIN') throw fileError(error, 'standard input');
      waitBriefly();
    }
  }
  return filled;
}
