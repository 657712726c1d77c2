// Lock files repeat a manifest's version, and their tools refuse them once the two differ.
import { posix } from 'node:path';
import { inFile, type NamedText } from '../basics/position.ts';
import { groupBy, remembering } from '../basics/remember.ts';
import type { Node } from '../formats/tree.ts';
import { hitOf, loadReader } from '../locators/key.ts';
import { childrenNamed } from '../locators/key-path.ts';
import type { Hit, Locator } from '../locators/types.ts';
import { ancestorsOf, childOf, nameOf, parentOf } from '../paths/glob.ts';
import { readText, type Snapshot, type Tree } from '../paths/snapshot.ts';

interface Manifest {
  roots: Node[];
  /** Its own path and its folder, as the lock file names them: `''` for the lock file's own folder. */
  path: string;
  folder: string;
  /** The key of the value, if the rule names it. */
  key?: string;
  /** The paths of both files from the repository's root, and the files around them. */
  manifestPath: string;
  lockPath: string;
  files: Snapshot & Tree;
  /** A file's text, by its path from the lock file's folder. */
  textOf(path: string): Promise<string>;
}

/** A place that repeats the version of one of the project's own packages. */
export interface Entry {
  name: string;
  hit: Hit;
}

export interface Lock {
  files: string[];
  /** The format of the lock file and of the manifest, if they are structured. */
  format?: string;
  /** Whether entries lack their folder. Then only the nearest lock file is taken, and an entry's version counts too. */
  lacksFolders?: boolean;
  entries(roots: Node[], text: string): Entry[];
  namesOf(manifest: Manifest): Promise<string[]>;
  spell?(version: string, hit: Hit): string;
}

export const versionsOf = (name: string, node: Node): Entry[] =>
  childrenNamed(node, 'version').map((version) => ({ name, hit: hitOf(version, 'version') }));

const readerOf = async ({ format }: Lock): Promise<(file: NamedText) => Node[]> =>
  format ? loadReader(format) : () => [];

/** A lock file is indexed once, however many of its packages move. */
const loadIndex = remembering(async (lock: Lock) => {
  const read = await readerOf(lock);
  return remembering((file: NamedText) => groupBy(lock.entries(read(file), file.text), ({ name }) => name));
});

/** If several packages have the same name, keeps the entries that hold the first matching one of `versions`. */
function withVersion(entries: Entry[], versions: string[]): Entry[] {
  const byVersion = groupBy(entries, ({ hit }) => hit.value);
  return byVersion.size > 1 ? (versions.map((version) => byVersion.get(version)).find(Boolean) ?? []) : entries;
}

/**
 * Finds the versions of the named packages in a lock file, or of all the project's own packages.
 * `versions` are those that the named packages may have there.
 */
export async function lockSearch(
  lock: Lock,
  names?: string[],
  versions?: string[],
): Promise<Locator & { kind: string }> {
  const indexOf = await loadIndex(lock);
  const narrow = (entries: Entry[]): Entry[] =>
    lock.lacksFolders && versions ? withVersion(entries, versions) : entries;
  return {
    kind: 'lock',
    find: (file) =>
      [...new Set(names ?? indexOf(file).keys())]
        .flatMap((name) => narrow(indexOf(file).get(name) ?? []))
        .map(({ hit }) => hit)
        .sort((a, b) => a.start - b.start),
    explainMiss: () => ({ cause: 'the lock file has no entry for the package' }),
  };
}

/** A manifest's lock files, nearest first. */
export function lockPaths(lock: Lock, manifest: string, exists: (path: string) => boolean): string[] {
  const paths = ancestorsOf(manifest).flatMap((folder) => lock.files.map((name) => childOf(folder, name)));
  return paths.filter(exists).slice(0, lock.lacksFolders ? 1 : undefined);
}

/** The names under which a lock file knows the packages that take their version from a manifest. */
export async function namesInLock(
  lock: Lock,
  lockPath: string,
  { path, key }: { path: string; key?: string },
  around: Snapshot & Tree,
): Promise<string[]> {
  const [read, file] = await Promise.all([readerOf(lock), readText(around, path)]);
  const folder = posix.relative(`/${parentOf(lockPath)}`, `/${parentOf(path)}`);
  const textOf: Manifest['textOf'] = async (other) =>
    (await readText(around, posix.join(parentOf(lockPath), other)))?.text ?? '';
  return lock.namesOf({
    roots: file ? inFile(file, () => read(file)) : [],
    path: childOf(folder, nameOf(path)),
    folder,
    key,
    manifestPath: path,
    lockPath,
    files: around,
    textOf,
  });
}
