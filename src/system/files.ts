// Reading and writing files. A system error is turned into a message that names the file and says what to do.
import {
  closeSync,
  constants,
  fstatSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  unlinkSync,
  writeSync,
} from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { NumbumpError } from '../core/basics/errors.ts';
import { checkSize } from '../core/basics/limits.ts';
import { PlacedError } from '../core/basics/position.ts';
import { decode, detectEncoding, type TextFile } from '../core/text/encoding.ts';
import { asGitNames } from './names.ts';

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file. Check the name',
  ENOTDIR: 'no such file. Check the name',
  EACCES: 'permission denied. Check the permissions of the file and its folder',
  EPERM: 'the operation is not permitted. Check the permissions of the file and its folder',
  EBUSY: 'the file is in use. Close the program that has it open, and try again',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full. Free some space and try again',
  EDQUOT: 'the disk quota is used up. Free some space and try again',
  EFBIG: 'the file would exceed the size limit of this process or disk',
  ELOOP: 'its symbolic links form a loop',
};
const UNSUPPORTED = ['ENOTSUP', 'EOPNOTSUPP', 'ENOSYS', 'EINVAL', 'EPERM'];
const IN_USE = ['EPERM', 'EACCES', 'EBUSY'];
const PATIENCE_MS = 2000;
const CHUNK_BYTES = 1 << 20;
const MAX_WRITE_BYTES = 1 << 30;

interface Patience {
  /** The errors after which to try again, and for how long. */
  codes?: string[];
  ms?: number;
}

export const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

/** Turns a system error into one that names the file. Any other error passes through. */
export function fileError(error: unknown, name: string): unknown {
  if (!(error as NodeJS.ErrnoException).syscall) return error;
  return new PlacedError(name, CAUSES[codeOf(error) ?? ''] ?? (error as Error).message);
}

export function onFile<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw fileError(error, name);
  }
}

/** Returns undefined if the work fails with a system error. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof NumbumpError || !codeOf(error)) throw error;
    return undefined;
  }
}

/** Whether an error is how Windows says that another program has the file open. */
export const isInUse = (error: unknown, codes: string[] = IN_USE): boolean =>
  process.platform === 'win32' && codes.includes(codeOf(error) ?? '');

/** On Windows, virus scanners and editors keep files open for a moment. So the work is tried again for a while. */
export function patiently<T>(work: () => T, { codes = IN_USE, ms = PATIENCE_MS }: Patience = {}): T {
  for (let pause = 1; ; pause *= 2) {
    try {
      return work();
    } catch (error) {
      // The pauses so far add up to the next one.
      if (!isInUse(error, codes) || pause > ms) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
}

/** In opening a file, only EBUSY means that it is in use. The other codes mean that permission is denied. */
export const openFile = (location: string, flags: number | string, mode?: number): number =>
  patiently(() => openSync(location, flags, mode), { codes: ['EBUSY'] });

export const statOf = (location: string): Stats | undefined =>
  attempt(() => statSync(location, { throwIfNoEntry: false }));

export function withOpenFile<T>(location: string, flags: number | string, work: (fd: number) => T, mode?: number): T {
  const fd = openFile(location, flags, mode);
  try {
    return work(fd);
  } finally {
    closeSync(fd);
  }
}

export function readRange(fd: number, start: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  let filled = 0;
  for (let got = 1; got && filled < length; filled += got)
    got = readSync(fd, bytes, filled, length - filled, start + filled);
  return bytes.subarray(0, filled);
}

export const readAll = (fd: number): Buffer => readRange(fd, 0, fstatSync(fd).size);

/** A file's bytes, or undefined if it cannot be read. */
export const readWhole = (location: string): Buffer | undefined => attempt(() => withOpenFile(location, 'r', readAll));

/**
 * A regular file's bytes. With `skipsBinary`, a binary file past the limit gives only enough to show that it is binary.
 */
export function readBytes(location: string, name: string, limit: number, skipsBinary = false): Buffer {
  // Without O_NONBLOCK, opening a named pipe would wait for a writer.
  return onFile(name, () =>
    withOpenFile(location, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0), (fd) => {
      const stats = fstatSync(fd);
      if (!stats.isFile())
        throw new PlacedError(
          name,
          stats.isDirectory() ? 'this is a folder. Name its files, or use a glob' : 'this is not a regular file',
        );
      const head = stats.size > limit ? readRange(fd, 0, 8000) : undefined;
      if (head && skipsBinary && !detectEncoding(head)) return head;
      checkSize(name, stats.size, limit);
      return readRange(fd, 0, stats.size);
    }),
  );
}

export const readTextFile = (location: string, name: string, limit: number): TextFile =>
  decode(name, readBytes(location, name, limit));

/** Compares in chunks, so that a large file is not held twice. */
export function holdsBytes(location: string, bytes: Buffer): boolean {
  const compare = (fd: number): boolean => {
    if (fstatSync(fd).size !== bytes.length) return false;
    const chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, bytes.length));
    for (let at = 0, got: number; at < bytes.length; at += got) {
      got = readSync(fd, chunk, 0, chunk.length, at);
      if (!got || !chunk.subarray(0, got).equals(bytes.subarray(at, at + got))) return false;
    }
    return true;
  };
  return attempt(() => withOpenFile(location, 'r', compare)) ?? false;
}

/** Follows every link in a path, as far as the path exists. */
export function realLocation(location: string): string {
  const real = attempt(() => realpathSync.native(location));
  if (real !== undefined || dirname(location) === location) return real ?? location;
  return join(realLocation(dirname(location)), basename(location));
}

/**
 * The path from a folder, with `/`. For a location on another drive it is absolute, so give it to `resolve`, not
 * `join`.
 */
export const relativePath = (from: string, to: string): string =>
  relative(asGitNames(from), asGitNames(to)).replaceAll(sep, '/');

/** The path from a folder, or undefined for a location outside it. */
export function pathWithin(folder: string, location: string): string | undefined {
  const path = relativePath(folder, location);
  return path === '..' || path.startsWith('../') || isAbsolute(path) ? undefined : path;
}

/** A folder and those that hold it, innermost first. */
export function foldersUp(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersUp(dirname(folder))];
}

export function writeAll(fd: number, bytes: Buffer): void {
  for (let at = 0; at < bytes.length; ) at += writeSync(fd, bytes, at, Math.min(MAX_WRITE_BYTES, bytes.length - at));
}

/** Copies a file's content. Node's copyFile also sets the mode, and fails on file systems that have none. */
export function copyInto(fd: number, from: string): void {
  withOpenFile(from, 'r', (source) => {
    for (let at = 0, size = fstatSync(source).size; at < size; at += CHUNK_BYTES)
      writeAll(fd, readRange(source, at, Math.min(CHUNK_BYTES, size - at)));
  });
}

/** For chmod, fsync and the like, which FAT, SMB and some container mounts refuse. A real failure is still thrown. */
export function whereSupported(work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!UNSUPPORTED.includes(codeOf(error) ?? '')) throw error;
  }
}

export const renamePatiently = (from: string, to: string): void => patiently(() => renameSync(from, to));

/** Removes a file if it can. */
export const remove = (location: string): void => void attempt(() => patiently(() => unlinkSync(location)));

/** Removes a temporary folder if it can. */
export const removeFolder = (location: string): void =>
  void attempt(() => patiently(() => rmSync(location, { recursive: true, force: true })));

/** A text that changes whenever the file is written or replaced. */
export function signatureOf(location: string): string {
  const { ino, size, mtimeNs } = statSync(location, { bigint: true });
  return [ino, size, mtimeNs].join();
}
