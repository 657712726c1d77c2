// Tells git's writes to the work tree from the user's. git replaces files between taking index.lock and renaming it
// to index, and the system reports those events in the order in which they happened.
import { type FSWatcher, lstatSync, watch } from 'node:fs';
import { join } from 'node:path';
import { ancestorsOf } from '../core/glob.ts';
import type { Repository } from '../git/repository.ts';
import { attempt } from '../system/files.ts';

const REMEMBER_MS = 30_000;
const MAX_UNCLAIMED = 200_000;

export class GitActivity {
  /** When git last replaced the index. */
  indexWrittenAt = 0;
  readonly watcher: FSWatcher;
  readonly #root: string;
  /** The paths that were made or removed since the last lock event, and in the stretch before it. */
  #current = new Set<string>();
  #previous = new Set<string>();
  readonly #lastWriter = new Map<string, { isGit: boolean; at: number }>();

  constructor({ root, gitDir }: Repository, onActivity: () => void) {
    this.#root = root;
    this.watcher = watch(gitDir, (event, name) => {
      if (event === 'rename' && name) this.#onGitEvent(name);
      onActivity();
    });
  }

  #onGitEvent(name: string): void {
    if (/^index.*\.lock$/.test(name)) [this.#previous, this.#current] = [this.#current, new Set()];
    // `git stash` restores untracked files with no lock, while a temporary index exists.
    else if (name === 'index' || name.startsWith('index.stash.')) {
      this.indexWrittenAt = Date.now();
      for (const path of [...this.#previous, ...this.#current])
        this.#lastWriter.set(path, { isGit: true, at: this.indexWrittenAt });
      [this.#previous, this.#current] = [new Set(), new Set()];
    }
  }

  /** Call for each raw event in the work tree. git never writes in place, so only a `rename` can be its doing. */
  note(event: string, path: string): void {
    this.#lastWriter.set(path, { isGit: false, at: Date.now() });
    if (this.#current.size > MAX_UNCLAIMED) this.#current.clear();
    if (event === 'rename') this.#current.add(path);
  }

  wroteLast(path: string): boolean {
    const own = this.#lastWriter.get(path);
    if (own?.isGit) return true;
    // A new folder is watched only a moment after it is made, so its first files have no events of their own.
    const folder = ancestorsOf(path)
      .map((ancestor) => this.#lastWriter.get(ancestor))
      .find((writer) => writer?.isGit);
    if (!folder || (own && own.at >= folder.at)) return false;
    return (attempt(() => lstatSync(join(this.#root, path)).ctimeMs) ?? 0) <= folder.at;
  }

  forgetOld(): void {
    for (const [path, { at }] of this.#lastWriter) if (Date.now() - at > REMEMBER_MS) this.#lastWriter.delete(path);
  }
}
