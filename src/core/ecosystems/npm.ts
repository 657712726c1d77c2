import { MEMBER_LISTS, rootOf } from '../dependents/npm-root.ts';
import type { Dependents } from '../dependents/workspace.ts';
import { selectKey } from '../locators/key.ts';
import { entriesWhere } from '../locators/key-path.ts';
import type { Ecosystem } from './ecosystem.ts';
import { type Lock, versionsOf } from './lock-files.ts';

const lock: Lock = {
  files: ['package-lock.json', 'npm-shrinkwrap.json', 'bun.lock'],
  format: 'json',
  entries(roots) {
    const ofBun = selectKey(roots, 'workspaces');
    const own = (ofBun.length ? ofBun : selectKey(roots, 'packages')).flatMap((packages) =>
      entriesWhere(packages, (folder) => !folder.includes('node_modules/')),
    );
    return [
      ...roots.flatMap((root) => versionsOf('', root)),
      ...own.flatMap(({ name, node }) => versionsOf(name, node)),
    ];
  },
  namesOf: async ({ folder }) => [folder],
};

const dependents: Dependents = {
  manifest: 'package.json',
  locks: [...lock.files, 'pnpm-lock.yaml', 'yarn.lock'],
  rootOf,
  load: () => import('../dependents/npm.ts'),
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
      dependents,
      tagTools: /(?<=")semantic-release(?="\s*:)/,
    },
  ],
  workspaces: MEMBER_LISTS,
};
