// The real package managers, with numbump as a dependency and not on PATH. No registry is asked.
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT, sandbox } from '../support/index.ts';
import { withTool } from '../support/tools.ts';

function pack(box, name, from, dependencies) {
  const manifest = JSON.parse(readFileSync(join(from, 'package.json'), 'utf8'));
  for (const file of manifest.files ?? ['.'])
    cpSync(join(from, file), box.path(`../${name}/package/${file}`), { recursive: true });
  box.write(`../${name}/package/package.json`, JSON.stringify({ ...manifest, dependencies }));
  box.must('tar', ['czf', `../${name}.tgz`, '-C', `../${name}`, 'package']);
  return `file:${box.path(`../${name}.tgz`)}`;
}

function project(tool, files, fields) {
  const box = withTool(sandbox({ '.gitignore': 'node_modules\n.yarn\n.pnp.*\n', ...files }), tool);
  const numbump = pack(box, 'numbump', PROJECT, { husky: pack(box, 'husky', join(PROJECT, 'node_modules/husky')) });
  box.write(
    'package.json',
    `${JSON.stringify({ name: 'a', version: '1.0.0', ...fields, devDependencies: { numbump } }, null, 2)}\n`,
  );
  rmSync(join(box.bin, 'numbump'));
  Object.assign(box.env, { YARN_ENABLE_NETWORK: '0', YARN_ENABLE_TELEMETRY: '0', npm_config_offline: 'true' });
  return box.repo();
}

const isLive = (box, runner) => JSON.parse(box.sh(`${runner} numbump status --json`)).hook.live;

test.each([
  ['npm', 'npm install', 'npx', {}],
  ['pnpm', 'pnpm install', 'pnpm exec', {}],
  ['yarn 1', 'yarn install --offline', 'yarn -s', {}],
  ['yarn 4', 'yarn install', 'yarn', { '.yarnrc.yml': 'nodeLinker: node-modules\n' }],
  ['yarn 4', 'yarn install', 'yarn', {}],
  ['bun', 'bun install', 'bun run --silent', {}],
])('with %s, a commit bumps, here and in a fresh clone (%#)', (tool, install, runner, files) => {
  const box = project(tool, files, { private: true });
  box.sh(`${install}; ${runner} numbump install; git add -A; git commit -qm install`);
  expect([isLive(box, runner), box.work('b').head('BUILD')]).toEqual([true, '6\n']);
  box.git('clone', '-q', '.', '../clone');
  box.cd('../clone').sh(`${install}; git checkout -qb topic`);
  expect([box.status(), box.work('c').work('d').head('BUILD')]).toEqual(['', '8\n']);
  box.git('checkout', '-q', 'main');
  box.work('e').git('merge', '--no-edit', 'topic');
  expect(box.head('BUILD')).toBe('9\n');
});

test('a package that Yarn 4 may publish gets no postinstall, and each clone is told its step', () => {
  const box = project('yarn 4');
  expect(box.sh('yarn install; yarn numbump install')).toContain('Each new clone must run "yarn numbump install"');
  box.sh('git add -A; git commit -qm install; git clone -q . ../clone');
  box.cd('../clone').sh('yarn install');
  expect([box.read('package.json').includes('scripts'), isLive(box, 'yarn')]).toEqual([false, false]);
});

test('status knows that the hook cannot find numbump, and "prepare" leaves standard output to npm', () => {
  const box = project('npm');
  box.sh('npm install; npx numbump install; git config --unset merge.numbump.driver');
  expect(JSON.parse(box.sh('npm pack --json --dry-run'))).toMatchObject([{ name: 'a' }]);
  rmSync(box.path('node_modules/.bin/numbump'));
  expect(JSON.parse(box.numbump('status', '--json')).hook).toMatchObject({
    live: false,
    detail: expect.stringContaining('cannot find numbump'),
  });
});
