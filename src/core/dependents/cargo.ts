// Crates that require one another by path. A crate's id is its folder.
import type { Node } from '../formats/tree.ts';
import { ancestorsOf, childOf } from '../glob.ts';
import { loadReader, selectKey, textAt } from '../locators/key.ts';
import { childrenNamed, fieldOf, scalarOf } from '../locators/key-path.ts';
import { groupBy } from '../remember.ts';
import { entriesOf, hitAt, type Manifest, pathFrom, pathsNamed, readManifests } from './manifests.ts';
import { cargoAdmits } from './range-rules.ts';
import { raiseLocked, raiseRange } from './ranges.ts';
import type { Home, Move, Requirement, RequiringFile, Scope, Workspace } from './workspace.ts';

const TABLES = ['dependencies', 'dev-dependencies', 'build-dependencies', 'dev_dependencies', 'build_dependencies'];

const raise = (range: string, move: Move): string => raiseRange(range, move, cargoAdmits);

const tablesIn = (roots: Node[], key: string): Node[] =>
  selectKey(roots, key)
    .flatMap(entriesOf)
    .map(([, table]) => table);

function dependenciesOf(roots: Node[]): [string, Node][] {
  const owners = [...roots, ...selectKey(roots, 'workspace'), ...tablesIn(roots, 'target')];
  const tables = owners.flatMap((owner) => TABLES.flatMap((table) => childrenNamed(owner, table)));
  return [...tables, ...tablesIn(roots, 'patch')].flatMap(entriesOf);
}

/** The folders that `[patch.crates-io]` puts in place of published crates, by name. */
function patchesOf({ roots, folder }: Manifest): Map<string, string> {
  return new Map(
    selectKey(roots, 'patch.crates-io')
      .flatMap(entriesOf)
      .flatMap(([name, node]) => {
        const path = fieldOf(node, 'path');
        return path === undefined ? [] : [[fieldOf(node, 'package') ?? name, pathFrom(folder, path)]];
      }),
  );
}

function requirementsOf(roots: Node[], folder: string, patches: Map<string, string>): Omit<Requirement, 'raise'>[] {
  return dependenciesOf(roots).flatMap(([name, node]) => {
    const [path, range] = [fieldOf(node, 'path'), scalarOf(childrenNamed(node, 'version')[0] ?? node)];
    const patch = (fieldOf(node, 'git') ?? fieldOf(node, 'package')) ? undefined : patches.get(name);
    const id = path === undefined ? patch : pathFrom(folder, path);
    return range && id !== undefined ? { id, start: range.start, value: range.raw } : [];
  });
}

function homeOf(crate: Manifest, root: Manifest | undefined): Home | undefined {
  const inherits = textAt(crate.roots, 'package.version.workspace') === 'true';
  const [manifest, key] = inherits ? [root, 'workspace.package.version'] : [crate, 'package.version'];
  const version = manifest && hitAt(manifest.roots, key);
  return version && { path: manifest.path, hit: version };
}

/** A crate outside the workspace has a lock file of its own, which knows the workspace's crates by name alone. */
function otherLock(
  path: string,
  read: (file: Manifest['file']) => Node[],
  crates: Map<unknown, Manifest[]>,
  lockOf: (folder: string) => string | undefined,
): RequiringFile {
  return {
    requirements: (file) =>
      selectKey(read(file), 'package[*]').flatMap((entry) => {
        const [crate, namesake] = crates.get(fieldOf(entry, 'name') ?? '') ?? [];
        const isOther = crate && !namesake && !fieldOf(entry, 'source') && lockOf(crate.folder) !== path;
        const version = hitAt([entry], 'version');
        return isOther && version ? { ...version, id: crate.folder, raise: raiseLocked } : [];
      }),
  };
}

export async function open({ root: top, files }: Scope): Promise<Workspace> {
  const [paths, read] = await Promise.all([files.list(top), loadReader('toml')]);
  const manifests = await readManifests(pathsNamed(['Cargo.toml'], paths), 'toml', files);
  const roots = new Map(
    manifests.filter(({ roots }) => selectKey(roots, 'workspace').length).map((root) => [root.folder, root]),
  );
  const patches = new Map([...roots.values()].map((root) => [root, patchesOf(root)]));
  const workspace = { homes: new Map<string, Home>(), holders: new Map<string, RequiringFile>() };
  for (const manifest of manifests) {
    const { path, folder } = manifest;
    const named = textAt(manifest.roots, 'package.workspace');
    const root = (named ? [pathFrom(folder, named)] : ancestorsOf(path)).map((above) => roots.get(above)).find(Boolean);
    const [home, patched] = [homeOf(manifest, root), (root && patches.get(root)) ?? patchesOf(manifest)];
    if (home) workspace.homes.set(folder, home);
    workspace.holders.set(path, {
      requirements: (file) => requirementsOf(read(file), folder, patched).map((found) => ({ ...found, raise })),
    });
  }

  const locks = new Set(pathsNamed(['Cargo.lock'], paths));
  const crates = groupBy(manifests, ({ roots }) => textAt(roots, 'package.name'));
  const lockOf = (folder: string): string | undefined =>
    [folder, ...ancestorsOf(folder)].map((above) => childOf(above, 'Cargo.lock')).find((lock) => locks.has(lock));
  for (const path of locks) {
    if (manifests.some(({ folder }) => workspace.homes.has(folder) && lockOf(folder) !== path))
      workspace.holders.set(path, otherLock(path, read, crates, lockOf));
  }
  return { ...workspace, homes: [...workspace.homes] };
}
