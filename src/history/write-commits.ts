// Writes corrected copies of commits. Each differs from its original in the numbers, its parents and its signature.
import { writeFileSync } from 'node:fs';
import { NumbumpError } from '../core/basics/errors.ts';
import { ancestorsOf, nameOf, parentOf } from '../core/paths/glob.ts';
import { filteredPaths, storeFiles, storeFiltered } from '../git/blobs.ts';
import { type Commit, commitBytes, type ObjectType, objectId, readObjects, withEntries } from '../git/objects.ts';
import type { Repository } from '../git/repository.ts';
import { type State, temporaryIn } from '../state/folder.ts';
import { onFile } from '../system/files.ts';
import type { Correction } from './correct.ts';
import { isSigned, signLike } from './sign.ts';

/** Collects new objects and computes their ids, so that git can store all of one type in one call. */
class NewObjects {
  readonly #state: State;
  readonly #waiting: Record<ObjectType, string[]> = { blob: [], tree: [], commit: [] };

  constructor(state: State) {
    this.#state = state;
  }

  /** `like` is any id of the repository. The temporary files are removed at the end of the run. */
  add(type: ObjectType, bytes: Buffer, like: string): string {
    const location = temporaryIn(this.#state, type);
    onFile(this.#state.folder, () => writeFileSync(location, bytes, { mode: 0o600 }));
    this.#waiting[type].push(location);
    return objectId(type, bytes, like);
  }

  async store(repository: Repository): Promise<void> {
    for (const type of ['blob', 'tree', 'commit'] as const)
      await storeFiles(repository, this.#waiting[type].splice(0), type);
  }
}

/** The folders that hold a correction's files, innermost first, so that the root comes last. */
const foldersOf = ({ rewrites }: Correction): string[] =>
  [...new Set(rewrites.flatMap(({ path }) => ancestorsOf(path)))].sort((a, b) => b.length - a.length);

async function correctedTrees(
  repository: Repository,
  corrections: Correction[],
  objects: NewObjects,
): Promise<string[]> {
  const paths = corrections.flatMap(({ rewrites }) => rewrites.map(({ path }) => path));
  const filtered = await filteredPaths(repository, [...new Set(paths)]);
  const names = corrections.flatMap((entry) => foldersOf(entry).map((folder) => `${entry.commit.id}:${folder}`));
  const trees = await readObjects(repository, names);
  const roots: string[] = [];
  let next = 0;
  for (const correction of corrections) {
    const { commit, rewrites } = correction;
    const ids = new Map<string, string>();
    for (const { path, after } of rewrites)
      ids.set(
        path,
        filtered.has(path) ? await storeFiltered(repository, after, path) : objects.add('blob', after, commit.id),
      );
    for (const folder of foldersOf(correction)) {
      const entries = [...ids]
        .filter(([path]) => parentOf(path) === folder)
        .map(([path, id]) => [nameOf(path), id] as const);
      ids.set(folder, objects.add('tree', withEntries(trees[next++].bytes, new Map(entries)), commit.id));
    }
    roots.push(ids.get('') ?? commit.tree);
  }
  return roots;
}

/** Maps each commit that changes to its copy, and one that is dropped to its parent. No ref is moved. */
export async function writeCommits(
  state: State,
  repository: Repository,
  corrections: Correction[],
): Promise<Map<string, string>> {
  const objects = new NewObjects(state);
  const trees = await correctedTrees(repository, corrections, objects);
  const newIds = new Map<string, string>();
  for (const [at, { commit, emptied }] of corrections.entries()) {
    const copy: Commit = { ...commit, tree: trees[at], parents: commit.parents.map((id) => newIds.get(id) ?? id) };
    if (emptied === 'dropped') newIds.set(commit.id, copy.parents[0]);
    else if (new Set(copy.parents).size < copy.parents.length)
      throw new NumbumpError('a merge would be left with nothing to merge');
    else if (copy.tree === commit.tree && copy.parents.join() === commit.parents.join()) continue;
    else if (!isSigned(commit)) newIds.set(commit.id, objects.add('commit', commitBytes(copy), commit.id));
    else newIds.set(commit.id, await objects.store(repository).then(() => signLike(repository, copy)));
  }
  await objects.store(repository);
  return newIds;
}
