// Reads the files of a series of commits, both as git made them and as corrected, with few calls to git.
import type { Config } from '../config/load.ts';
import type { Rewrite } from '../core/bump/rewrite.ts';
import { isWithin } from '../core/paths/glob.ts';
import { type FileChange, readText, type Snapshot } from '../core/paths/snapshot.ts';
import type { Subject } from '../core/plan/types.ts';
import { decode, type TextFile } from '../core/text/encoding.ts';
import { changesOfEach, committedChanges } from '../git/changes.ts';
import { type Commit, readCommits } from '../git/objects.ts';
import { gitRecords, pathspec } from '../git/run.ts';
import { batched } from '../snapshots/batch.ts';
import { type SnapshotStore, storeFor } from '../snapshots/store.ts';
import { gitTree } from '../snapshots/tree.ts';

/** The files of this many commits are read in one call, and then forgotten. */
const COMMITS_AT_ONCE = 25;

export class CommitFiles {
  readonly #config: Config;
  readonly #changes = new Map<string, Promise<FileChange[]> | FileChange[]>();
  readonly #corrected = new Map<string, Rewrite[]>();
  readonly #trees = new Map<string, string>();
  /** The small files that have been asked for. The next commits will be asked for the same. */
  readonly #wanted = new Set<string>();
  #store: SnapshotStore;
  #readAhead = 0;

  constructor(config: Config) {
    this.#config = config;
    this.#store = storeFor(config);
  }

  made(id: string): Snapshot {
    const read: Snapshot['read'] = async (path) => {
      const file = await this.#store.commit(id).read(path);
      if (typeof file === 'object' && file.bytes.length < 1 << 16 && this.#wanted.size < 20) this.#wanted.add(path);
      return file;
    };
    return { kind: 'commit', read };
  }

  corrected(id: string): Snapshot {
    const files = new Map<string, TextFile>(
      this.#corrected.get(id)?.map(({ path, after }) => [path, decode(path, after)]),
    );
    return { kind: 'commit', read: async (path) => files.get(path) ?? this.made(id).read(path) };
  }

  /** A commit as the planner takes it. A missing file is no error: the commit may be older than that file. */
  subject(id: string): Subject {
    const { repository } = this.#config;
    const list = batched(async (folders) => {
      const paths = await gitRecords(repository, ['ls-tree', '-r', '-z', '--name-only', id, ...pathspec(folders)]);
      return (folder) => paths.filter((path) => isWithin(folder, path));
    });
    return { ...this.made(id), ...gitTree(repository, false), list, isUntracked: async () => true };
  }

  correct(id: string, rewrites: Rewrite[]): void {
    this.#corrected.set(id, rewrites);
  }

  /** Whether a commit, as corrected, changes nothing against a parent, as corrected. */
  async isEmpty(parent: string, id: string): Promise<boolean> {
    const corrected = new Set([...this.correctedPaths(parent), ...this.correctedPaths(id)]);
    const changes = await this.changes(parent, id);
    if (changes.some(({ path, kind }) => kind !== 'modified' || !corrected.has(path))) return false;
    const isSame = async (path: string): Promise<boolean> => {
      const [before, after] = await Promise.all([parent, id].map((one) => readText(this.corrected(one), path)));
      return Boolean(before && after?.bytes.equals(before.bytes));
    };
    return (await Promise.all([...corrected].map(isSame))).every(Boolean);
  }

  correctedPaths(id: string): string[] {
    return this.#corrected.get(id)?.map(({ path }) => path) ?? [];
  }

  /** Starts reading the next commits' files. `coming` has each commit that is left, together with its originals. */
  readAhead(coming: Commit[][]): void {
    const position = this.#readAhead++;
    if (position % COMMITS_AT_ONCE !== 1) return;
    this.#store = storeFor(this.#config);
    const commits = coming.slice(0, COMMITS_AT_ONCE).flat();
    for (const { id, tree } of commits) this.#trees.set(id, tree);
    // An error is ignored here, because the read that needs the file meets it again.
    for (const id of commits.flatMap((commit) => [commit.id, ...commit.parents]))
      for (const path of this.#wanted)
        this.#store
          .commit(id)
          .read(path)
          .catch(() => undefined);
  }

  /** Reads what each commit changes against each of its parents, so that `changes` need not call git. */
  async readChanges(commits: Pick<Commit, 'id' | 'parents'>[]): Promise<void> {
    const pairs = commits.flatMap(({ id, parents }) => parents.map((parent) => ({ id, parent })));
    const lists = pairs.length ? await changesOfEach(this.#config.repository, pairs) : [];
    for (const [at, { id, parent }] of pairs.entries()) this.#changes.set(`${id} ${parent}`, lists[at]);
  }

  async changes(parent: string, id: string): Promise<FileChange[]> {
    const key = `${id} ${parent}`;
    const changes = this.#changes.get(key) ?? committedChanges(this.#config.repository, parent, id);
    this.#changes.set(key, changes);
    return changes;
  }

  async treeOf(id: string): Promise<string> {
    return this.#trees.get(id) ?? (await readCommits(this.#config.repository, [id]))[0].tree;
  }
}
