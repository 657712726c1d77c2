// Which folders git ignores. chokidar needs each answer at once, so the ignore files are read here. A folder that is
// watched by mistake does no harm, because git is asked about every file that changes.
import { homedir } from 'node:os';
import { join } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { ancestorsOf, type PathTest } from '../core/paths/glob.ts';
import type { Repository } from '../git/repository.ts';
import { askGit, gitRecords } from '../git/run.ts';
import { readWhole, statOf } from '../system/files.ts';

export const excludeFileOf = ({ commonDir }: Repository): string => join(commonDir, 'info', 'exclude');

/** git reads its ignore files in this order, and the last pattern that matches decides. */
function patternsIn(folder: string, repository: Repository, userFile: string): string[] {
  const locations = [
    ...(folder ? [] : [userFile, excludeFileOf(repository)]),
    join(repository.root, folder, '.gitignore'),
  ];
  return locations.filter(statOf).flatMap(
    (location) =>
      readWhole(location)
        ?.toString()
        .replace(/^\ufeff/, '')
        .split(/\r?\n/) ?? [],
  );
}

/**
 * The patterns, for folders that lie `depth` folders further down. The library ignores all that is below a folder that
 * matches, although a deeper .gitignore may have let that folder in. So the folders in between are let in here.
 */
function listAtDepth(patterns: string[], depth: number): Ignore | undefined {
  const between = Array.from({ length: depth }, (_, at) => `!/${'*/'.repeat(at + 1)}`);
  return patterns.length
    ? ignore({ ignoreCase: false, allowRelativePaths: true }).add([...patterns, ...between])
    : undefined;
}

/** A folder that holds a tracked file is not ignored, whatever the patterns say. Ask about its parent first. */
export async function ignoredFolders(repository: Repository): Promise<PathTest> {
  const [configured, tracked] = await Promise.all([
    askGit(repository, ['config', '--path', '--get', 'core.excludesFile']),
    gitRecords(repository, ['ls-files', '-z', '--cached', '--ignored', '--exclude-standard']),
  ]);
  const userFile = configured ?? join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'git', 'ignore');
  const holdingTracked = new Set(tracked.flatMap(ancestorsOf));
  const lists = new Map<string, Ignore | undefined>();
  const matches = (folder: string): boolean => {
    // The nearest .gitignore that has a pattern for the folder decides.
    for (const [depth, ancestor] of ancestorsOf(folder).entries()) {
      const key = `${depth} ${ancestor}`;
      if (!lists.has(key)) lists.set(key, listAtDepth(patternsIn(ancestor, repository, userFile), depth));
      const verdict = lists.get(key)?.test(`${folder.slice(ancestor ? ancestor.length + 1 : 0)}/`);
      if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
    }
    return false;
  };
  return (folder) =>
    !holdingTracked.has(folder) &&
    (matches(folder) || ancestorsOf(folder).some((above) => holdingTracked.has(above) && matches(above)));
}
