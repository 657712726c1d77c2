// Lock files repeat a manifest's version, and their tools refuse them once the two differ.
import { posix } from 'node:path';
import type { Node } from '../formats/tree.ts';
import { ancestorsOf, childOf, nameOf, parentOf } from '../glob.ts';
import { hitOf, loadReader } from '../locators/key.ts';
import { childrenNamed } from '../locators/key-path.ts';
import type { Hit, Locator } from '../locators/types.ts';
import { readText, type Snapshot, type Tree } from '../snapshot.ts';
import { inFile } from '../text/position.ts';

interface Manifest {
  roots: Node[];
  /** Its folder as the lock file names it: `''` for the lock file's own. */
  folder: string;
  /** The key of the value, if the rule names it. */
  key?: string;
  /** The manifests of the same name below it. */
  members(): Promise<{ path: string; roots: Node[] }[]>;
}

export interface Lock {
  files: string[];
  format: string;
  /** Only the nearest lock file can be the manifest's, because entries do not name their folder. */
  nearestOnly?: boolean;
  /** The versions of the project's own packages: of one manifest, or else of all. */
  entries(roots: Node[], names?: (name: string) => boolean): Hit[];
  namesOf(manifest: Manifest): Promise<string[]>;
  spell?(version: string): string;
}

export const versionsOf = (node: Node): Hit[] =>
  childrenNamed(node, 'version').map((version) => hitOf(version, 'version'));

/** Finds the versions of the named packages in a lock file, or of all the project's own. */
export async function lockSearch(lock: Lock, names?: string[]): Promise<Locator & { kind: string }> {
  const read = await loadReader(lock.format);
  const wanted = names && ((name: string) => names.includes(name));
  return {
    kind: 'lock',
    find: (file) => lock.entries(read(file), wanted).sort((a, b) => a.start - b.start),
    explainMiss: () => ({ cause: 'the lock file has no entry for the package' }),
  };
}

/** A manifest's lock files, nearest first. */
export function lockPaths(lock: Lock, manifest: string, exists: (path: string) => boolean): string[] {
  const paths = ancestorsOf(manifest).flatMap((folder) => lock.files.map((name) => childOf(folder, name)));
  return paths.filter(exists).slice(0, lock.nearestOnly ? 1 : undefined);
}

/** The names under which a lock file knows the packages that take their version from a manifest. */
export async function namesInLock(
  lock: Lock,
  lockPath: string,
  { path, key }: { path: string; key?: string },
  around: Snapshot & Tree,
): Promise<string[]> {
  const read = await loadReader(lock.format);
  const rootsOf = async (manifestPath: string): Promise<Node[]> => {
    const file = await readText(around, manifestPath);
    return file ? inFile(file, () => read(file)) : [];
  };
  const members: Manifest['members'] = async () => {
    const paths = (await around.list(parentOf(path))).filter(
      (other) => other !== path && nameOf(other) === nameOf(path),
    );
    // A template or a test fixture need not be valid, and is no member.
    return Promise.all(paths.map(async (other) => ({ path: other, roots: await rootsOf(other).catch(() => []) })));
  };
  const folder = posix.relative(`/${parentOf(lockPath)}`, `/${parentOf(path)}`);
  return lock.namesOf({ roots: await rootsOf(path), folder, key, members });
}
