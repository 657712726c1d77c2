// The planner's snapshots, read from disk and from git. Each file is read once.
import { join } from 'node:path';
import type { Config } from '../config/load.ts';
import { MAX_FILE_BYTES, MAX_PAIRED_BYTES } from '../core/basics/limits.ts';
import type { Rewrite } from '../core/bump/rewrite.ts';
import type { FileChange, Snapshot } from '../core/paths/snapshot.ts';
import type { Subject } from '../core/plan/types.ts';
import type { TextFile } from '../core/text/encoding.ts';
import { stagedFilesWith } from '../git/grep.ts';
import { indexFiles, type Repository } from '../git/repository.ts';
import { isOutsideCheckout } from '../git/sparse.ts';
import { readBytes, statOf } from '../system/files.ts';
import { batched } from './batch.ts';
import { INDEX, type KnownBlobs, loadBlobs, type Stored } from './blob-loader.ts';
import { sharedDecoder } from './decoded.ts';
import { gitTree, ignoreTest } from './tree.ts';

type Content = TextFile | 'binary' | undefined;
type Reader = (name: string) => Promise<{ stored: Stored; content: Content } | undefined>;

export type StagedRewrite = Rewrite & Stored;

export interface IndexRewrite {
  indexFile: string;
  entries: StagedRewrite[];
}

export interface IndexSnapshot extends Snapshot {
  /** Prepares rewritten files for staging. They must have been read through this snapshot. */
  rewrite(rewrites: Rewrite[]): IndexRewrite;
}

export class SnapshotStore {
  readonly workTree: Snapshot;
  /** The files that a sparse checkout leaves out. They are read from the index instead. */
  readonly sparse = new Set<string>();
  readonly repository: Repository;
  readonly #limit: number;
  readonly #known: KnownBlobs;
  readonly #disk = new Map<string, Buffer | undefined>();
  readonly #decode = sharedDecoder();
  readonly #readers = new Map<string, Reader>();

  constructor(repository: Repository, { limit = MAX_FILE_BYTES, ...known }: KnownBlobs & { limit?: number } = {}) {
    this.repository = repository;
    this.#limit = limit;
    this.#known = known;
    this.workTree = { kind: 'work tree', read: batched((paths) => this.#loadWorkTree(paths)) };
  }

  commit(id: string): Snapshot {
    return {
      kind: 'commit',
      read: async (path) => (await this.#reader(this.repository.indexFile)(`${id}:${path}`))?.content,
    };
  }

  index(indexFile: string = this.repository.indexFile): IndexSnapshot {
    const known = new Map<string, Stored>();
    const read = async (path: string): Promise<Content> => {
      const found = await this.#reader(indexFile)(`${INDEX}:${path}`);
      if (found) known.set(path, found.stored);
      return found?.content;
    };
    const rewrite = (rewrites: Rewrite[]): IndexRewrite => ({
      indexFile,
      entries: rewrites.map((entry) => ({ ...entry, ...(known.get(entry.path) as Stored) })),
    });
    return { kind: 'index', read, rewrite };
  }

  /** Every index that the next commit may come from. */
  indexes(): IndexSnapshot[] {
    return indexFiles(this.repository).map((file) => this.index(file));
  }

  working(): Subject {
    return { ...this.workTree, ...gitTree(this.repository, true), isIgnored: ignoreTest(this.repository) };
  }

  staging(index: Snapshot, changes: FileChange[]): Subject {
    // `git add -N` leaves an empty file in the index, which the commit will not hold.
    const isStaged = (path: string): boolean =>
      changes.some((change) => change.path === path && change.kind !== 'deleted');
    const isUntracked = async (path: string): Promise<boolean> =>
      !isStaged(path) && Boolean(await this.workTree.read(path));
    const grep: Subject['grep'] = (words, name) => stagedFilesWith(this.repository, words, name);
    const isIgnored = ignoreTest(this.repository);
    return { ...index, ...gitTree(this.repository, false), grep, later: this.workTree, isUntracked, isIgnored };
  }

  #onDisk(path: string): Buffer | undefined {
    const location = join(this.repository.root, path);
    if (!this.#disk.has(path))
      this.#disk.set(path, statOf(location)?.isFile() ? readBytes(location, path, this.#limit, true) : undefined);
    return this.#disk.get(path);
  }

  async #loadWorkTree(paths: string[]): Promise<(path: string) => Content | Promise<Content>> {
    for (const path of paths)
      if (isOutsideCheckout(this.repository, join(this.repository.root, path))) this.sparse.add(path);
    return (path) =>
      this.sparse.has(path) ? this.index().read(path) : this.#onDisk(path) && this.#decode(path, this.#onDisk(path));
  }

  #reader(indexFile: string): Reader {
    const source = {
      repository: { ...this.repository, indexFile },
      limit: this.#limit,
      fetched: new Map(),
      onDisk: (path: string) => this.#onDisk(path),
      ...(indexFile === this.repository.indexFile && this.#known),
    };
    const load = async (names: string[]): Promise<Reader> => {
      const lookUp = await loadBlobs(source, names);
      return async (name) => {
        const found = await lookUp(name);
        return found && { stored: found.stored, content: this.#decode(found.path, found.bytes) };
      };
    };
    const reader = this.#readers.get(indexFile) ?? batched(load);
    this.#readers.set(indexFile, reader);
    return reader;
  }
}

export const storeFor = ({ repository, rules }: Config, known?: KnownBlobs): SnapshotStore =>
  new SnapshotStore(repository, {
    ...known,
    limit: rules.some(({ finder }) => finder.all) ? MAX_PAIRED_BYTES : undefined,
  });
