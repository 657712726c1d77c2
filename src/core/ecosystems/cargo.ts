import { wholeRepositoryIf } from '../dependents/workspace.ts';
import type { Node } from '../formats/tree.ts';
import { isWithin, parentOf } from '../glob.ts';
import { selectKey, textAt } from '../locators/key.ts';
import { fieldOf } from '../locators/key-path.ts';
import { type NumberRules, partsUpTo, semverFor } from '../schemes/number-rules.ts';
import type { Ecosystem } from './ecosystem.ts';
import { type Lock, versionsOf } from './lock-files.ts';

const lock: Lock = {
  files: ['Cargo.lock'],
  format: 'toml',
  nearestOnly: true,
  entries(roots, text) {
    const crates = selectKey(roots, 'package[*]');
    const own = crates.flatMap((crate) =>
      fieldOf(crate, 'source') ? [] : versionsOf(fieldOf(crate, 'name') ?? '', crate),
    );
    // Where two crates share a name, their dependents say "name version".
    const labels = new Set(own.map(({ name, hit }) => `${name} ${hit.value}`));
    const mentions = [...text.matchAll(/"([\w-]+) (\d[^"\s]*)"/g)]
      .filter(([, name, version]) => labels.has(`${name} ${version}`))
      .map(({ 1: name, 2: value, index }) => ({ name, hit: { start: index + name.length + 2, value } }));
    return [...own, ...mentions];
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

/** Source: the tests in src/tests/krate/publish/build_metadata.rs of rust-lang/crates.io. Parts have 64 bits. */
const CARGO = semverFor('Cargo', partsUpTo([2n ** 64n - 1n]));
/** A crate that is never published may count its builds after the `+`. */
const UNPUBLISHED: NumberRules = { ...CARGO, ignoresMetadata: false };

export const cargo: Ecosystem = {
  name: 'cargo',
  presets: [
    {
      files: ['Cargo.toml'],
      format: 'toml',
      keys: ['package.version', 'workspace.package.version'],
      rules: CARGO,
      rulesIn: (text) => (/^publish\s*=\s*false/m.test(text) ? UNPUBLISHED : undefined),
      lock,
      dependents: {
        manifest: 'Cargo.toml',
        locks: lock.files,
        rootOf: wholeRepositoryIf(/^\s*\[workspace\b|^\s*workspace\.|\bpath\s*=\s*["'](?![^"']*\.rs["'])/m),
        load: () => import('../dependents/cargo.ts'),
      },
      hint: "With version.workspace = true, the real one is workspace.package.version in the workspace's Cargo.toml",
    },
  ],
  workspaces: [{ file: 'Cargo.toml', keys: ['workspace.members[*]'] }],
};
