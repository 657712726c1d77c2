// An editor that opened a file just before numbump replaced it goes on writing to the old one, which has no name any
// more. So each replaced file is held open for a while, and whatever still arrives there is put back in its place.

import { closeSync, type FSWatcher, fstatSync, openSync, watch, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { replaceFiles } from '../apply/replace.ts';
import type { FileRewrite } from '../apply/writes.ts';
import type { State } from '../state/folder.ts';
import { withLock } from '../state/lock.ts';
import { digestOf } from '../system/digest.ts';
import { attempt, readAll, readWhole, statOf } from '../system/files.ts';

interface Held {
  path: string;
  location: string;
  fd: number;
  /** A digest of its content when it was last read. */
  seen: string;
  watcher?: FSWatcher;
  expiry: NodeJS.Timeout;
}

const HOLD_MS = 60_000;
const MAX_HELD = 128;

export class Rescue {
  readonly #state: State;
  readonly #onWrite: () => void;
  readonly #held = new Set<Held>();
  /** For each held location, a digest of what numbump last put there. */
  readonly #ours = new Map<string, string>();

  /** `onWrite` is called after a late write. The owner must then call `putBack`. */
  constructor(state: State, onWrite: () => void) {
    this.#state = state;
    this.#onWrite = onWrite;
  }

  /** Call just before the files are replaced. */
  hold(files: FileRewrite[]): void {
    // Windows refuses to replace a file that is open, which is protection enough.
    for (const { path, location, before, after } of process.platform === 'win32' ? [] : files.slice(0, MAX_HELD)) {
      const fd = attempt(() => openSync(location, 'r'));
      if (fd === undefined) continue;
      const watcher = attempt(() =>
        watch(location, () => this.#wasWrittenLate(held) && this.#onWrite()).on('error', () => undefined),
      );
      const held: Held = {
        path,
        location,
        fd,
        watcher,
        seen: digestOf(before),
        expiry: setTimeout(() => this.#drop(held), HOLD_MS),
      };
      this.#held.add(held);
      this.#ours.set(location, digestOf(after));
    }
    for (const held of [...this.#held].slice(0, -MAX_HELD)) this.#drop(held);
  }

  #wasWrittenLate({ fd, location, seen }: Held): boolean {
    return fstatSync(fd).ino !== statOf(location)?.ino && digestOf(readAll(fd)) !== seen;
  }

  #drop(held: Held): void {
    this.#held.delete(held);
    clearTimeout(held.expiry);
    held.watcher?.close();
    closeSync(held.fd);
    if (![...this.#held].some(({ location }) => location === held.location)) this.#ours.delete(held.location);
  }

  /** Returns a message for each save that could not go back, because the file has been written again since. */
  async putBack(): Promise<string[]> {
    const messages: string[] = [];
    for (const held of [...this.#held].filter((candidate) => this.#wasWrittenLate(candidate))) {
      const { path, location } = held;
      const late = readAll(held.fd);
      held.seen = digestOf(late);
      const before = readWhole(location);
      if (before && digestOf(before) === this.#ours.get(location)) {
        await withLock(this.#state, async () => replaceFiles(this.#state, [{ path, location, before, after: late }]));
        this.#ours.set(location, held.seen);
      } else {
        // The digest keeps a second rescue of this name from replacing the first.
        const copy = join(this.#state.folder, `rescued-${held.seen.slice(0, 8)}-${basename(location).slice(-100)}`);
        writeFileSync(copy, late, { mode: 0o600 });
        messages.push(`${path}: two programs wrote this file at once. A copy of the overwritten text is in ${copy}`);
      }
    }
    return messages;
  }

  close(): void {
    for (const held of this.#held) this.#drop(held);
  }
}
