// Where the repository is and what state it is in. These are read from disk, as gitrepository-layout(5) describes
// them, because each call to git adds about a tenth to the time of a commit.
import { existsSync, readFileSync } from 'node:fs';
import { basename, delimiter, join, resolve } from 'node:path';
import { NumbumpError } from '../core/errors.ts';
import { attempt, foldersUp, realLocation, statOf } from '../system/files.ts';

export interface Repository {
  root: string;
  /** This work tree's own part of the repository, and the part that all work trees share. */
  gitDir: string;
  commonDir: string;
  indexFile: string;
  /** The root is a folder of our own, from which git could not find the repository. */
  isScratch?: boolean;
}

const OPERATIONS: Record<string, string> = {
  'rebase-merge': 'rebase',
  'rebase-apply': 'rebase',
  MERGE_HEAD: 'merge',
  CHERRY_PICK_HEAD: 'cherry-pick',
  REVERT_HEAD: 'revert',
  sequencer: 'cherry-pick or revert',
  BISECT_LOG: 'bisect',
};

export const readLine = (location: string): string | undefined =>
  attempt(() => readFileSync(location, 'utf8'))?.replace(/\r?\n$/, '');

function gitDirOf(folder: string): string | undefined {
  const dotGit = join(folder, '.git');
  const stats = statOf(dotGit);
  const pointer = stats?.isFile() ? /^gitdir: (.*)/s.exec(readLine(dotGit) ?? '')?.[1] : stats && dotGit;
  return pointer && existsSync(resolve(folder, pointer, 'HEAD')) ? realLocation(resolve(folder, pointer)) : undefined;
}

export function findRepository(cwd: string): Repository | undefined {
  const { GIT_DIR, GIT_WORK_TREE, GIT_INDEX_FILE, GIT_CEILING_DIRECTORIES = '' } = process.env;
  const named = GIT_DIR ? realLocation(resolve(cwd, GIT_DIR)) : undefined;
  const folders = foldersUp(realLocation(cwd));
  const ceiling = folders.findIndex(
    (folder, index) => index > 0 && GIT_CEILING_DIRECTORIES.split(delimiter).includes(folder),
  );
  const home = folders
    .slice(0, ceiling < 0 ? undefined : ceiling)
    .find((folder) => (named ? gitDirOf(folder) === named : gitDirOf(folder)));
  const gitDir = named ?? (home && gitDirOf(home));
  if (!gitDir) return undefined;
  // git gives a hook GIT_WORK_TREE=., which is wrong once the hook has changed folder.
  const root =
    GIT_WORK_TREE && !(GIT_WORK_TREE === '.' && home)
      ? realLocation(resolve(cwd, GIT_WORK_TREE))
      : (home ?? folders[0]);
  const commonDir = resolve(gitDir, readLine(join(gitDir, 'commondir')) ?? '.');
  return { root, gitDir, commonDir, indexFile: GIT_INDEX_FILE ? resolve(root, GIT_INDEX_FILE) : join(gitDir, 'index') };
}

export function requireRepository(cwd: string): Repository {
  const repository = findRepository(cwd);
  if (repository) return repository;
  throw new NumbumpError('this is not a git repository. Run "git init" first, or name files: numbump run FILE');
}

export function operationUnderWay({ gitDir }: Repository): string | undefined {
  return Object.entries(OPERATIONS).find(([marker]) => existsSync(join(gitDir, marker)))?.[1];
}

/**
 * `git commit PATH` shows its hook a temporary index, and keeps the next real one in index.lock.
 * Unless the bump is written to both, the commit after this one takes it back.
 */
export function indexFiles({ gitDir, indexFile }: Repository): string[] {
  const real = join(gitDir, 'index.lock');
  return /^next-index-.*\.lock$/.test(basename(indexFile)) && existsSync(real) ? [indexFile, real] : [indexFile];
}
