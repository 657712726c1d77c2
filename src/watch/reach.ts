// Which folders the watcher enters, and which files it heeds. Folders not entered are the saving that counts.
import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import type { Config } from '../config/load.ts';
import { ancestorsOf, childOf, isWithin, type PathTest, reachOf } from '../core/glob.ts';
import { foldersAround, looksOutside } from '../core/rules/folders.ts';
import type { PathSet } from '../core/rules/path-set.ts';
import type { Rule } from '../core/rules/rule.ts';
import { askGit } from '../git/run.ts';
import { gitTree } from '../snapshots/tree.ts';
import { attempt } from '../system/files.ts';

export interface Reach {
  enters: PathTest;
  heeds: PathTest;
}

/** git's verdict on a folder. chokidar wants it at once, so git itself cannot be asked. */
async function gitIgnores({ repository }: Config): Promise<PathTest> {
  const { root, commonDir } = repository;
  const configured = await askGit(repository, ['config', '--path', '--get', 'core.excludesFile']);
  const global = configured ?? join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'git', 'ignore');
  const read = (location: string): string =>
    (existsSync(location) && attempt(() => readFileSync(location, 'utf8'))) || '';
  const lists = new Map<string, Ignore | undefined>();
  const listIn = (folder: string): Ignore | undefined => {
    if (!lists.has(folder)) {
      const texts = [...(folder ? [] : [global, join(commonDir, 'info', 'exclude')]), join(root, folder, '.gitignore')]
        .map(read)
        .filter(Boolean);
      lists.set(
        folder,
        texts.length ? ignore({ ignoreCase: false, allowRelativePaths: true }).add(texts.join('\n')) : undefined,
      );
    }
    return lists.get(folder);
  };
  return (folder) => {
    // The nearest .gitignore that has a word on it decides.
    for (const ancestor of ancestorsOf(folder)) {
      const verdict = listIn(ancestor)?.test(`${folder.slice(ancestor ? ancestor.length + 1 : 0)}/`);
      if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
    }
    return false;
  };
}

const pathSetsOf = (rule: Rule): PathSet[] => [
  ...(rule.when ? [rule.when] : []),
  rule.files,
  ...rule.sync.map(({ files }) => files),
];

function folderTests(rule: Rule): PathTest[] {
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
  const isIgnored = await gitIgnores(config);
  const watched = rules.filter(({ modes }) => modes.includes('watch'));
  const tests = watched.flatMap(folderTests);
  const { resolve } = gitTree(repository, false);
  const linked = watched.flatMap((rule) => (rule.each ? [] : rule.files.named(rule.folder))).map(resolve);
  const own = [config.path, ...config.sources, ...linked];
  const inRule = (rule: Rule, path: string): boolean =>
    (rule.each && looksOutside(rule)) ||
    foldersAround(rule, path).some(({ folder }) => pathSetsOf(rule).some((paths) => paths.has(folder, path)));
  return {
    enters: (folder) =>
      own.some((path) => isWithin(folder, path)) ||
      (tests.some((test) => test(folder)) &&
        !isIgnored(folder) &&
        !existsSync(join(repository.root, childOf(folder, '.git')))),
    heeds: (path) => linked.includes(path) || watched.some((rule) => inRule(rule, path)),
  };
}
