// Standard input, read without Node's streams, so that it can feed a loop that does not wait.
import { readSync } from 'node:fs';
import { codeOf, fileError } from '../system/files.ts';
import { waitBriefly } from './terminal.ts';

/** Fills the buffer unless the input ends, and returns how many bytes that took. */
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
