// Which values of a file belong to rules. A change to these alone triggers nothing, and a merge may settle them.

import { PRESETS } from '../ecosystems/index.ts';
import { type Lock, lockSearch } from '../ecosystems/lock-files.ts';
import { nameOf } from '../glob.ts';
import { type Search, searchFor, tryLocate } from '../locators/index.ts';
import { spansOf } from '../locators/types.ts';
import type { Tree } from '../snapshot.ts';
import { mask } from '../text/align.ts';
import type { TextFile } from '../text/encoding.ts';
import { everyFolder, foldersAround, holds, looksOutside } from './folders.ts';
import type { Rule, RuleInFolder } from './rule.ts';

/** A rule's hold on a file: as the home of its value, as a `sync` copy, or as a file that follows a manifest. */
export interface Owner extends RuleInFolder {
  role: 'value' | 'copy' | 'follower';
  search: Search;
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
  readonly #folders = new Map<Rule, Promise<RuleInFolder[]>>();

  constructor(rules: Rule[], tree: Tree) {
    this.#rules = rules;
    this.#tree = tree;
  }

  async of(path: string): Promise<Owner[]> {
    const owners: Owner[] = [];
    for (const rule of this.#rules) {
      for (const { folder } of await this.#foldersFor(rule, path)) {
        for (const place of [rule, ...rule.sync].filter((candidate) => holds(candidate, folder, path, this.#tree)))
          owners.push({
            rule,
            folder,
            role: place === rule ? 'value' : 'copy',
            search: await searchFor(place.finder, path),
          });
      }
      const isLockFile = (lock: Lock): boolean => lock.files.includes(nameOf(path));
      const lock = PRESETS.some(({ lock }) => lock && isLockFile(lock)) && locksOf(rule).find(isLockFile);
      if (lock) owners.push({ rule, folder: rule.folder, role: 'follower', search: await lockSearch(lock) });
    }
    return owners;
  }

  #foldersFor(rule: Rule, path: string): RuleInFolder[] | Promise<RuleInFolder[]> {
    if (!rule.each || !looksOutside(rule)) return foldersAround(rule, path);
    const folders = this.#folders.get(rule) ?? everyFolder(rule, this.#tree);
    this.#folders.set(rule, folders);
    return folders;
  }
}

/** A file's text without the values that rules own. */
export function withoutOwnedValues(file: TextFile, owners: Owner[]): string {
  const hits = owners.flatMap(({ search }) => tryLocate(search, file) ?? []);
  const spans = hits.flatMap(spansOf).sort((a, b) => a.start - b.start);
  return mask(file.text, spans);
}
