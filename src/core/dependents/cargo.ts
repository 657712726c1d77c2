// Crates that require one another by path, or through `[patch]`. A crate's id is its folder.

import { groupBy, remembering } from '../basics/remember.ts';
import type { Node } from '../formats/tree.ts';
import { selectKey } from '../locators/key.ts';
import { childrenNamed, fieldOf } from '../locators/key-path.ts';
import { type Crate, cratesBelow, dependenciesOf, folderOf } from './cargo-crates.ts';
import { cargoLock, checkIsFree } from './cargo-lock.ts';
import { entriesOf, findManifests, hitOf, holder, homeAt, type Manifest, requirement } from './manifests.ts';
import { cargoAdmits } from './range-rules.ts';
import { isForOlder, raiseLocked, raiseRange } from './ranges.ts';
import type { Raise, Requirement, Scope, Workspace } from './workspace.ts';

const raise: Raise = (range, move) => raiseRange(range, move, cargoAdmits);

/** Cargo does not use a patch for a requirement on an older version, and takes the published crate instead. */
const raisePatched: Raise = (range, move) =>
  isForOlder(range, move.former ?? move.version, cargoAdmits) ? range : raise(range, move);

/** A patch applies to the crate of its real name, which `package` gives, from one registry or git repository. */
const patchKey = (source: string, name: string, node: Node): string =>
  `${source.replace(/(\.git)?\/?$/, '')} ${fieldOf(node, 'package') ?? name}`;

const patchesOf = remembering((root: Manifest) => {
  const tables = selectKey(root.roots, 'patch').flatMap(entriesOf);
  const patches = tables.flatMap(([source, table]) =>
    entriesOf(table).map(([name, node]) => ({ key: patchKey(source, name, node), folder: folderOf(node, root) })),
  );
  return groupBy(patches, ({ key }) => key);
});

function requirementsOf(roots: Node[], crate: Crate, versionOf: (folder?: string) => string): Requirement[] {
  return dependenciesOf(roots).flatMap(([name, node]) => {
    const [range, folder] = [hitOf(childrenNamed(node, 'version')[0] ?? node), folderOf(node, crate)];
    if (folder !== undefined || !range) return requirement(range, folder, raise);
    const source = fieldOf(node, 'git') ?? fieldOf(node, 'registry') ?? 'crates-io';
    const patches = patchesOf(crate.root).get(patchKey(source, name, node)) ?? [];
    const patch = patches.find(({ folder }) => cargoAdmits(range.value, versionOf(folder))) ?? patches[0];
    return requirement(range, patch?.folder, raisePatched);
  });
}

/** A crate's nearest lock file always follows it. These entries are for the lock files of other workspaces. */
function lockedVersions(roots: Node[], text: string, locked: Set<Crate>): Requirement[] {
  const byName = groupBy(locked, ({ name }) => name);
  return cargoLock.entries(roots, text).flatMap(({ name, hit }) => {
    const crates = byName.get(name) ?? [];
    const follow: Raise = (version, move) =>
      crates.length > 1 && version !== move.former ? version : checkIsFree(raiseLocked(version, move), hit);
    return crates.flatMap(({ folder }) => requirement(hit, folder, follow));
  });
}

export async function open(scope: Scope): Promise<Workspace> {
  const crates = await cratesBelow(scope.root, scope.files);
  const homes = crates.all.flatMap(({ folder, versionAt }) => homeAt(folder, versionAt.manifest, versionAt.key));
  const versions = new Map<unknown, string | undefined>(homes.map(([folder, { hit }]) => [folder, hit?.value]));
  const locks = await findManifests(scope, cargoLock.files, 'toml');
  const holders = [
    ...crates.all.map((crate) =>
      holder(crate, (roots) => requirementsOf(roots, crate, (id) => versions.get(id) ?? '')),
    ),
    ...locks.map((lock) => holder(lock, (roots, text) => lockedVersions(roots, text, crates.lockedIn(lock.folder)))),
  ];
  return { homes, holders: new Map(holders) };
}
