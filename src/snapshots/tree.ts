import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { PlacedError } from '../core/basics/position.ts';
import { ancestorsOf, isWithin } from '../core/paths/glob.ts';
import type { Tree } from '../core/paths/snapshot.ts';
import { listFiles } from '../git/changes.ts';
import type { Repository } from '../git/repository.ts';
import { gitRecords, pathspec, runGitSync } from '../git/run.ts';
import { sparsePaths } from '../git/sparse.ts';
import { indexSpelling } from '../git/spelling.ts';
import { resolveInside } from '../system/work-tree.ts';
import { batched } from './batch.ts';

/** Remembers each answer, because the packages of a workspace all ask about the same few files above them. */
function remembered<T>(look: (path: string) => T): (path: string) => T {
  const answers = new Map<string, T>();
  return (path) => {
    if (!answers.has(path)) answers.set(path, look(path));
    return answers.get(path) as T;
  };
}

export const submoduleError = (path: string, submodule: string): PlacedError =>
  new PlacedError(
    path,
    `this file is in the submodule ${submodule}, so a commit here cannot change it. Take it out of the rule, and run "numbump init" in ${submodule}`,
  );

/** Returns a test for whether git ignores a file and does not track it. */
export const ignoreTest = (repository: Repository): ((path: string) => Promise<boolean>) =>
  batched(async (paths) => {
    const args = ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', ...pathspec(paths)];
    const ignored = new Set(await gitRecords(repository, args));
    return (path) => ignored.has(path);
  });

/** The repository's files as git knows them, at the moment when each is first asked for. */
export function gitTree(repository: Repository, withUntracked: boolean): Tree {
  let sparse: Set<string> | undefined;
  const leftOut = (): Set<string> => {
    sparse ??= sparsePaths(repository);
    return sparse;
  };
  const isRepository = remembered((folder) => folder !== '' && existsSync(join(repository.root, folder, '.git')));
  const asTracked = indexSpelling(repository);
  return {
    list: batched(async (folders) => {
      const paths = [...new Set(await listFiles(repository, folders, withUntracked))].sort();
      return (folder) => paths.filter((path) => isWithin(folder, path));
    }),
    exists: remembered((path) => existsSync(join(repository.root, path)) || leftOut().has(path)),
    resolve: remembered((path) => {
      const real = asTracked(resolveInside(repository.root, path));
      const nested = ancestorsOf(real).find(isRepository);
      // A folder may have a .git of its own although this repository tracks its files.
      if (nested && !runGitSync(repository, ['ls-files', '--', real]).length) throw submoduleError(path, nested);
      return real;
    }),
  };
}
