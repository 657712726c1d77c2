import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isWithin } from '../core/glob.ts';
import type { Tree } from '../core/snapshot.ts';
import { listFiles } from '../git/changes.ts';
import type { Repository } from '../git/repository.ts';
import { sparsePaths } from '../git/sparse.ts';
import { resolveInside } from '../system/work-tree.ts';
import { batched } from './batch.ts';

/** Each package of a workspace asks about the same few files above it. */
function remembered<T>(look: (path: string) => T): (path: string) => T {
  const answers = new Map<string, T>();
  return (path) => {
    if (!answers.has(path)) answers.set(path, look(path));
    return answers.get(path) as T;
  };
}

/** The repository's files as git knows them, at the moment when each is first asked for. */
export function gitTree(repository: Repository, withUntracked: boolean): Tree {
  let sparse: Set<string> | undefined;
  const leftOut = (): Set<string> => {
    sparse ??= sparsePaths(repository);
    return sparse;
  };
  return {
    list: batched(async (folders) => {
      const paths = [...new Set(await listFiles(repository, folders, withUntracked))].sort();
      return (folder) => paths.filter((path) => isWithin(folder, path));
    }),
    exists: remembered((path) => existsSync(join(repository.root, path)) || leftOut().has(path)),
    resolve: remembered((path) => resolveInside(repository.root, path)),
  };
}
