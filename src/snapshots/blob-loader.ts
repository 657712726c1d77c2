// Fetches files from commits and from one index, many at a time and with as few calls to git as will do.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkSize, MIB } from '../core/basics/limits.ts';
import { detectEncoding } from '../core/text/encoding.ts';
import { type Blob, filteredPaths, readBlobs, smudge } from '../git/blobs.ts';
import { blobIdOf, MAX_PEEKS, peekEntry } from '../git/index-peek.ts';
import type { Repository } from '../git/repository.ts';
import type { StagedDiff } from '../git/staged.ts';
import { attempt, statOf } from '../system/files.ts';

/** How git holds a file's content. */
export interface Stored {
  blobId: string;
  /** The content passes through a clean/smudge filter. */
  filtered: boolean;
}

interface Loaded {
  path: string;
  stored: Stored;
  /**
   * The content as the work tree would have it, after any filter. Undefined for a binary file that is too large to
   * fetch.
   */
  bytes?: Buffer;
}

/** What a caller knows already, which may spare a call to git. */
export interface KnownBlobs {
  staged?: StagedDiff;
  /** Blobs of commits, kept from one plan to the next. */
  remembered?: Map<string, Blob>;
}

interface BlobSource extends KnownBlobs {
  repository: Repository;
  limit: number;
  onDisk(path: string): Buffer | undefined;
  /** The blobs read so far. A file's staged blob is read along with a commit's, since it is often wanted next. */
  fetched: Map<string, Blob | undefined>;
}

/** A blob is named `COMMIT:path`, or `:0:path` in the index. */
export const INDEX = ':0';
const pathOf = (name: string): string => name.slice(name.indexOf(':', 1) + 1);

const sameButForLineEnds = (a: Buffer, b: Buffer): boolean =>
  a.equals(b) || a.toString('latin1').replaceAll('\r\n', '\n') === b.toString('latin1').replaceAll('\r\n', '\n');

const sizeOnDisk = ({ repository }: BlobSource, path: string): number | undefined =>
  statOf(join(repository.root, path))?.size;
const fitsOnDisk = (source: BlobSource, path: string): boolean =>
  (sizeOnDisk(source, path) ?? Infinity) <= source.limit;

/**
 * Returns the blobs if all of them can be read without git. A file on disk is the staged blob if its id is in the
 * index, and also the last commit's blob if nothing is staged for it. That covers most commits, which leave the file
 * alone.
 */
async function findWithoutGit(source: BlobSource, names: string[]): Promise<Blob[] | undefined> {
  const { repository, staged, remembered } = source;
  if (names.length > MAX_PEEKS) return undefined;
  const changed = new Set((await staged?.changes)?.map(({ path }) => path));
  const equalsIndex = (name: string): boolean =>
    name.startsWith(INDEX) || (name === `${staged?.commit}:${pathOf(name)}` && !changed.has(pathOf(name)));
  const index =
    names.every((name) => equalsIndex(name) || remembered?.has(name)) &&
    attempt(() => readFileSync(repository.indexFile));
  if (!index || staged?.isCurrent() === false) return undefined;
  const fromDisk = (path: string): Blob | undefined => {
    const bytes = fitsOnDisk(source, path) && source.onDisk(path);
    const entry = bytes && peekEntry(index, path, blobIdOf(bytes));
    return bytes && entry ? { id: entry.id, size: bytes.length, bytes } : undefined;
  };
  const blobs = names.map((name) => remembered?.get(name) ?? fromDisk(pathOf(name)));
  return blobs.every((blob) => blob !== undefined) ? blobs : undefined;
}

/** Keeps the blobs of commits for the next plan. They never change. */
function remember({ remembered }: BlobSource, blobs: Map<string, Blob | undefined>): void {
  if (remembered && remembered.size > MAX_PEEKS) remembered.clear();
  for (const [name, blob] of blobs.size > MAX_PEEKS ? [] : blobs) {
    if (blob && blob.size <= MIB && !name.startsWith(INDEX)) remembered?.set(name, blob);
  }
}

async function fetchBlobs(source: BlobSource, names: string[]): Promise<(Blob | undefined)[]> {
  const { repository, limit } = source;
  // A small file on disk suggests a small blob. For the others git is asked for the size first, to avoid reading a huge
  // one.
  const unknownSize = names.filter((name) => !fitsOnDisk(source, pathOf(name)));
  const blobs = new Map((await readBlobs(repository, unknownSize, true)).map((blob, i) => [unknownSize[i], blob]));
  const wanted = names.filter((name) => !blobs.has(name) || (blobs.get(name)?.size ?? Infinity) <= limit);
  for (const [i, blob] of (await readBlobs(repository, wanted)).entries()) blobs.set(wanted[i], blob);
  return names.map((name) => blobs.get(name));
}

export async function loadBlobs(
  source: BlobSource,
  asked: string[],
): Promise<(name: string) => Promise<Loaded | undefined>> {
  const { repository, limit, onDisk, fetched } = source;
  const names = [...new Set(asked.flatMap((name) => [name, `${INDEX}:${pathOf(name)}`]))];
  const missing = names.filter((name) => !fetched.has(name));
  const found = missing.length ? ((await findWithoutGit(source, missing)) ?? (await fetchBlobs(source, missing))) : [];
  for (const [index, name] of missing.entries()) fetched.set(name, found[index]);
  const blobs = new Map(names.map((name) => [name, fetched.get(name)]));
  remember(source, blobs);

  // Where the index and the disk agree, no filter is at work, and git need not be asked.
  const mayBeFiltered = (path: string): boolean => {
    const [staged, disk] = [blobs.get(`${INDEX}:${path}`), fitsOnDisk(source, path) && onDisk(path)];
    return !staged || !disk || !sameButForLineEnds(staged.bytes, disk);
  };
  const paths = new Set(asked.filter((name) => blobs.get(name)).map(pathOf));
  const filteredSet = await filteredPaths(repository, [...paths].filter(mayBeFiltered));
  return async (name) => {
    const [path, blob] = [pathOf(name), blobs.get(name)];
    if (!blob) return undefined;
    const stored = { blobId: blob.id, filtered: filteredSet.has(path) };
    const head = Math.max(blob.size, sizeOnDisk(source, path) ?? 0) > limit ? onDisk(path) : undefined;
    if (head && !detectEncoding(head)) return { path, stored };
    checkSize(path, blob.size, limit);
    return { path, stored, bytes: stored.filtered ? await smudge(repository, blob.id, path) : blob.bytes };
  };
}
