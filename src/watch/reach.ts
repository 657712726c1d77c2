// Which folders the watcher enters, and which files matter to it. Each folder costs a watch and time at the start.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Config } from '../config/load.ts';
import { childOf, isWithin, type PathTest, reachOf } from '../core/paths/glob.ts';
import type { PathSet } from '../core/paths/path-set.ts';
import { foldersAround, looksOutside } from '../core/rules/folders.ts';
import type { Rule } from '../core/rules/rule.ts';
import { gitTree } from '../snapshots/tree.ts';
import { ignoredFolders } from './ignores.ts';

export interface Reach {
  /** Whether a folder is watched. */
  enters: PathTest;
  /** Whether a change to a file may concern a rule. */
  concernsRules: PathTest;
}

const pathSetsOf = (rule: Rule): PathSet[] => [
  ...(rule.when ? [rule.when] : []),
  rule.files,
  ...rule.sync.map(({ files }) => files),
];

function folderTests(rule: Rule): PathTest[] {
  if (rule.namesFiles) return [() => true];
  const folders = rule.each?.patterns(rule.folder) ?? [rule.folder];
  return pathSetsOf(rule).map((paths) => {
    const reaches = folders.flatMap((folder) => paths.patterns(folder)).map(reachOf);
    const isPruned = (folder: string): boolean => {
      const places = foldersAround(rule, folder);
      return places.length > 0 && places.every((place) => paths.prunes(place.folder, folder));
    };
    // A config's own folder is no glob, whatever its name holds.
    return (folder) => (reaches.some((test) => test(folder)) || folder === rule.folder) && !isPruned(folder);
  });
}

export async function reachFor(config: Config): Promise<Reach> {
  const { repository, rules } = config;
  const isIgnored = await ignoredFolders(repository);
  const watched = rules.filter(({ modes }) => modes.includes('watch'));
  const tests = watched.flatMap(folderTests);
  const { resolve } = gitTree(repository, false);
  const linked = watched.flatMap((rule) => (rule.each ? [] : rule.files.named(rule.folder))).map(resolve);
  const own = [config.path, ...config.sources, ...linked];
  const inRule = (rule: Rule, path: string): boolean =>
    rule.namesFiles ||
    (rule.each && looksOutside(rule)) ||
    foldersAround(rule, path).some(({ folder }) => pathSetsOf(rule).some((paths) => paths.has(folder, path)));
  return {
    enters: (folder) =>
      own.some((path) => isWithin(folder, path)) ||
      (tests.some((test) => test(folder)) &&
        !isIgnored(folder) &&
        !existsSync(join(repository.root, childOf(folder, '.git')))),
    concernsRules: (path) => linked.includes(path) || watched.some((rule) => inRule(rule, path)),
  };
}
