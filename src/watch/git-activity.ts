// Tells git's writes to the work tree from the user's. git replaces files between taking index.lock and renaming it
// to index, and Linux reports those events in the order in which they happened. Where git leaves the index as it
// was, or the order is not known, a write is git's only if its content is one that git already has.
import { existsSync, type FSWatcher, lstatSync, watch } from 'node:fs';
import { join } from 'node:path';
import { ancestorsOf } from '../core/paths/glob.ts';
import { withKnownContent } from '../git/known-content.ts';
import type { Repository } from '../git/repository.ts';
import { attempt, statOf } from '../system/files.ts';

const REMEMBER_MS = 30_000;
const MAX_UNCLAIMED = 200_000;

interface Write {
  isGit: boolean;
  /** The write came while git held the lock, but git then left the index unchanged, as `git restore --source` does. */
  isUnsure?: boolean;
  at: number;
}

export class GitActivity {
  /** When git last replaced the index. */
  indexWrittenAt = 0;
  /** Whether changes are found by polling, which does not show their order. */
  isPolling = false;
  readonly watcher: FSWatcher;
  readonly #repository: Repository;
  #isLocked = false;
  /** The paths that were made or removed since the last lock event, and in the stretch before it. */
  #current = new Set<string>();
  #previous = new Set<string>();
  readonly #lastWriter = new Map<string, Write>();

  constructor(repository: Repository, onActivity: () => void) {
    this.#repository = repository;
    this.#lookAtLock();
    this.watcher = watch(repository.gitDir, (event, name) => {
      if (event === 'rename' && name) this.#onGitEvent(name);
      onActivity();
    });
  }

  #lookAtLock(): void {
    this.#isLocked = existsSync(join(this.#repository.gitDir, 'index.lock'));
  }

  /** The system reports the same event when the lock is made and when it is removed. */
  #onLockEvent(): void {
    if (this.#isLocked)
      for (const path of this.#current) this.#lastWriter.set(path, { isGit: false, isUnsure: true, at: Date.now() });
    this.#isLocked = !this.#isLocked;
  }

  #onGitEvent(name: string): void {
    if (name === 'index.lock') this.#onLockEvent();
    // With core.lockfilePid, each lock has a companion that ends in ~pid.lock.
    if (/^index[^~]*\.lock$/.test(name)) [this.#previous, this.#current] = [this.#current, new Set()];
    // `git stash` restores untracked files with no lock, while a temporary index exists.
    else if (name === 'index' || /^index\.stash\.[^~]*$/.test(name)) {
      this.indexWrittenAt = Date.now();
      if (name === 'index') this.#isLocked = false;
      for (const path of [...this.#previous, ...this.#current])
        this.#lastWriter.set(path, { isGit: true, at: this.indexWrittenAt });
      [this.#previous, this.#current] = [new Set(), new Set()];
    }
  }

  /** Call for each raw event in the work tree. git never writes in place, so only a `rename` can come from git. */
  note(event: string, path: string): void {
    this.#lastWriter.set(path, { isGit: false, at: Date.now() });
    if (this.#current.size > MAX_UNCLAIMED) this.#current.clear();
    if (event === 'rename') this.#current.add(path);
  }

  #mayHaveWritten(path: string): boolean {
    const { root, gitDir } = this.#repository;
    const places = [path, ...ancestorsOf(path)];
    if (this.wroteLast(path)) return false;
    // The order of events is not certain on macOS, which merges them, or on Windows, which has a queue for each watch.
    if (process.platform === 'linux' && !this.isPolling)
      return places.some((place) => this.#lastWriter.get(place)?.isUnsure);
    // Removing git's lock changes the time of its folder. Removing a file changes that of the nearest remaining folder.
    const written = places.map((place) => attempt(() => lstatSync(join(root, place)))).find(Boolean);
    return (statOf(gitDir)?.mtimeMs ?? 0) >= (written?.ctimeMs ?? 0);
  }

  /** Call before `wroteLast` is asked about these paths. */
  async resolveUnsureWrites(paths: string[]): Promise<void> {
    if (this.isPolling) this.#lastWriter.clear();
    const unsure = paths.filter((path) => this.#mayHaveWritten(path));
    const files = new Set(
      unsure.filter((path) => attempt(() => lstatSync(join(this.#repository.root, path)).isFile())),
    );
    const known = await withKnownContent(this.#repository, [...files]);
    for (const path of [...known, ...unsure.filter((other) => !files.has(other))])
      this.#lastWriter.set(path, { isGit: true, at: Date.now() });
  }

  /** Whether git, and not the user, was the last to write a file. */
  wroteLast(path: string): boolean {
    const own = this.#lastWriter.get(path);
    if (own?.isGit) return true;
    // A new folder is watched only a moment after it is made, so its first files have no events of their own.
    const folder = ancestorsOf(path)
      .map((ancestor) => this.#lastWriter.get(ancestor))
      .find((writer) => writer?.isGit);
    if (!folder || (own && own.at >= folder.at)) return false;
    return (attempt(() => lstatSync(join(this.#repository.root, path)).ctimeMs) ?? 0) <= folder.at;
  }

  forgetOld(): void {
    this.#lookAtLock();
    for (const [path, { at }] of this.#lastWriter) if (Date.now() - at > REMEMBER_MS) this.#lastWriter.delete(path);
  }
}
