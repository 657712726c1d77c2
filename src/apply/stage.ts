// Staging, as one atomic step. git works on a private link to the index, which then takes the index's place under
// git's own lock. So that lock is held only for the renames, and one that a kill leaves behind can be recognised as
// ours.

import { existsSync, fchmodSync, futimesSync, linkSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ignoreFault } from '../core/basics/errors.ts';
import { PlacedError } from '../core/basics/position.ts';
import { type IndexEntry, readEntries, stageFromDisk } from '../git/index-entries.ts';
import { MAX_PEEKS, peekEntry } from '../git/index-peek.ts';
import type { Repository } from '../git/repository.ts';
import type { IndexRewrite } from '../snapshots/store.ts';
import { type State, temporaryIn } from '../state/folder.ts';
import {
  codeOf,
  copyInto,
  fileError,
  holdsBytes,
  onFile,
  relativePath,
  remove,
  renamePatiently,
  signatureOf,
  statOf,
  whereSupported,
  withOpenFile,
} from '../system/files.ts';
import { type Staging, stageBlobs } from './blobs.ts';
import { Interrupted } from './interrupted.ts';

function lockedError({ root }: State, indexFile: string): Interrupted {
  const lock = relativePath(root, `${indexFile}.lock`);
  return new Interrupted(
    `${lock}: another git process holds the index. Wait for it, or remove this file if none is running`,
  );
}

/** Copies an index with its time stamp, by which git decides which of the entries it may trust. */
function copyWithTimes(from: string, to: string): void {
  const { atime, mtime, mode } = statSync(from);
  withOpenFile(to, 'wx', (fd) => {
    try {
      copyInto(fd, from);
      whereSupported(() => fchmodSync(fd, mode));
      whereSupported(() => futimesSync(fd, atime, mtime));
    } catch (error) {
      remove(to);
      throw error;
    }
  });
}

/** Fails if `to` exists. */
function linkOrCopy(from: string, to: string): void {
  try {
    linkSync(from, to);
  } catch (error) {
    if (codeOf(error) === 'EEXIST') throw error;
    copyWithTimes(from, to);
  }
}

/** Whether staging the file whole would stage exactly the new content. That is quicker, and keeps git's stat cache. */
function equalsDisk({ root }: Repository, { path, after, filtered, entry }: Staging): boolean {
  const location = join(root, path);
  const mode = (statOf(location)?.mode ?? 0) & 0o100 ? '100755' : '100644';
  const isPlain = !filtered && !entry.skipWorktree && !entry.assumeUnchanged && entry.mode === mode;
  return isPlain && !after.includes('\r') && holdsBytes(location, after);
}

/** The steps that replace one index: prepare a private copy, take git's lock, and publish the copy. */
export class IndexUpdate {
  readonly #state: State;
  readonly #rewrite: IndexRewrite;
  /** The repository, seen through the private index. */
  readonly #private: Repository;
  readonly #signature: string;
  #holdsLock = false;

  constructor(state: State, repository: Repository, rewrite: IndexRewrite) {
    if (existsSync(`${rewrite.indexFile}.lock`)) throw lockedError(state, rewrite.indexFile);
    this.#state = state;
    this.#rewrite = rewrite;
    this.#private = { ...repository, indexFile: temporaryIn(state, 'index') };
    this.#signature = onFile(rewrite.indexFile, () => signatureOf(rewrite.indexFile));
    onFile(state.folder, () => linkOrCopy(rewrite.indexFile, this.#private.indexFile));
  }

  get indexFile(): string {
    return this.#rewrite.indexFile;
  }

  async #readEntries(): Promise<Map<string, IndexEntry>> {
    const { entries } = this.#rewrite;
    const index = entries.length <= MAX_PEEKS ? readFileSync(this.#private.indexFile) : Buffer.alloc(0);
    const peeked = entries.flatMap(({ path, blobId }) => peekEntry(index, path, blobId) ?? []);
    if (peeked.length === entries.length) return new Map(peeked.map((entry) => [entry.path, entry]));
    return readEntries(
      this.#private,
      entries.map(({ path }) => path),
    );
  }

  async prepare(): Promise<void> {
    const entries = await this.#readEntries();
    const stagings = this.#rewrite.entries.map((rewrite): Staging => {
      const entry = entries.get(rewrite.path);
      if (entry?.id !== rewrite.blobId)
        throw new Interrupted(`${rewrite.path}: the staged file changed while numbump was running. Try again`);
      if (!entry.mode.startsWith('100'))
        throw new PlacedError(rewrite.path, 'this is a broken link. Name the real file');
      return { ...rewrite, entry };
    });
    const whole = stagings.filter((staging) => equalsDisk(this.#private, staging));
    const staged =
      whole.length > 0 &&
      (await stageFromDisk(
        this.#private,
        whole.map(({ path }) => path),
      ).then(() => true, ignoreFault));
    // A save may have landed meanwhile, and that must not stay staged.
    const settled = new Set(staged ? whole.filter((staging) => equalsDisk(this.#private, staging)) : []);
    const rest = stagings.filter((staging) => !settled.has(staging));
    if (rest.length) await stageBlobs(this.#state, this.#private, rest);
  }

  lock(): void {
    const { indexFile } = this.#rewrite;
    try {
      linkOrCopy(this.#private.indexFile, `${indexFile}.lock`);
    } catch (error) {
      throw codeOf(error) === 'EEXIST' ? lockedError(this.#state, indexFile) : fileError(error, `${indexFile}.lock`);
    }
    this.#holdsLock = true;
    if (signatureOf(indexFile) !== this.#signature)
      throw new Interrupted('the index changed while numbump was running. Try again');
  }

  publish(): void {
    onFile(this.indexFile, () => renamePatiently(`${this.indexFile}.lock`, this.indexFile));
    this.#holdsLock = false;
  }

  discard(): void {
    if (this.#holdsLock) remove(`${this.indexFile}.lock`);
    remove(this.#private.indexFile);
  }
}
