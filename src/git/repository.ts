// Where the repository is and what state it is in. These are read from disk, as gitrepository-layout(5) describes
// them, because each call to git adds about a tenth to the time of a commit.
import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { basename, delimiter, isAbsolute, join, resolve } from 'node:path';
import { NumbumpError } from '../core/basics/errors.ts';
import { attempt, foldersUp, realLocation, statOf } from '../system/files.ts';
import { composeNames } from '../system/names.ts';
import { isTrue, peekSetting } from './config-file.ts';
import { startDirectly } from './start.ts';

export interface Repository {
  root: string;
  /** This work tree's own part of the repository, and the part that all work trees share. */
  gitDir: string;
  commonDir: string;
  indexFile: string;
  /** Whether git must be told where the repository is, because the root is a temporary folder or a core.worktree. */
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

/** The files and folders in .git that show a merge, a rebase or the like to be under way. */
export const OPERATION_MARKERS: string[] = Object.keys(OPERATIONS);

export const readLine = (location: string): string | undefined =>
  attempt(() => readFileSync(location, 'utf8'))?.replace(/\r?\n$/, '');

function gitDirOf(folder: string): string | undefined {
  const dotGit = join(folder, '.git');
  const stats = statOf(dotGit);
  const pointer = stats?.isFile() ? /^gitdir: (.*)/s.exec(readLine(dotGit) ?? '')?.[1] : stats && dotGit;
  // HEAD may be a link to a branch that has no file.
  return pointer && attempt(() => lstatSync(resolve(folder, pointer, 'HEAD')))
    ? realLocation(resolve(folder, pointer))
    : undefined;
}

/** A linked work tree does not take the main one's core.worktree. */
function configuredRoot(gitDir: string, commonDir: string): string | undefined {
  const own = peekSetting(gitDir, 'core.worktree', 'config.worktree');
  const path =
    own && isTrue(peekSetting(commonDir, 'extensions.worktreeconfig'))
      ? own
      : gitDir === commonDir && peekSetting(gitDir, 'core.worktree');
  return path ? realLocation(resolve(gitDir, path)) : undefined;
}

export function findRepository(cwd: string): Repository | undefined {
  const { GIT_DIR, GIT_WORK_TREE, GIT_INDEX_FILE, GIT_CEILING_DIRECTORIES = '' } = process.env;
  const named = GIT_DIR ? realLocation(resolve(cwd, GIT_DIR)) : undefined;
  const folders = foldersUp(realLocation(cwd));
  const ceilings = GIT_CEILING_DIRECTORIES.split(delimiter).filter(isAbsolute).map(realLocation);
  const ceiling = folders.findIndex((folder, index) => index > 0 && ceilings.includes(folder));
  const home = folders
    .slice(0, ceiling < 0 ? undefined : ceiling)
    .find((folder) => (named ? gitDirOf(folder) === named : gitDirOf(folder)));
  const gitDir = named ?? (home && gitDirOf(home));
  if (!gitDir) return undefined;
  const commonDir = resolve(gitDir, readLine(join(gitDir, 'commondir')) ?? '.');
  composeNames(process.platform === 'darwin' && isTrue(peekSetting(commonDir, 'core.precomposeunicode')));
  // git gives a hook GIT_WORK_TREE=., which is wrong once the hook has changed folder.
  const given = GIT_WORK_TREE && GIT_WORK_TREE !== '.' ? realLocation(resolve(cwd, GIT_WORK_TREE)) : undefined;
  const root = given ?? configuredRoot(gitDir, commonDir) ?? home ?? folders[0];
  const indexFile = GIT_INDEX_FILE ? resolve(root, GIT_INDEX_FILE) : join(gitDir, 'index');
  return { root, gitDir, commonDir, indexFile, ...(root === home ? {} : { isScratch: true }) };
}

export function requireRepository(cwd: string): Repository {
  const repository = findRepository(cwd);
  if (repository) return repository;
  throw new NumbumpError('this is not a git repository. Run "git init" first, or name files: numbump run FILE');
}

/** Which of CHERRY_PICK_HEAD and REVERT_HEAD exist, in a repository that uses reftable and so has no files for them. */
function refsInTable(gitDir: string): string[] {
  if (!existsSync(join(gitDir, 'reftable'))) return [];
  const names = ['CHERRY_PICK_HEAD', 'REVERT_HEAD'];
  const args = ['--git-dir', gitDir, 'cat-file', '--batch-check'];
  const input = Buffer.from(`${names.join('\n')}\n`);
  const { code, stdout, stderr } = startDirectly({ cwd: gitDir, args, env: process.env, input });
  if (code !== 0) throw new NumbumpError(`git cannot read this repository's reftable: ${stderr.trim()}`);
  return names.filter((name) => !stdout.includes(`${name} missing`));
}

export function operationUnderWay({ gitDir }: Repository): string | undefined {
  const refs = refsInTable(gitDir);
  return Object.entries(OPERATIONS).find(([marker]) => refs.includes(marker) || existsSync(join(gitDir, marker)))?.[1];
}

/**
 * `git commit PATH` shows its hook a temporary index, and keeps the next real one in index.lock.
 * Unless the bump is written to both, the commit after this one takes it back.
 */
export function indexFiles({ gitDir, indexFile }: Repository): string[] {
  const real = join(gitDir, 'index.lock');
  return /^next-index-.*\.lock$/.test(basename(indexFile)) && existsSync(real) ? [indexFile, real] : [indexFile];
}
