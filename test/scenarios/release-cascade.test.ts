// Releases under `cascade: true`, where a package is bumped because its requirement is rewritten.
import { expect, test } from 'vitest';
import { sandbox } from '../support/index.ts';

const manifest = (name, version, dependencies) => `${JSON.stringify({ name, version, dependencies })}\n`;

/** The app pins the ui, which pins the core. The range of `loose` admits every 1.x of the core. */
const workspace = () =>
  sandbox({
    'package.json': '{"private":true,"workspaces":["p/*"]}\n',
    'p/app/package.json': manifest('app', '3.0.0', { ui: '2.0.0' }),
    'p/core/package.json': manifest('core', '1.0.0'),
    'p/loose/package.json': manifest('loose', '4.0.0', { core: '^1.0.0' }),
    'p/ui/package.json': manifest('ui', '2.0.0', { core: '1.0.0' }),
  }).repo('{each: "p/*", when: "src/**", files: package.json, bump: conventional, cascade: true}');

const say = (box, message, name) => box.edit(`p/${name}/src/a`).sh(`git add -A; git commit -qm '${message}'`);
const tags = (box) => box.git('tag', '--points-at', 'HEAD').trim().split('\n');

test.each([
  'numbump run --force --package core --bump minor --tag',
  'numbump run --force --package core; numbump run --package core --tag',
  'numbump set 1.1.0 --package core; numbump set 1.1.0 --package core --tag',
  'numbump run --unreleased --bump minor --tag',
  'numbump run --unreleased --package core --tag',
  'numbump run --unreleased; numbump run --unreleased --tag',
])('%s releases the dependents too, each by a patch and once', (commands) => {
  const box = workspace();
  say(box, 'feat: a', 'core');
  box.sh(`${commands}; numbump run --unreleased --tag`);
  expect([tags(box), box.head('p/app/package.json'), box.status()]).toEqual([
    ['app@3.0.1', 'core@1.1.0', 'ui@2.0.1'],
    manifest('app', '3.0.1', { ui: '2.0.1' }),
    '',
  ]);
});

test.each(['run --force', 'set 1.0.1'])('after %s, a dependent with unreleased commits gets their level', (command) => {
  const box = workspace();
  say(box, 'feat!: a', 'ui');
  say(box, 'feat: b', 'loose');
  box.sh(`numbump ${command} --package core --tag`);
  expect(tags(box)).toEqual(['app@3.0.1', 'core@1.0.1', 'ui@3.0.0']);
});

test('a requirement that a commit has rewritten is released later', () => {
  const box = workspace();
  box.sh('numbump run p/core/package.json --commit; numbump run --unreleased --tag');
  expect(tags(box)).toEqual(['app@3.0.1', 'ui@2.0.1']);
});

test("another package's uncommitted bump, and its cascade, stay out of a release", () => {
  const box = workspace().edit('p/core/src/a');
  box.sh('numbump run; numbump run --force --package loose --tag');
  expect(tags(box)).toEqual(['loose@4.0.1']);
  box.edit('p/loose/src/a').sh('git add p/loose; git commit -qm a p/loose; numbump run --unreleased --tag');
  expect(tags(box)).toEqual(['loose@4.0.2']);
});
