// Which values of a file belong to rules. A change to these alone triggers nothing, and a merge may settle them.

import { PRESETS } from '../ecosystems/index.ts';
import { type Lock, lockEntries } from '../ecosystems/lock-files.ts';
import { ignoreFault } from '../errors.ts';
import { nameOf } from '../glob.ts';
import { type Search, searchFor, tryLocate } from '../locators/index.ts';
import type { Hit } from '../locators/types.ts';
import { mask } from '../text/align.ts';
import type { TextFile } from '../text/encoding.ts';
import { everyFolder, foldersAround, holds, looksOutside } from './folders.ts';
import type { Rule, RuleInFolder, SyncPlace, Tree } from './rule.ts';

/** A rule's hold on a file: as the home of its value, as a `sync` copy, or as a lock file. */
export interface Owner {
  scope: RuleInFolder;
  copy?: SyncPlace;
  lock?: Lock;
  search?: Search;
  /** Undefined if the file cannot be parsed. */
  find(file: TextFile): Promise<Hit[] | undefined>;
}

/** The lock files that may follow a rule's files or copies. */
export function locksOf(rule: Rule): Lock[] {
  const follows = PRESETS.filter(({ lock, name, files: [manifest], keys }) =>
    [rule, ...rule.sync].some(({ files, finder }) => {
      if (!lock || finder.all || finder.match || finder.marker || finder.rules) return false;
      if (finder.preset) return finder.preset === name;
      return (!finder.key || keys?.includes(finder.key)) && files.mayName(manifest);
    }),
  );
  return follows.flatMap(({ lock }) => lock ?? []);
}

export class Owners {
  readonly #rules: Rule[];
  readonly #tree: Tree;
  readonly #scopes = new Map<Rule, Promise<RuleInFolder[]>>();

  constructor(rules: Rule[], tree: Tree) {
    this.#rules = rules;
    this.#tree = tree;
  }

  async of(path: string): Promise<Owner[]> {
    const claims: Owner[] = [];
    for (const rule of this.#rules) {
      for (const scope of await this.#scopesFor(rule, path)) {
        for (const copy of [undefined, ...rule.sync]) {
          if (!holds(copy ?? rule, scope.folder, path, this.#tree)) continue;
          const search = await searchFor((copy ?? rule).finder, path);
          claims.push({ scope, copy, search, find: async (file) => tryLocate(search, file) });
        }
      }
      const isLockFile = (lock: Lock): boolean => lock.files.includes(nameOf(path));
      const lock = PRESETS.some(({ lock }) => lock && isLockFile(lock)) && locksOf(rule).find(isLockFile);
      if (lock)
        claims.push({
          scope: { rule, folder: rule.folder },
          lock,
          find: (file) => lockEntries(lock, file).catch(ignoreFault),
        });
    }
    return claims;
  }

  #scopesFor(rule: Rule, path: string): RuleInFolder[] | Promise<RuleInFolder[]> {
    if (!rule.each || !looksOutside(rule)) return foldersAround(rule, path);
    const scopes = this.#scopes.get(rule) ?? everyFolder(rule, this.#tree);
    this.#scopes.set(rule, scopes);
    return scopes;
  }
}

/** A file's text without the values that rules own. */
export async function withoutOwnedValues(file: TextFile, claims: Owner[]): Promise<string> {
  const hits = (await Promise.all(claims.map((claim) => claim.find(file)))).flatMap((found) => found ?? []);
  const spans = hits.flatMap((hit) => [hit, ...(hit.echoes ?? [])]).sort((a, b) => a.start - b.start);
  return mask(file.text, spans);
}
