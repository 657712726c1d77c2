// Cargo.lock. It knows a local crate by its name and version, and does not say in which folder the crate is.

import { NumbumpError } from '../basics/errors.ts';
import { groupBy } from '../basics/remember.ts';
import type { Node } from '../formats/tree.ts';
import { selectKey, textAt } from '../locators/key.ts';
import { fieldOf } from '../locators/key-path.ts';
import type { Hit } from '../locators/types.ts';
import { parentOf } from '../paths/glob.ts';
import { cratesBelow } from './cargo-crates.ts';
import type { Entry, Lock } from './lock-files.ts';
import { hitAt } from './manifests.ts';

interface LockedVersion extends Hit {
  /** The versions of the lock file's other crates of this name. */
  taken?: string[];
}

function entries(roots: Node[], text: string): Entry[] {
  const byName = groupBy(selectKey(roots, 'package[*]'), (crate) => fieldOf(crate, 'name') ?? '');
  const own = [...byName].flatMap(([name, crates]) =>
    crates.flatMap((crate) => {
      const hit = !fieldOf(crate, 'source') && hitAt([crate], 'version');
      if (!hit) return [];
      const taken = crates.flatMap((other) => (other === crate ? [] : (fieldOf(other, 'version') ?? [])));
      return { name, hit: { ...hit, taken } };
    }),
  );
  // Where two crates share a name, their dependents say "name version".
  const labels = new Set(own.map(({ name, hit }) => `${name} ${hit.value}`));
  const mentions = [...text.matchAll(/"([\w-]+) (\d[^"\s]*)"/g)]
    .filter(([, name, version]) => labels.has(`${name} ${version}`))
    .map(({ 1: name, 2: value, index }) => ({ name, hit: { start: index + name.length + 2, value } }));
  return [...own, ...mentions];
}

export function checkIsFree(version: string, { value, taken }: LockedVersion): string {
  if (version === value || !taken?.includes(version)) return version;
  throw new NumbumpError(
    `this lock file already has another crate of this name at ${version}. Choose another version, or set it by hand and run "cargo update --workspace"`,
  );
}

export const cargoLock: Lock = {
  files: ['Cargo.lock'],
  format: 'toml',
  lacksFolders: true,
  entries,
  async namesOf({ roots, key, lockPath, manifestPath, files }) {
    const crates = await cratesBelow(parentOf(lockPath), files);
    const locked = crates.lockedIn(parentOf(lockPath));
    const name =
      key === 'workspace.package.version'
        ? undefined
        : textAt(roots, 'package.version') && textAt(roots, 'package.name');
    // An entry may belong to another crate of the same name, while this one is not in the lock file at all.
    const isShadowed = (own: string): boolean => {
      const inLock = crates.named(own).filter((crate) => locked.has(crate));
      return inLock.length > 0 && !inLock.some(({ versionAt }) => versionAt.manifest.path === manifestPath);
    };
    const inheriting = crates.versionedBy(manifestPath).filter(({ versionAt }) => versionAt.key !== 'package.version');
    return (name ? [name] : inheriting.flatMap((crate) => crate.name ?? [])).filter((own) => !isShadowed(own));
  },
  spell: checkIsFree,
};
