// What npm, pnpm, Yarn and bun link beyond plain ranges, judged by these tools themselves.
import { expect, test, vi } from 'vitest';
import { withTool } from '../support/tools.ts';
import { expectAccepted, expectRun, manifest, project, refusalIn } from '../support/workspaces.ts';

vi.setConfig({ testTimeout: 120_000 });

const V = '«1.4.0→2.0.0»';
const TOOLS = {
  npm: { lock: 'npm install --offline --no-audit', verify: 'npm ci --offline --no-audit' },
  pnpm: { lock: 'pnpm install --offline', verify: 'pnpm install --offline --frozen-lockfile' },
  'yarn 4': { lock: 'touch yarn.lock; yarn', verify: 'yarn --immutable' },
  bun: { lock: 'bun install', verify: 'bun install --frozen-lockfile' },
};
const root = (rest = {}) => manifest('root', undefined, { private: true, workspaces: ['p/*'], ...rest });
const needing = (name, dependencies) => manifest(name, '1.0.0', { dependencies });
const BASE = {
  '.gitignore': 'node_modules\n.yarn\n.pnp*\n',
  'package.json': root(),
  'p/core/package.json': manifest('@x/core', V),
};
const PNPM = 'packages: ["p/*"]\nlinkWorkspacePackages: true\n';

function accepted(tool, own, rule = '{when: "p/core/**", files: p/core/package.json, bump: major}') {
  const files = { ...BASE, ...own };
  expectAccepted(withTool(project(files), tool), files, { rule, edited: 'p/core/x', ...TOOLS[tool] });
}

test("pnpm's catalogs, aliases and overrides", () =>
  accepted('pnpm', {
    'pnpm-workspace.yaml': `${PNPM}catalog:\n  '@x/core': ^${V}\ncatalogs:\n  exact:\n    '@x/core': ${V}
  wide:\n    '@x/core': '>=1'\noverrides:\n  'e>@x/core': workspace:~${V}\n`,
    'p/a/package.json': needing('a', { '@x/core': 'catalog:' }),
    'p/b/package.json': needing('b', { '@x/core': 'catalog:exact' }),
    'p/c/package.json': needing('c', { '@x/core': 'catalog:wide' }),
    'p/d/package.json': needing('d', { one: `workspace:@x/core@^${V}`, two: `npm:@x/core@^${V}` }),
    'p/e/package.json': needing('e', { '@x/core': '*' }),
  }));

test("pnpm's lock file for each package", () =>
  accepted('pnpm', {
    'pnpm-workspace.yaml': `${PNPM}sharedWorkspaceLockfile: false\ncatalog:\n  '@x/core': ^${V}\n`,
    'p/a/package.json': needing('a', { '@x/core': `workspace:^${V}` }),
    'p/b/package.json': needing('b', { '@x/core': 'catalog:' }),
  }));

test("Yarn's catalogs, aliases, resolutions and nested workspaces", () =>
  accepted('yarn 4', {
    'package.json': root({ resolutions: { 'c/@x/core': `~${V}` } }),
    '.yarnrc.yml': `catalog:\n  '@x/core': ${V}\n`,
    'p/core/package.json': manifest('@x/core', V, { workspaces: ['sub/*'] }),
    'p/a/package.json': manifest('a', '1.0.0', { workspaces: ['sub/*'], dependencies: { '@x/core': 'catalog:' } }),
    'p/a/sub/s/package.json': needing('s', { '@x/core': '«1.x→2.x»' }),
    'p/b/package.json': needing('b', { '0ld': `npm:@x/core@^${V}` }),
    'p/c/package.json': needing('c', { '@x/core': '*' }),
  }));

test.each(['yarn 4', 'pnpm'])('%s links the root package too', (tool) =>
  accepted(
    tool,
    {
      'package.json': manifest('lib', V, { workspaces: ['p/*'] }),
      'pnpm-workspace.yaml': PNPM,
      'p/core/package.json': needing('demo', { lib: `^${V}` }),
    },
    '{when: "p/core/**", files: package.json, bump: major}',
  ),
);

test('npm links the packages that a project takes by file: to one another', () =>
  accepted('npm', {
    'package.json': needing('app', { '@x/core': 'file:p/core', a: 'file:./p/a/' }),
    'p/a/package.json': needing('a', { '@x/core': V }),
    'p/unlinked/package.json': needing('unlinked', { '@x/core': '1.4.0' }),
  }));

test("bun's catalogs, aliases and overrides", () =>
  accepted('bun', {
    'package.json': root({
      workspaces: { packages: ['p/*'], catalog: { '@x/core': `^${V}` } },
      overrides: { '@x/core': `~${V}` },
    }),
    'p/a/package.json': needing('a', { '@x/core': 'catalog:' }),
    'p/b/package.json': needing('b', { one: `workspace:@x/core@^${V}`, two: `npm:@x/core@^${V}` }),
  }));

test("npm's overrides", () =>
  accepted('npm', {
    'package.json': root({ overrides: { a: { '@x/core': `^${V}` } } }),
    'p/a/package.json': needing('a', { '@x/core': '*' }),
  }));

test('without a lock file, neither an alias nor the root is taken to be linked', () =>
  expectRun(
    {
      'package.json': manifest('lib', V, { workspaces: ['p/*'] }),
      'p/core/package.json': manifest('@x/core', V),
      'p/a/package.json': needing('a', { old: 'npm:@x/core@^1.4.0', lib: '^1.4.0' }),
    },
    ...'run package.json p/core/package.json --bump major'.split(' '),
  ));

test('a catalog entry and an override stay if pnpm takes them from a registry', () =>
  expectRun(
    {
      ...BASE,
      'pnpm-workspace.yaml': "packages: ['p/*']\ncatalog:\n  '@x/core': 1.4.0\noverrides:\n  'z>@x/core': 1.4.0\n",
      'p/a/package.json': needing('a', { '@x/core': 'catalog:' }),
      'pnpm-lock.yaml': `catalogs:\n  default:\n    '@x/core':\n      specifier: 1.4.0\n      version: 1.4.0
importers:\n  p/a:\n    dependencies:\n      '@x/core':\n        specifier: 'catalog:'\n        version: 1.4.0\n`,
    },
    ...'run p/core/package.json --bump major'.split(' '),
  ));

/** A package from outside the workspace, which is given the workspace's `@x/core`. */
function withPlugin(tool, ownRange) {
  const files = {
    ...BASE,
    'p/core/package.json': manifest('@x/core', '«1.4.0→1.5.0»'),
    'p/a/package.json': needing('a', { '@x/core': ownRange, plugin: 'file:../../plugin.tgz' }),
    'package/package.json': needing('plugin', { '@x/core': '^1.4.0' }),
  };
  const box = withTool(project(files), tool);
  box.sh('tar czf plugin.tgz package');
  return { box, files };
}

test("Yarn's lock file keeps the range of an installed package", () => {
  const { box, files } = withPlugin('yarn 4', '^«1.4.0→1.5.0»');
  const rule = '{when: "p/core/**", files: p/core/package.json, bump: minor, dependents: all}';
  expectAccepted(box, files, { rule, edited: 'p/core/x', ...TOOLS['yarn 4'] });
});

test.each([
  ['npm', 'package-lock.json'],
  ['yarn 4', 'yarn.lock'],
  ['bun', 'bun.lock'],
])('%s: a version that an installed package does not admit is refused', (tool, lock) => {
  const { box } = withPlugin(tool, '*');
  box.sh(TOOLS[tool].lock);
  expect(refusalIn(box, 'run', 'p/core/package.json', '--bump', 'major')).toMatch(
    new RegExp(`${lock}:\\d+: .*plugin.*"\\^1.4.0" does not allow 2.0.0`),
  );
});

test('`*` admits a prerelease, but not for Yarn', () => {
  const args = 'run p/core/package.json --bump preminor --preid rc'.split(' ');
  const files = {
    ...BASE,
    'p/core/package.json': manifest('@x/core', '«1.4.0→1.5.0-rc.0»'),
    'p/a/package.json': needing('a', { '@x/core': '*' }),
    'p/b/package.json': needing('b', { '@x/core': 'workspace:*' }),
  };
  expectRun(files, ...args);
  expect(refusalIn(project({ ...files, 'yarn.lock': '' }), ...args)).toMatch(/p\/a\/package.json:5: .*"\*"/);
});

test("a requirement that bun's binary lock file repeats is refused", () => {
  const box = project({ ...BASE, 'p/a/package.json': needing('a', { '@x/core': '1.4.0' }), 'bun.lockb': '\0' });
  expect(refusalIn(box, 'run', 'p/core/package.json')).toContain('cannot update bun.lockb');
});
