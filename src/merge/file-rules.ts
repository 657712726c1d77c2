// How each rule that owns values in a file would bump them in a merge: as their home, as a copy, or as a lock file.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Config } from '../config/load.ts';
import { type Bumper, createBumper, tryNext } from '../core/bumper.ts';
import { type Lock, lockEntries, lockPaths, namesInLock } from '../core/ecosystems/lock-files.ts';
import { ignoreFault } from '../core/errors.ts';
import { type Search, searchFor, tryLocate } from '../core/locators/index.ts';
import type { Hit } from '../core/locators/types.ts';
import { everyFolder, targetsOf } from '../core/rules/folders.ts';
import { type Owner, Owners } from '../core/rules/owners.ts';
import { type Place, type RuleInFolder, readText, type SyncPlace, type Tree } from '../core/rules/rule.ts';
import { compareNumbers } from '../core/schemes/order.ts';
import { commitsTouching } from '../git/commits.ts';
import { SnapshotStore } from '../snapshots/store.ts';
import { gitTree } from '../snapshots/tree.ts';
import { currentTime } from '../system/clock.ts';
import { type Holder, holderOf } from './settle.ts';

const HISTORY_DEPTH = 500;

interface Home {
  path: string;
  search: Search;
}

export class Holders {
  readonly #config: Config;
  readonly #tree: Tree;
  readonly #snapshots: SnapshotStore;
  readonly #now = currentTime();

  constructor(config: Config) {
    this.#config = config;
    this.#tree = gitTree(config.repository, false);
    this.#snapshots = new SnapshotStore(config.repository);
  }

  async of(path: string): Promise<Holder[]> {
    const claims = await new Owners(this.#config.rules, this.#tree).of(path);
    return (await Promise.all(claims.map((claim) => this.#holdersFor(claim, path)))).flat();
  }

  async #holdersFor({ scope, copy, lock, search, find }: Owner, path: string): Promise<Holder[]> {
    if (lock) return this.#lockHolders(scope, lock, path);
    if (copy) return this.#copyHolders(scope, copy, find);
    if (!search) return [];
    const hasCopies = scope.rule.sync.length > 0 || this.#locksOf({ path, search }).length > 0;
    return [holderOf(find, this.#bumper(scope, search), hasCopies)];
  }

  #bumper({ rule }: RuleInFolder, search: Search): Bumper {
    return createBumper(rule.recipe, search, this.#now);
  }

  async #homes(place: Place, scope: RuleInFolder): Promise<Home[]> {
    const targets = await targetsOf(place, scope, this.#tree);
    return Promise.all(targets.map(async ({ path, name }) => ({ path, search: await searchFor(place.finder, name) })));
  }

  #locksOf({ path, search }: Home): string[] {
    return search.lock
      ? lockPaths(search.lock, path, (other) => existsSync(join(this.#config.repository.root, other)))
      : [];
  }

  async #lockHolders({ rule }: RuleInFolder, lock: Lock, lockPath: string): Promise<Holder[]> {
    const around = { read: (path: string) => readText(this.#snapshots.workTree, path), list: this.#tree.list };
    const holders: Holder[] = [];
    for (const scope of await everyFolder(rule, this.#tree)) {
      for (const place of [rule, ...rule.sync.filter(({ to }) => !to)]) {
        for (const home of (await this.#homes(place, scope)).filter((candidate) =>
          this.#locksOf(candidate).includes(lockPath),
        )) {
          const names = await namesInLock(lock, lockPath, { path: home.path, key: home.search.key }, around);
          const holder = holderOf(
            (file) => lockEntries(lock, file, names).catch(ignoreFault),
            this.#bumper(scope, home.search),
            true,
          );
          holders.push({
            ...holder,
            after: (higher) => holder.after(higher).then((value) => value && (lock.spell?.(value) ?? value)),
          });
        }
      }
    }
    return holders;
  }

  async #copyHolders(scope: RuleInFolder, { to }: SyncPlace, find: Holder['find']): Promise<Holder[]> {
    const [home] = await this.#homes(scope.rule, scope);
    if (!home) return [];
    const bumper = this.#bumper(scope, home.search);
    if (!to && !scope.rule.recipe.to && !scope.rule.finder.rules) return [holderOf(find, bumper, true)];
    // git shows a driver one file only. The value behind a computed copy is found again in the history of its home.
    const after = async (higher: Hit): Promise<string | undefined> => {
      if (to?.usesClock) return higher.value;
      const spell = (value: string): string => to?.evaluate({ value, match: higher.match, now: this.#now }) ?? value;
      const origins = (await this.#history(home)).filter(({ value }) => spell(value) === higher.value);
      const [origin] = origins.sort((a, b) => (bumper.isAhead(a.value, b.value) ? -1 : 1));
      const next = origin && tryNext(bumper, origin);
      return next && spell(next);
    };
    return [{ find, after, keepsTies: true, isAhead: to ? (a, b) => compareNumbers(a, b) > 0 : bumper.isAhead }];
  }

  async #history({ path, search }: Home): Promise<Hit[]> {
    const commits = await commitsTouching(this.#config.repository, path, HISTORY_DEPTH);
    const versions = await Promise.all(commits.map((commit) => readText(this.#snapshots.commit(commit), path)));
    return versions.flatMap((file) => (file && tryLocate(search, file)?.[0]) ?? []);
  }
}
