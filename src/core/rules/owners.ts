// Tells which values in a file belong to rules. A change to those alone triggers nothing, and a merge may resolve them.

import type { NamedText } from '../basics/position.ts';
import { getOrAdd, remembering } from '../basics/remember.ts';
import { type Lock, lockSearch } from '../dependents/lock-files.ts';
import {
  type Dependents,
  type Files,
  fileNamesOf,
  hasName,
  type Workspace,
  workspaceOf,
} from '../dependents/workspace.ts';
import type { Preset } from '../ecosystems/ecosystem.ts';
import { isFollowedKey, PRESETS, presetByFileName } from '../ecosystems/index.ts';
import { type Hit, spansOf } from '../locators/types.ts';
import { childOf, nameOf, parentOf } from '../paths/glob.ts';
import { tryReadText } from '../paths/snapshot.ts';
import { type Search, searchFor, tryLocate } from '../search/index.ts';
import { mask } from '../text/align.ts';
import type { TextFile } from '../text/encoding.ts';
import { everyFolder, foldersAround, holds, looksOutside } from './folders.ts';
import { copyFor } from './package-name.ts';
import type { Place, Rule, RuleInFolder, SyncPlace } from './rule.ts';

/**
 * A rule that has numbers in a file: its own value, a `sync` copy, or a lock file entry or requirement that follows it.
 */
export interface Owner extends RuleInFolder {
  role: 'value' | 'copy' | 'follower';
  search: Search;
  /** The entry of `sync`, for a copy. */
  copy?: SyncPlace;
}

/** The search of a rule or of one of its copies, in one file. For an app, the bump chooses version or counter. */
export async function searchAt(place: Place, rule: Rule, path: string, file?: NamedText): Promise<Search> {
  if (place !== rule) return searchFor(place.finder, path);
  const search = await searchFor(place.finder, path, rule.recipe, file?.text);
  if (!rule.restart) return search;
  const upstream = await searchFor(rule.restart.finder, path);
  const textIn = (text: NamedText): string =>
    tryLocate(upstream, text)
      ?.map(({ value }) => value)
      .join('\n') ?? '';
  return { ...search, restart: { at: rule.restart.at, textIn } };
}

/** Whether a place may hold a preset's own value, judging by its locator and its file names. */
function mayTake({ files, finder }: Place, preset: Preset): boolean {
  if (finder.all || finder.match || finder.marker || finder.rules) return false;
  if (finder.preset) return finder.preset === preset.name;
  return (!finder.key || isFollowedKey(preset, finder.key)) && files.mayName(preset.files[0].replace('*', ''));
}

const FOLLOWED = PRESETS.filter(({ lock, dependents }) => lock || dependents);

const presetsOf = remembering((rule: Rule) =>
  FOLLOWED.filter((preset) => [rule, ...rule.sync].some((place) => mayTake(place, preset))),
);

/** The lock files that may follow a rule's files or copies. */
const locksOf = (rule: Rule): Lock[] => presetsOf(rule).flatMap(({ lock }) => lock ?? []);

export const dependentsOf = (rule: Rule): Dependents[] =>
  rule.dependents === 'none' ? [] : presetsOf(rule).flatMap(({ dependents }) => dependents ?? []);

/**
 * The names of the files that may follow a rule's values although the config does not name them, such as lock files.
 */
export const followerNames = (rule: Rule): string[] => [
  ...new Set([...locksOf(rule).flatMap(({ files }) => files), ...dependentsOf(rule).flatMap(fileNamesOf)]),
];

const FOLLOWER_NAMES = [
  ...new Set(
    FOLLOWED.flatMap(({ lock, dependents }) => [
      ...(lock?.files ?? []),
      ...(dependents ? fileNamesOf(dependents) : []),
    ]),
  ),
];

export const requirementSearch = (find: (file: NamedText) => Hit[]): Search => ({
  kind: 'requirement',
  find: (file) => find(file).toSorted((a, b) => a.start - b.start),
  explainMiss: () => ({ cause: 'the file has no requirement on the package' }),
});

export class Owners {
  readonly #rules: Rule[];
  readonly #tree: Files;
  readonly #folders = new Map<Rule, Promise<RuleInFolder[]>>();
  readonly #named = new Map<string, Promise<Owner[]>>();

  constructor(rules: Rule[], tree: Files) {
    this.#rules = rules;
    this.#tree = tree;
  }

  async of(path: string): Promise<Owner[]> {
    const owners = [...(await this.naming(path))];
    for (const rule of FOLLOWER_NAMES.some((name) => hasName(path, name)) ? this.#rules : []) {
      for (const search of await this.#followersIn(path, rule))
        owners.push({ rule, folder: rule.folder, role: 'follower', search });
    }
    return owners;
  }

  /** The rules whose `files` or `sync` match this file. Unlike `of`, this never reads a whole workspace. */
  naming(path: string): Promise<Owner[]> {
    return getOrAdd(this.#named, path, () => this.#findNaming(path));
  }

  async #findNaming(path: string): Promise<Owner[]> {
    const owners: Promise<Owner>[] = [];
    for (const rule of this.#rules) {
      for (const { folder } of await this.foldersFor(rule, path)) {
        for (const place of [rule, ...rule.sync].filter((candidate) => holds(candidate, folder, path, this.#tree)))
          owners.push(this.#ownerAt(place, { rule, folder }, path));
      }
    }
    return Promise.all(owners);
  }

  async #ownerAt(place: Place, { rule, folder }: RuleInFolder, path: string): Promise<Owner> {
    if (place === rule)
      return {
        rule,
        folder,
        role: 'value',
        search: await searchAt(rule, rule, path, await this.#fileIfDecisive(rule, path)),
      };
    const copy = await copyFor(place, { rule, folder }, this.#tree);
    return { rule, folder, role: 'copy', copy, search: await searchAt(copy, rule, path) };
  }

  /** The file, if its content may decide which preset it has. */
  async #fileIfDecisive({ finder }: Place, path: string): Promise<TextFile | undefined> {
    const dependsOnContent = !Object.values(finder).some(Boolean) && (presetByFileName(path)?.isBroad ?? true);
    return dependsOnContent ? tryReadText(this.#tree, path) : undefined;
  }

  async #followersIn(path: string, rule: Rule): Promise<Search[]> {
    const lock = locksOf(rule).find(({ files }) => files.includes(nameOf(path)));
    const searches = lock ? [await lockSearch(lock)] : [];
    const dependents = dependentsOf(rule).find((candidate) =>
      fileNamesOf(candidate).some((name) => hasName(path, name)),
    );
    const workspace =
      dependents && (await workspaceOf(dependents, childOf(parentOf(path), dependents.manifest), this.#tree));
    const holder = workspace?.holders.get(path);
    if (!workspace || !holder) return searches;
    const ids = await this.#packagesOf(rule)(workspace);
    const search = requirementSearch((file) => [
      ...holder.requirements(file).filter(({ id, isHome }) => ids.has(id) && !isHome),
      ...(holder.checksum?.find(file) ?? []),
    ]);
    const isLock = dependents.locks.some((name) => hasName(path, name));
    return [...searches, isLock ? { ...search, kind: 'lock' } : search];
  }

  /** The ids of the packages whose versions a rule moves. */
  readonly #packagesOf = remembering((rule: Rule) =>
    remembering(async ({ homes }: Workspace) => {
      const places = [rule, ...rule.sync];
      const ids = new Set<string>();
      for (const [id, { path }] of homes) {
        const folders = await this.foldersFor(rule, path);
        if (folders.some(({ folder }) => places.some(({ files }) => files.has(folder, path)))) ids.add(id);
      }
      return ids;
    }),
  );

  /** The folders of a rule that a path may concern. */
  foldersFor(rule: Rule, path: string): RuleInFolder[] | Promise<RuleInFolder[]> {
    if (!rule.each || !looksOutside(rule)) return foldersAround(rule, path);
    return getOrAdd(this.#folders, rule, () => everyFolder(rule, this.#tree));
  }
}

/** A file's text without the values that rules own. */
export function withoutOwnedValues(file: TextFile, owners: Owner[]): string {
  const hits = owners.flatMap(({ search }) => tryLocate(search, file) ?? []);
  const spans = hits.flatMap(spansOf).sort((a, b) => a.start - b.start);
  return mask(file.text, spans);
}
