import { cargoLock as lock } from '../dependents/cargo-lock.ts';
import { type NumberRules, partsUpTo, semverFor } from '../schemes/number-rules.ts';
import type { Ecosystem } from './ecosystem.ts';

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
        load: () => import('../dependents/cargo.ts'),
      },
      hint: "With version.workspace = true, the real one is workspace.package.version in the workspace's Cargo.toml",
    },
  ],
  workspaces: [{ file: 'Cargo.toml', keys: ['workspace.members[*]'] }],
};
