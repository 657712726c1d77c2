// Reads the crates of a repository: where each has its version, what it requires by path, and which lock file lists it.

import { getOrAdd, groupBy, remembering } from '../basics/remember.ts';
import type { Node } from '../formats/tree.ts';
import { selectKey, textAt } from '../locators/key.ts';
import { childrenNamed, fieldOf } from '../locators/key-path.ts';
import { ancestorsOf, isWithin } from '../paths/glob.ts';
import { entriesOf, findManifests, type Manifest, pathFrom, reachableFrom, textsAt, valuesIn } from './manifests.ts';
import type { Files } from './workspace.ts';

export interface Crate extends Manifest {
  name?: string;
  /** The manifest of its workspace, which is its own if it belongs to none. */
  root: Manifest;
  /** The manifest and the key that hold its version. */
  versionAt: { manifest: Manifest; key: string };
}

export interface Crates {
  all: Crate[];
  /** The crates that the Cargo.lock in a folder has: its workspace's members, and all that these require by path. */
  lockedIn(folder: string): Set<Crate>;
  named(name?: string): Crate[];
  /** The crates whose version is in a manifest. */
  versionedBy(path: string): Crate[];
}

const TABLES = ['dependencies', 'dev-dependencies', 'build-dependencies', 'dev_dependencies', 'build_dependencies'];

/** Pairs of a dependency's name and its table, or its range alone. */
export function dependenciesOf(roots: Node[]): [string, Node][] {
  const owners = [...roots, ...selectKey(roots, 'workspace'), ...valuesIn(roots, 'target')];
  const tables = owners.flatMap((owner) => TABLES.flatMap((table) => childrenNamed(owner, table)));
  return [...tables, ...valuesIn(roots, 'patch')].flatMap(entriesOf);
}

export function folderOf(dependency: Node, { folder }: Manifest): string | undefined {
  const path = fieldOf(dependency, 'path');
  return path === undefined ? undefined : pathFrom(folder, path);
}

function toCrates(manifests: Manifest[]): Crate[] {
  const workspaces = new Map(
    manifests.filter(({ roots }) => selectKey(roots, 'workspace').length).map((root) => [root.folder, root]),
  );
  const foldersAt = (root: Manifest, key: string): string[] =>
    textsAt(root.roots, key).map((path) => pathFrom(root.folder, path));
  const excluded = remembering((root: Manifest) => foldersAt(root, 'workspace.exclude[*]'));
  const excludes = (root: Manifest, { path, folder }: Manifest): boolean =>
    excluded(root).some((above) => isWithin(above, path)) && !foldersAt(root, 'workspace.members[*]').includes(folder);
  return manifests.map((manifest) => {
    const named = foldersAt(manifest, 'package.workspace');
    const above = (named.length ? named : ancestorsOf(manifest.path)).flatMap((folder) => workspaces.get(folder) ?? []);
    const root = above.find((candidate) => !excludes(candidate, manifest)) ?? manifest;
    const inherits = textAt(manifest.roots, 'package.version.workspace') === 'true';
    const versionAt = inherits
      ? { manifest: root, key: 'workspace.package.version' }
      : { manifest, key: 'package.version' };
    return { ...manifest, name: textAt(manifest.roots, 'package.name'), root, versionAt };
  });
}

async function readCrates(root: string, files: Files): Promise<Crates> {
  const all = toCrates(await findManifests({ root, files }, ['Cargo.toml'], 'toml'));
  const [byFolder, byName] = [groupBy(all, ({ folder }) => folder), groupBy(all, ({ name }) => name)];
  const [byRoot, byHome] = [
    groupBy(all, ({ root }) => root.folder),
    groupBy(all, (one) => one.versionAt.manifest.path),
  ];
  const required = (crate: Crate): Crate[] =>
    dependenciesOf(crate.roots).flatMap(([, node]) => {
      const folder = folderOf(node, crate);
      // A crate that inherits a dependency finds its path in the workspace's manifest.
      const inherited = fieldOf(node, 'workspace') === 'true' ? crate.root.folder : undefined;
      return byFolder.get(folder ?? inherited ?? crate.folder) ?? [];
    });
  const locked = remembering((members: Crate[]) => reachableFrom(members, required));
  return {
    all,
    lockedIn: (folder) => locked(byRoot.get(folder) ?? []),
    named: (name) => byName.get(name) ?? [],
    versionedBy: (path) => byHome.get(path) ?? [],
  };
}

const known = remembering((_: Files) => new Map<string, Promise<Crates>>());

/** The crates in and below a folder, which are read once. */
export function cratesBelow(folder: string, files: Files): Promise<Crates> {
  return getOrAdd(known(files), folder, () => readCrates(folder, files));
}
