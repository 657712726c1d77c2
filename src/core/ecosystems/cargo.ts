import type { Node } from '../formats/tree.ts';
import { isWithin, parentOf } from '../glob.ts';
import { hitOf, selectKey, textAt } from '../locators/key.ts';
import { fieldOf } from '../locators/key-path.ts';
import type { Ecosystem } from './ecosystem.ts';
import { type Lock, versionsOf } from './lock-files.ts';

const lock: Lock = {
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

export const cargo: Ecosystem = {
  name: 'cargo',
  presets: [
    {
      files: ['Cargo.toml'],
      format: 'toml',
      keys: ['package.version', 'workspace.package.version'],
      dialect: 'semver',
      lock,
      hint: "With version.workspace = true, the real one is workspace.package.version in the workspace's Cargo.toml",
    },
  ],
  workspaces: [{ file: 'Cargo.toml', keys: ['workspace.members[*]'] }],
};
