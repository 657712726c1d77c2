// Remembers what files held, to tell a save that changes something from `touch`, `chmod` and numbump's own writes.
// Only files that differ from the last commit need a record: for the others, git knows.

import { join } from 'node:path';
import type { Config } from '../config/load.ts';
import { ignoreFault } from '../core/basics/errors.ts';
import { MAX_FILE_BYTES } from '../core/basics/limits.ts';
import { withKnownCopies } from '../core/copies/owned.ts';
import { type FileChange, NO_FILES, readText } from '../core/paths/snapshot.ts';
import { Owners, withoutOwnedValues } from '../core/rules/owners.ts';
import { tryDecode } from '../core/text/encoding.ts';
import { SnapshotStore } from '../snapshots/store.ts';
import { currentTime } from '../system/clock.ts';
import { digestOf } from '../system/digest.ts';
import { readBytes, statOf } from '../system/files.ts';

interface Fingerprint {
  /** A digest of the content. */
  whole: string;
  /** A digest of the content without the values that rules own. */
  rest: string;
}

/**
 * `numbers` means that only the rules' own values differ. That triggers no bump, but their copies may need updating.
 */
type Difference = 'none' | 'numbers' | 'content';

/** The commit that HEAD was at when the watcher started, and the one that it is at now. */
interface Heads {
  first?: string;
  last?: string;
}

const GONE: Fingerprint = { whole: 'gone', rest: 'gone' };

export type Records = Map<string, Fingerprint>;

/** Compares files with their records, for one burst of saves. */
export class Contents {
  readonly #config: Config;
  readonly #heads: Heads;
  readonly #known: Records;
  readonly #owners: Owners;
  readonly #snapshots: SnapshotStore;

  constructor(config: Config, known: Records, heads: Heads = {}) {
    this.#config = config;
    this.#heads = heads;
    this.#known = known;
    this.#owners = new Owners(config.rules, new SnapshotStore(config.repository).working());
    this.#snapshots = new SnapshotStore(config.repository);
  }

  async #fingerprintOf(path: string, bytes: Buffer): Promise<Fingerprint> {
    const whole = digestOf(bytes);
    const owners = await this.#owners.of(path);
    const file = owners.length ? tryDecode(path, bytes) : undefined;
    if (!file) return { whole, rest: whole };
    // A store of its own, because a bump may have been written since this burst began.
    const subject = new SnapshotStore(this.#config.repository).working();
    const committed = this.#heads.last ? this.#snapshots.commit(this.#heads.last) : NO_FILES;
    const known = await withKnownCopies(owners, file, committed, { subject, now: currentTime() });
    return { whole, rest: digestOf(withoutOwnedValues(file, known).replaceAll('\r\n', '\n')) };
  }

  async #read(path: string): Promise<Fingerprint> {
    const location = join(this.#config.repository.root, path);
    const stats = statOf(location);
    if (!stats) return GONE;
    const stamp = `${stats.size} ${stats.mtimeMs}`;
    const read = async (): Promise<Fingerprint> => this.#fingerprintOf(path, readBytes(location, path, MAX_FILE_BYTES));
    return (await read().catch(ignoreFault)) ?? { whole: stamp, rest: stamp };
  }

  async isUnchanged(path: string): Promise<boolean> {
    const known = this.#known.get(path);
    return known !== undefined && known.whole === (await this.#read(path)).whole;
  }

  async remember(path: string, bytes?: Buffer): Promise<void> {
    this.#known.set(path, await (bytes ? this.#fingerprintOf(path, bytes) : this.#read(path)));
  }

  /** Compares a file with its record, and brings that up to date. `change` is how it differs from the last commit. */
  async update(path: string, change: FileChange | undefined): Promise<Difference> {
    const known = this.#known.get(path);
    if (!known && !change) return 'none';
    const now = await this.#read(path);
    if (change) this.#known.set(path, now);
    else this.#known.delete(path);
    // A file that git never had has come and gone, as an editor's temporary ones do.
    if (!change && now === GONE) return 'none';
    const before = known ?? (change && (await this.#atStart(change, now)));
    return before?.whole === now.whole ? 'none' : before?.rest === now.rest ? 'numbers' : 'content';
  }

  /**
   * What a file without a record held before this write. It was unchanged when the watcher started, so a commit has it.
   */
  async #atStart(change: FileChange, now: Fingerprint): Promise<Fingerprint | undefined> {
    const { first, last } = this.#heads;
    const [start, latest] = await Promise.all([
      first === last ? undefined : this.#committed(first, change.path),
      this.#isWorthReading(change).then((is) => (is ? this.#committed(last, change.path) : undefined)),
    ]);
    // After `git reset`, a file differs from the last commit although nobody has written it.
    return start?.whole === now.whole ? start : latest;
  }

  async #isWorthReading({ path, kind }: FileChange): Promise<boolean> {
    return kind === 'mode' || (kind === 'modified' && (await this.#owners.of(path)).length > 0);
  }

  async #committed(commit: string | undefined, path: string): Promise<Fingerprint | undefined> {
    const file = commit && (await readText(this.#snapshots.commit(commit), path).catch(ignoreFault));
    return file ? this.#fingerprintOf(path, file.bytes) : undefined;
  }
}
