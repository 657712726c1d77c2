// Bumps every number of a large file, in constant memory. While planning, the new content is streamed to the state
// folder, and the old one is kept there as a hard link or a copy. Call it with the lock held.
import { closeSync, constants, copyFileSync, fstatSync, linkSync, openSync, readSync } from 'node:fs';
import type { SpooledRewrite } from '../apply/writes.ts';
import { checkSize, MAX_BULK_BYTES, MIB } from '../core/basics/limits.ts';
import { PlacedError } from '../core/basics/position.ts';
import { listEdits, streamAllNumbers } from '../core/bulk/every-number.ts';
import { BinaryInput, type Fill, onDemand } from '../core/bulk/on-demand.ts';
import type { OneOff } from '../core/bulk/one-file.ts';
import type { RawFile } from '../core/bulk/pieces.ts';
import { createBumper } from '../core/bump/bumper.ts';
import { allLocator } from '../core/locators/all.ts';
import { missError } from '../core/search/index.ts';
import { binaryFileError } from '../core/text/encoding.ts';
import { type State, temporaryIn } from '../state/folder.ts';
import { createDigest } from '../system/digest.ts';
import { attempt, fileError, openFile, signatureOf } from '../system/files.ts';
import { writeBehind } from '../system/write-behind.ts';
import type { Miss, NamedFile } from './expand.ts';

export const SPOOL_FROM_BYTES: number = 4 * MIB;

function onDisk(path: string, fd: number, size: number): RawFile {
  const fill: Fill = (buffer, position) => {
    const length = Math.min(buffer.length, size - position);
    if (readSync(fd, buffer, 0, length, position) < length)
      throw new PlacedError(path, 'the file changed while numbump was running. Try again');
    return length;
  };
  return onDemand(path, fill, size);
}

async function spool(
  state: State,
  { name: path, location }: NamedFile,
  { recipe, now }: OneOff,
  fd: number,
): Promise<SpooledRewrite | Miss> {
  const signature = signatureOf(location);
  const { size, nlink } = fstatSync(fd);
  checkSize(path, size, MAX_BULK_BYTES);
  const file = onDisk(path, fd, size);
  const bumper = createBumper(recipe, { kind: 'all' }, now);
  const [original, result, digest] = [temporaryIn(state, 'original'), temporaryIn(state, 'result'), createDigest()];
  const tally = { count: 0, found: false };
  const out = openSync(result, 'wx', 0o600);
  await writeBehind(out, streamAllNumbers(file, bumper, tally), (block) => digest.update(block)).finally(() =>
    closeSync(out),
  );
  if (!tally.found) return () => missError(allLocator, { path, text: '' });
  // If the file has other hard links, the old content could still be changed through them. And Windows cannot replace a
  // file that is open, under whatever name.
  const mayLink = nlink === 1 && process.platform !== 'win32';
  if (!mayLink || !attempt(() => linkSync(location, original) ?? true))
    copyFileSync(location, original, constants.COPYFILE_FICLONE);
  // This stays open to the end of the process, so that the edits can be listed after the file has been replaced.
  const kept = openFile(original, 'r');
  return {
    path,
    location,
    signature,
    original,
    result,
    digest: digest.digest('hex'),
    count: tally.count,
    edits: () => listEdits(onDisk(path, kept, size), bumper),
  };
}

/** Returns the rewrite, or else a function that gives the reason why there is none. */
export async function spoolAllNumbers(state: State, file: NamedFile, job: OneOff): Promise<SpooledRewrite | Miss> {
  try {
    const fd = openFile(file.location, 'r');
    return await spool(state, file, job, fd).finally(() => closeSync(fd));
  } catch (error) {
    if (error instanceof BinaryInput) return () => binaryFileError(file.name);
    throw fileError(error, file.name);
  }
}
