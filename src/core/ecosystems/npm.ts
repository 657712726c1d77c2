import type { Mapping } from '../formats/tree.ts';
import { selectKey } from '../locators/key.ts';
import type { Ecosystem } from './ecosystem.ts';
import { type Lock, versionsOf } from './lock-files.ts';

const lock: Lock = {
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

export const npm: Ecosystem = {
  name: 'npm',
  presets: [
    {
      files: ['package.json'],
      format: 'json',
      keys: ['version'],
      dialect: 'semver',
      lock,
      tagTools: /(?<=")semantic-release(?="\s*:)/,
    },
  ],
  workspaces: [
    { file: 'package.json', keys: ['workspaces[*]', 'workspaces.packages[*]'] },
    { file: 'pnpm-workspace.yaml', keys: ['packages[*]'] },
  ],
};
