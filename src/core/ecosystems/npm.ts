import { type Lock, versionsOf } from '../dependents/lock-files.ts';
import { MEMBER_LISTS, rootOf } from '../dependents/npm-root.ts';
import type { Dependents } from '../dependents/workspace.ts';
import { selectKey } from '../locators/key.ts';
import { entriesWhere } from '../locators/key-path.ts';
import { type NumberRules, partsUpTo, semverFor } from '../schemes/number-rules.ts';
import type { Ecosystem } from './ecosystem.ts';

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
  otherFiles: ['pnpm-workspace.yaml', '.yarnrc.yml'],
  rootOf,
  load: () => import('../dependents/npm.ts'),
};

/** Source: classes/semver.js in npm's semver package. */
const NPM = semverFor('npm', partsUpTo([Number.MAX_SAFE_INTEGER]));
/** A package that is never published may count its builds after the `+`. */
const PRIVATE: NumberRules = { ...NPM, ignoresMetadata: false };

export const npm: Ecosystem = {
  name: 'npm',
  presets: [
    {
      files: ['package.json'],
      format: 'json',
      keys: ['version'],
      rules: NPM,
      rulesIn: (text) => (/"private"\s*:\s*true/.test(text) ? PRIVATE : undefined),
      lock,
      dependents,
      tagTools: /(?<=")semantic-release(?="\s*:)/,
    },
  ],
  workspaces: MEMBER_LISTS,
};
