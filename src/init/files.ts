// The project's files as they are now. Every path in init/ is from the config's folder.
import { join } from 'node:path';
import { unlessFault } from '../core/basics/errors.ts';
import { MAX_FILE_BYTES } from '../core/basics/limits.ts';
import { childOf, nameOf } from '../core/paths/glob.ts';
import type { TextFile } from '../core/text/encoding.ts';
import type { Repository } from '../git/repository.ts';
import { gitTree } from '../snapshots/tree.ts';
import { readTextFile } from '../system/files.ts';
import { resolveInside } from '../system/work-tree.ts';
import { depthOf, isData, isLockFile, isVendored, pathFrom } from './paths.ts';

export interface ProjectFiles {
  /** What the project's folder is called. */
  name: string;
  paths: string[];
  /** Reads a file. Undefined if it is missing, binary, too large or a link. */
  read(path: string): TextFile | undefined;
  /** The files that are most likely to hold a version. In a small project, that is all of them. */
  likeliest(): TextFile[];
}

const SAMPLE = { files: 1500, bytesEach: 400_000 };

const readingRank = (path: string): number => depthOf(path) - (/version|about/i.test(nameOf(path)) ? 100 : 0);

export async function listProject(repository: Repository, folder: string): Promise<ProjectFiles> {
  const { root } = repository;
  const listed = await gitTree(repository, true).list(folder);
  const paths = listed.map((path) => pathFrom(folder, path));
  const known = new Set(paths);
  const files = new Map<string, TextFile | undefined>();
  const load = (path: string, limit: number): TextFile | undefined => {
    const full = childOf(folder, path);
    const isOwnFile = (): boolean => known.has(path) && resolveInside(root, full) === full;
    return unlessFault(() => (isOwnFile() ? readTextFile(join(root, full), path, limit) : undefined));
  };
  let sample: TextFile[] | undefined;
  return {
    name: nameOf(childOf(root.replaceAll('\\', '/'), folder)),
    paths,
    read(path) {
      if (!files.has(path)) files.set(path, load(path, MAX_FILE_BYTES));
      return files.get(path);
    },
    likeliest() {
      sample ??= paths
        .filter((path) => !isVendored(path) && !isData(path) && !isLockFile(path))
        .map((path) => ({ path, rank: readingRank(path) }))
        .sort((a, b) => a.rank - b.rank)
        .slice(0, SAMPLE.files)
        .flatMap(({ path }) => files.get(path) ?? load(path, SAMPLE.bytesEach) ?? []);
      return sample;
    },
  };
}
