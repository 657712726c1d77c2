import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isWithin } from '../core/glob.ts';
import type { Tree } from '../core/snapshot.ts';
import { listFiles } from '../git/changes.ts';
import type { Repository } from '../git/repository.ts';
import { resolveInside } from '../system/work-tree.ts';
import { batched } from './batch.ts';

/** The repository's files as git knows them. */
export function gitTree(repository: Repository, withUntracked: boolean): Tree {
  const resolved = new Map<string, string>();
  return {
    list: batched(async (folders) => {
      const paths = [...new Set(await listFiles(repository, folders, withUntracked))].sort();
      return (folder) => paths.filter((path) => isWithin(folder, path));
    }),
    exists: (path) => existsSync(join(repository.root, path)),
    resolve(path) {
      const real = resolved.get(path) ?? resolveInside(repository.root, path);
      resolved.set(path, real);
      return real;
    },
  };
}
