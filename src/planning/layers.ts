// The planner's layers, read from disk and from git. Each file is read once, and git is asked for many at a time.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { checkSize, MAX_FILE_BYTES } from '../core/limits.ts';
import type { Layer } from '../core/plan/model.ts';
import { type TextFile, tryDecode } from '../core/text/encoding.ts';
import { type Blob, filteredPaths, readBlobs, smudge } from '../git/blobs.ts';
import { readEntries } from '../git/index-entries.ts';
import type { Repository } from '../git/repository.ts';
import { readBytes, statOf } from '../system/files.ts';
import { batched } from './batch.ts';
import type { Stored } from './plan.ts';

type Content = TextFile | 'binary' | undefined;

const INDEX = ':0';
const toContent = (path: string, bytes: Buffer | undefined): Content => bytes && (tryDecode(path, bytes) ?? 'binary');
const sameButForLineEnds = (a: Buffer, b: Buffer): boolean =>
  a.equals(b) || a.toString('latin1').replaceAll('\r\n', '\n') === b.toString('latin1').replaceAll('\r\n', '\n');

export interface IndexLayer extends Layer {
  indexFile: string;
  /** For a file that has been read. */
  stored(path: string): Stored;
}

export class Layers {
  readonly workTree: Layer;
  /** Files that a sparse checkout leaves out. The index stands in for them. */
  readonly sparse = new Set<string>();
  readonly #repository: Repository;
  readonly #limit: number;
  readonly #disk = new Map<string, Buffer | undefined>();
  readonly #commits = new Map<string, Layer>();
  readonly #readers = new Map<string, (name: string) => Promise<(Stored & { content: Content }) | undefined>>();

  constructor(repository: Repository, limit: number = MAX_FILE_BYTES) {
    this.#repository = repository;
    this.#limit = limit;
    this.workTree = { kind: 'work tree', read: batched((paths) => this.#loadWorkTree(paths)) };
  }

  commit(id: string): Layer {
    const read = async (path: string): Promise<Content> =>
      (await this.#reader(this.#repository.indexFile)(`${id}:${path}`))?.content;
    const layer = this.#commits.get(id) ?? { kind: 'commit', read };
    this.#commits.set(id, layer);
    return layer;
  }

  index(indexFile: string = this.#repository.indexFile): IndexLayer {
    const known = new Map<string, Stored>();
    const read = async (path: string): Promise<Content> => {
      const found = await this.#reader(indexFile)(`${INDEX}:${path}`);
      if (found) known.set(path, { blobId: found.blobId, filtered: found.filtered });
      return found?.content;
    };
    return { kind: 'index', indexFile, read, stored: (path) => known.get(path) as Stored };
  }

  #onDisk(path: string): Buffer | undefined {
    const location = join(this.#repository.root, path);
    if (!this.#disk.has(path))
      this.#disk.set(path, statOf(location)?.isFile() ? readBytes(location, path, this.#limit, true) : undefined);
    return this.#disk.get(path);
  }

  async #loadWorkTree(paths: string[]): Promise<(path: string) => Content | Promise<Content>> {
    const { root, gitDir } = this.#repository;
    const absent = existsSync(join(gitDir, 'info', 'sparse-checkout'))
      ? paths.filter((path) => !existsSync(join(root, path)))
      : [];
    const entries = absent.length ? await readEntries(this.#repository, absent) : undefined;
    for (const path of absent) if (entries?.get(path)?.skipWorktree) this.sparse.add(path);
    const standIn = async (path: string): Promise<Content> => {
      const staged = await this.index().read(path);
      return typeof staged === 'object' ? { ...staged } : staged;
    };
    return (path) => (this.sparse.has(path) ? standIn(path) : toContent(path, this.#onDisk(path)));
  }

  #reader(indexFile: string): (name: string) => Promise<(Stored & { content: Content }) | undefined> {
    const reader =
      this.#readers.get(indexFile) ?? batched((names) => this.#loadBlobs({ ...this.#repository, indexFile }, names));
    this.#readers.set(indexFile, reader);
    return reader;
  }

  /** A name is `COMMIT:path` or `:0:path`. */
  async #loadBlobs(
    repository: Repository,
    asked: string[],
  ): Promise<(name: string) => Promise<(Stored & { content: Content }) | undefined>> {
    const pathOf = (name: string): string => name.slice(name.indexOf(':', 1) + 1);
    const names = [...new Set(asked.flatMap((name) => [name, `${INDEX}:${pathOf(name)}`]))];
    const fitsOnDisk = (path: string): boolean =>
      (statOf(join(repository.root, path))?.size ?? Infinity) <= this.#limit;
    // The file on disk vouches for a blob's size. Without one git is asked, before it pours out a huge blob.
    const doubtful = names.filter((name) => !fitsOnDisk(pathOf(name)));
    const blobs = new Map<string, Blob | undefined>(
      (await readBlobs(repository, doubtful, true)).map((blob, i) => [doubtful[i], blob]),
    );
    const wanted = names.filter((name) => !blobs.has(name) || (blobs.get(name)?.size ?? Infinity) <= this.#limit);
    for (const [i, blob] of (await readBlobs(repository, wanted)).entries()) blobs.set(wanted[i], blob);

    // Where the index and the disk agree, no filter is at work, and git need not be asked.
    const mayBeFiltered = (path: string): boolean => {
      const [staged, disk] = [blobs.get(`${INDEX}:${path}`), fitsOnDisk(path) && this.#onDisk(path)];
      return !staged || !disk || !sameButForLineEnds(staged.bytes, disk);
    };
    const found = new Set(asked.filter((name) => blobs.get(name)).map(pathOf));
    const filteredSet = await filteredPaths(repository, [...found].filter(mayBeFiltered));
    return async (name) => {
      const [path, blob] = [pathOf(name), blobs.get(name)];
      if (!blob) return undefined;
      const filtered = filteredSet.has(path);
      const isHuge = blob.size > this.#limit || (filtered && statOf(join(repository.root, path)) && !fitsOnDisk(path));
      if (isHuge && toContent(path, this.#onDisk(path)) === 'binary')
        return { blobId: blob.id, filtered, content: 'binary' };
      checkSize(path, blob.size, this.#limit);
      return {
        blobId: blob.id,
        filtered,
        content: toContent(path, filtered ? await smudge(repository, blob.id, path) : blob.bytes),
      };
    };
  }
}
