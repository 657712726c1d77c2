// Lock files repeat a manifest's version, and their tools refuse them once the two differ.
import { posix } from 'node:path';
import type { Mapping, Node } from '../formats/tree.ts';
import { ancestorsOf, childOf, isWithin, nameOf, parentOf } from '../glob.ts';
import { hitOf, loadReader, selectKey } from '../locators/key.ts';
import { childrenNamed, fieldOf, scalarOf } from '../locators/key-path.ts';
import type { Hit } from '../locators/types.ts';
import { normalisePep440 } from '../schemes/version.ts';
import type { TextFile } from '../text/encoding.ts';
import { inFile } from '../text/position.ts';
import type { Preset } from './index.ts';

/** The files around a manifest, by paths from a common root. */
interface Surroundings {
  read(path: string): Promise<TextFile | undefined>;
  list(folder: string): Promise<string[]>;
}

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

const textAt = (roots: Node[], key: string): string | undefined => scalarOf(selectKey(roots, key)[0])?.raw;
const versionsOf = (node: Node): Hit[] => childrenNamed(node, 'version').map((version) => hitOf(version, 'version'));
const pythonName = (name: string): string => name.toLowerCase().replace(/[-_.]+/g, '-');

const npm: Lock = {
  files: ['package-lock.json', 'npm-shrinkwrap.json'],
  format: 'json',
  entries: (roots, wanted = (folder) => !folder.includes('node_modules/')) => [
    ...(wanted('') ? roots.flatMap(versionsOf) : []),
    ...selectKey(roots, 'packages')
      .flatMap((packages) => (packages as Mapping).entries ?? [])
      .flatMap(({ name, node }) => (wanted(name) ? versionsOf(node) : [])),
  ],
  namesOf: async ({ folder }) => [folder],
};

const cargo: Lock = {
  files: ['Cargo.lock'],
  format: 'toml',
  nearestOnly: true,
  entries(roots, wanted = () => true) {
    const own = selectKey(roots, 'package[*]').filter(
      (crate) => !fieldOf(crate, 'source') && wanted(fieldOf(crate, 'name') ?? ''),
    );
    // Where two crates share a name, their dependents say "name version".
    const labels = new Set(own.map((crate) => `${fieldOf(crate, 'name')} ${fieldOf(crate, 'version')}`));
    const mentions = selectKey(roots, 'package[*].dependencies[*]')
      .map((node) => hitOf(node, 'dependencies'))
      .filter(({ value }) => labels.has(value))
      .map(({ start, value }) => ({ start: start + value.indexOf(' ') + 1, value: value.split(' ')[1] }));
    return [...own.flatMap(versionsOf), ...mentions];
  },
  async namesOf({ roots, key, members }) {
    const inherits = (crate: Node[]): boolean => textAt(crate, 'package.version.workspace') === 'true';
    const isOwnVersion = key !== 'workspace.package.version' && textAt(roots, 'package.version');
    const below = isOwnVersion ? [] : await members();
    // A workspace inside this one has a version of its own.
    const nested = below
      .filter((member) => selectKey(member.roots, 'workspace').length)
      .map(({ path }) => parentOf(path));
    const own = below
      .filter(({ path }) => !nested.some((folder) => isWithin(folder, path)))
      .map((member) => member.roots);
    const crates = isOwnVersion ? [roots] : [roots, ...own].filter(inherits);
    return crates.flatMap((crate) => textAt(crate, 'package.name') ?? []);
  },
};

const uv: Lock = {
  files: ['uv.lock'],
  format: 'toml',
  entries: (roots, wanted = () => true) =>
    selectKey(roots, 'package[*]').flatMap((entry) => {
      const folder = ['editable', 'virtual', 'directory']
        .map((kind) => textAt([entry], `source.${kind}`))
        .find(Boolean);
      return folder && wanted(`${fieldOf(entry, 'name')} ${folder}`) ? versionsOf(entry) : [];
    }),
  namesOf: async ({ roots, folder }) => [`${pythonName(textAt(roots, 'project.name') ?? '')} ${folder || '.'}`],
  spell: normalisePep440,
};

export const LOCKS: Record<NonNullable<Preset['lock']>, Lock> = { npm, cargo, uv };

export async function lockEntries(lock: Lock, file: TextFile, names?: string[]): Promise<Hit[]> {
  const read = await loadReader(lock.format);
  const wanted = names && ((name: string) => names.includes(name));
  return inFile(file, () => lock.entries(read(file), wanted)).sort((a, b) => a.start - b.start);
}

/** Where a manifest's lock files could be, nearest first. */
export function lockPaths(lock: Lock, manifestPath: string): string[] {
  return ancestorsOf(manifestPath).flatMap((folder) => lock.files.map((name) => childOf(folder, name)));
}

/** The names under which a lock file knows the packages that take their version from a manifest. */
export async function namesInLock(
  lock: Lock,
  lockPath: string,
  { path, key }: { path: string; key?: string },
  around: Surroundings,
): Promise<string[]> {
  const read = await loadReader(lock.format);
  const rootsOf = async (manifestPath: string): Promise<Node[]> => {
    const file = await around.read(manifestPath);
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

export function ownLocks(lock: Lock, existing: string[]): string[] {
  return lock.nearestOnly ? existing.slice(0, 1) : existing;
}
