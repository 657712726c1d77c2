// git recognises a commit that was picked upstream by its patch. A bumped number makes the patches differ, since each
// branch counts on its own. This module compares patches as git does, but without numbump's own steps.
import type { Config } from '../config/load.ts';
import { groupBy, remembering } from '../core/basics/remember.ts';
import { withKnownCopies } from '../core/copies/owned.ts';
import { readText } from '../core/paths/snapshot.ts';
import { Owners, withoutOwnedValues } from '../core/rules/owners.ts';
import type { Rule } from '../core/rules/rule.ts';
import { tryLocate } from '../core/search/index.ts';
import { binaryFileError, decode, type TextFile } from '../core/text/encoding.ts';
import { type Commit, readCommits } from '../git/objects.ts';
import { comparablePatches, diffOfTexts } from '../git/patches.ts';
import { currentTime } from '../system/clock.ts';
import { AsCommitted } from './as-committed.ts';
import { CommitFiles } from './commit-files.ts';

/** The files that a commit changes. */
interface Paths {
  /** The changed files that hold values of rules, and exist in the parent too. */
  owned: string[];
  others: string[];
}

interface OwnedFile {
  path: string;
  before: TextFile;
  after: TextFile;
  /** The texts before and after, with the owned values masked. */
  masked: string[];
  valuesIn(file: TextFile): string[];
}

export class PatchComparer {
  readonly #config: Config;
  readonly #files: CommitFiles;
  readonly #asCommitted: AsCommitted;
  readonly #owners: Owners;
  readonly #isOwned = new Map<string, Promise<boolean>>();

  /** `rules` are those that the hook applies. */
  constructor(config: Config, rules: Rule[]) {
    this.#config = config;
    this.#files = new CommitFiles(config);
    this.#asCommitted = new AsCommitted(config, rules, this.#files);
    this.#owners = new Owners(config.rules, this.#files.subject('HEAD'));
  }

  /** Whether a commit changes anything but owned values. */
  async changesContent(commit: Commit): Promise<boolean> {
    return (await this.#pathsOf(commit)).others.length > 0 || (await this.#editedFiles(commit)).length > 0;
  }

  /**
   * The ids of the `own` commits that make the same change as one upstream. `upstream` may narrow its list by paths.
   */
  async findPicked(own: string[], upstream: (paths?: string[]) => Promise<string[]>): Promise<Set<string>> {
    const ownCommits = new Set(await this.#read(own));
    const isOwn = (commit: Commit): boolean => ownCommits.has(commit);
    // Upstream may have thousands of commits. A match must change the same files, so the first of those files is enough
    // to narrow the list.
    const paths = await Promise.all([...ownCommits].map(this.#pathsOf));
    const others = paths.length ? await this.#read(await upstream(paths.map((of) => of.others[0] ?? ''))) : [];
    // Each of these comparisons is more exact than the one before, and slower.
    const keys: ((group: Commit[]) => Promise<string[]>)[] = [
      (group) => this.#each(group, async (commit) => (await this.#pathsOf(commit)).others),
      async (group) => comparablePatches(this.#config.repository, group, (await this.#pathsOf(group[0])).others),
      (group) => this.#each(group, async (commit) => (await this.#editedFiles(commit)).map(({ path }) => path)),
      (group) => this.#each(group, (commit) => this.#maskedPatches(commit)),
      (group) => this.#each(group, (commit) => this.#typedValues(commit)),
    ];
    let groups = others.length ? [[...ownCommits, ...others]] : [];
    for (const keysOf of keys) {
      const alike: Commit[][] = [];
      for (const group of groups) {
        const found = await keysOf(group);
        alike.push(...[...groupBy(group.keys(), (at) => found[at]).values()].map((ats) => ats.map((at) => group[at])));
      }
      groups = alike.filter((group) => group.some(isOwn) && !group.every(isOwn));
    }
    return new Set(groups.flatMap((group) => group.filter(isOwn).map(({ id }) => id)));
  }

  /** Leaves out root commits and empty commits, which git never treats as picked. */
  async #read(ids: string[]): Promise<Commit[]> {
    const commits = (await readCommits(this.#config.repository, ids)).filter(({ parents }) => parents.length);
    await this.#files.readChanges(commits);
    const changes = await Promise.all(commits.map(({ id, parents }) => this.#files.changes(parents[0], id)));
    return commits.filter((_, at) => changes[at].length);
  }

  async #each(commits: Commit[], keyOf: (commit: Commit) => Promise<unknown>): Promise<string[]> {
    const keys: string[] = [];
    for (const commit of commits) keys.push(JSON.stringify(await keyOf(commit)));
    return keys;
  }

  /** A rule's glob may also match binary files and submodules. */
  async #holdsValues(path: string): Promise<boolean> {
    return (await this.#owners.of(path)).length > 0 && (await readText(this.#files.made('HEAD'), path)) !== undefined;
  }

  readonly #pathsOf = remembering(async ({ id, parents: [parent] }: Commit): Promise<Paths> => {
    const paths: Paths = { owned: [], others: [] };
    for (const { path, kind } of await this.#files.changes(parent, id)) {
      const isOwned = this.#isOwned.get(path) ?? this.#holdsValues(path);
      this.#isOwned.set(path, isOwned);
      paths[kind === 'modified' && (await isOwned) ? 'owned' : 'others'].push(path);
    }
    return paths;
  });

  readonly #ownedFiles = remembering(async (commit: Commit): Promise<OwnedFile[]> => {
    const [parent, subject] = [this.#files.made(commit.parents[0]), this.#files.subject(commit.id)];
    const read = async (path: string): Promise<OwnedFile> => {
      const [before, after] = await Promise.all([readText(parent, path), readText(subject, path)]);
      if (!before || !after) throw binaryFileError(path);
      const owners = await withKnownCopies(await this.#owners.of(path), after, parent, { subject, now: currentTime() });
      const valuesIn = (file: TextFile): string[] =>
        owners.flatMap(({ search }) => tryLocate(search, file)?.map(({ value }) => value) ?? []);
      return { path, before, after, masked: [before, after].map((file) => withoutOwnedValues(file, owners)), valuesIn };
    };
    return Promise.all((await this.#pathsOf(commit)).owned.map(read));
  });

  /** The owned files in which more has changed than the values. */
  async #editedFiles(commit: Commit): Promise<OwnedFile[]> {
    return (await this.#ownedFiles(commit)).filter(({ masked: [before, after] }) => before !== after);
  }

  async #maskedPatches(commit: Commit): Promise<string[]> {
    const files = await this.#editedFiles(commit);
    return Promise.all(files.map(({ masked }) => diffOfTexts(this.#config.repository, masked)));
  }

  /** The owned values that still differ from the parent's when numbump's own steps are taken back. */
  async #typedValues(commit: Commit): Promise<string[]> {
    const files = await this.#ownedFiles(commit);
    const rewrites = files.length ? (await this.#asCommitted.withoutSteps(commit)).edits.rewrites() : [];
    return files.flatMap(({ path, before, after, valuesIn }) => {
      const bytes = rewrites.find((rewrite) => rewrite.path === path)?.after;
      const [old, now] = [before, bytes ? decode(path, bytes) : after].map(valuesIn);
      const isSame = (value: string, at: number): boolean =>
        old.length === now.length ? old[at] === value : old.includes(value);
      return now.flatMap((value, at) => (isSame(value, at) ? [] : `${path} ${value}`));
    });
  }
}
