// Which folders a rule applies to, and which files it has there.

import type { NumbumpError } from '../basics/errors.ts';
import { unlessFault } from '../basics/errors.ts';
import { PlacedError } from '../basics/position.ts';
import { ancestorsOf } from '../paths/glob.ts';
import type { Tree } from '../paths/snapshot.ts';
import type { Place, Rule, RuleInFolder } from './rule.ts';

/** The rule's folders that hold a path. */
export function foldersAround(rule: Rule, path: string): RuleInFolder[] {
  const { each, folder } = rule;
  if (!each) return [{ rule, folder }];
  return ancestorsOf(path)
    .filter((ancestor) => each.has(folder, ancestor))
    .map((ancestor) => ({ rule, folder: ancestor }));
}

export async function everyFolder(rule: Rule, tree: Tree): Promise<RuleInFolder[]> {
  const { each, folder } = rule;
  if (!each) return [{ rule, folder }];
  const lists = await Promise.all([...each.named(folder), ...each.globRoots(folder)].map((root) => tree.list(root)));
  const folders = new Set(lists.flat().flatMap(ancestorsOf));
  return [...folders]
    .filter((candidate) => each.has(folder, candidate))
    .sort()
    .map((candidate) => ({ rule, folder: candidate }));
}

/** Whether paths outside a rule's folder can concern it. */
export const looksOutside = (rule: Rule): boolean =>
  !rule.each ||
  rule.namesFiles ||
  [rule.when, rule.files, ...rule.sync.map(({ files }) => files)].some((paths) => paths?.climbs);

/** Whether a path is one of a place's files, by its own name or through a link that the place names. */
export function holds({ files }: Place, folder: string, path: string, tree: Tree): boolean {
  const leadsThere = (name: string): boolean => unlessFault(() => tree.resolve(name)) === path;
  return files.has(folder, path) || files.named(folder).some(leadsThere);
}

/** One of the files of a rule or of a `sync` entry. */
export interface Target {
  /** The file's real path, after links. */
  path: string;
  /** The path by which the rule names it. This decides its format. */
  name: string;
  /** Whether the rule names it without a glob. If so, it is an error if it holds no value. */
  required: boolean;
}

/** A place's files: all of them, or those among some paths. */
export async function targetsOf(
  { files }: Place,
  { rule, folder }: RuleInFolder,
  tree: Tree,
  among?: string[],
): Promise<Target[]> {
  const named = files.named(folder);
  const candidates = among ?? (await Promise.all(files.globRoots(folder).map((root) => tree.list(root)))).flat();
  const targets = new Map<string, Target>();
  for (const name of [...named, ...candidates.filter((path) => files.has(folder, path))]) {
    const path = tree.resolve(name);
    // Under `each` the folder comes from a glob, so its files are optional too.
    if (!targets.has(path)) targets.set(path, { path, name, required: !rule.each && named.includes(name) });
  }
  return [...targets.values()].filter(({ path, name }) => !among || among.includes(path) || among.includes(name));
}

export function noFilesError({ rule }: RuleInFolder, field: 'files' | 'sync' | 'each'): NumbumpError {
  return new PlacedError(
    rule.source,
    `the ${field === 'each' ? '"each" folders hold none of the' : `"${field}" glob matches no`} files. Correct the rule, or create them`,
  );
}
