// `all` on a large file, in constant memory. The new content is streamed to the state folder while planning, and the
// old one is kept there as a second name for the file. Needs the lock, under which strays are swept.
import { closeSync, constants, copyFileSync, fstatSync, linkSync, openSync, readSync } from 'node:fs';
import type { SpooledRewrite } from '../apply/writes.ts';
import { listEdits, streamAllNumbers } from '../core/bulk/every-number.ts';
import type { RawFile } from '../core/bulk/pieces.ts';
import { createBumper } from '../core/bumper.ts';
import { checkSize, MAX_BULK_BYTES, MIB } from '../core/limits.ts';
import { allLocator } from '../core/locators/all.ts';
import { missError } from '../core/locators/index.ts';
import type { OneOff } from '../core/one-file.ts';
import { binaryFileError, detectForm, isUtf16 } from '../core/text/encoding.ts';
import { PlacedError } from '../core/text/position.ts';
import { type State, temporaryIn } from '../state/folder.ts';
import { createDigest } from '../system/digest.ts';
import { attempt, fileError, readRange, signatureOf } from '../system/files.ts';
import { writeBehind } from '../system/write-behind.ts';
import type { Named } from './expand.ts';

export const SPOOL_FROM_BYTES: number = 4 * MIB;
const HEAD_BYTES = 1 << 16;

class BinaryFile extends Error {}

/** Undefined for a file that begins as a binary one. The rest is judged as it is read. */
function onDisk(path: string, fd: number, size: number): RawFile | undefined {
  const form = detectForm(readRange(fd, 0, HEAD_BYTES - (size % 2)));
  if (!form) return undefined;
  let buffer = Buffer.alloc(0);
  const slice = (start: number, end: number): Buffer => {
    if (buffer.length < end - start) buffer = Buffer.allocUnsafe(end - start);
    const bytes = buffer.subarray(0, end - start);
    if (readSync(fd, bytes, 0, bytes.length, start) < bytes.length)
      throw new PlacedError(path, 'the file changed while numbump was at work. Try again');
    if (!isUtf16(form.encoding) && bytes.includes(0)) throw new BinaryFile();
    return bytes;
  };
  // The head cannot vouch for the rest, and `mixed` keeps any byte.
  return { path, size, slice, bomLength: form.bomLength, encoding: isUtf16(form.encoding) ? form.encoding : 'mixed' };
}

async function spool(
  state: State,
  { name: path, location }: Named,
  { recipe, now }: OneOff,
  fd: number,
): Promise<SpooledRewrite | (() => unknown)> {
  const signature = signatureOf(location);
  const { size, nlink } = fstatSync(fd);
  checkSize(path, size, MAX_BULK_BYTES);
  const file = onDisk(path, fd, size);
  if (!file) throw new BinaryFile();
  const bumper = createBumper(recipe, { kind: 'all' }, now);
  const [original, result, digest] = [temporaryIn(state, 'original'), temporaryIn(state, 'result'), createDigest()];
  const tally = { count: 0, found: false };
  const out = openSync(result, 'wx', 0o600);
  await writeBehind(out, streamAllNumbers(file, bumper, tally), (block) => digest.update(block)).finally(() =>
    closeSync(out),
  );
  if (!tally.found) return () => missError(allLocator, { path, text: '' });
  // Under another name of its own, the old content could still be changed.
  if (nlink > 1 || !attempt(() => linkSync(location, original) ?? true))
    copyFileSync(location, original, constants.COPYFILE_FICLONE);
  return {
    path,
    location,
    signature,
    original,
    result,
    digest: digest.digest('hex'),
    count: tally.count,
    edits: () => listEdits(file, bumper),
  };
}

/** Returns the rewrite, or else a function that gives the reason why there is none. */
export async function spoolAllNumbers(
  state: State,
  file: Named,
  job: OneOff,
): Promise<SpooledRewrite | (() => unknown)> {
  try {
    // The file stays open to the end of the process, so that the edits can be listed after it has been replaced.
    return await spool(state, file, job, openSync(file.location, 'r'));
  } catch (error) {
    if (error instanceof BinaryFile) return () => binaryFileError(file.name);
    throw fileError(error, file.name);
  }
}
