// Charts of `apiVersion: v1`, aliases and YAML anchors.
import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { isOnPath } from '../support/tools.ts';
import { expectAccepted, expectRun, project, refusalIn } from '../support/workspaces.ts';

const V = '«1.2.3→1.3.0»';
const chart = (name, version, api = 'v2') => `apiVersion: ${api}\nname: ${name}\nversion: ${version}\n`;
const needs = (name, version, rest = '') =>
  `- name: ${name}\n  version: ${version}\n  repository: file://../${name}\n${rest}`;

test("requirements.yaml follows, and its lock file with Helm 2's digest", () => {
  const digest = (version) =>
    createHash('sha256')
      .update(`{"dependencies":[{"name":"lib","version":"${version}","repository":"file://../lib"}]}`)
      .digest('hex');
  expectRun(
    {
      'lib/Chart.yaml': chart('lib', V, 'v1'),
      'app/Chart.yaml': chart('app', '1.0.0', 'v1'),
      'app/requirements.yaml': `dependencies:\n${needs('lib', V)}`,
      'app/requirements.lock': `dependencies:\n${needs('lib', V)}digest: sha256:«${digest('1.2.3')}→${digest('1.3.0')}»\n`,
      'roles/requirements.yaml': `dependencies:\n${needs('lib', '1.2.3')}`,
    },
    ...'run lib/Chart.yaml --bump minor'.split(' '),
  );
});

test('an anchor that two charts share follows only if both move', () => {
  const files = {
    'a/Chart.yaml': chart('a', V),
    'b/Chart.yaml': chart('b', V),
    'app/Chart.yaml': `${chart('app', '1.0.0')}dependencies:\n${needs('a', `&v ${V}`)}${needs('b', '*v')}`,
  };
  expectRun(files, ...'run a/Chart.yaml b/Chart.yaml --bump minor'.split(' '));
  expect(refusalIn(project(files), 'run', 'b/Chart.yaml')).toMatch(/app\/Chart.yaml:6: .*also gives the version of a/);
});

test.skipIf(!isOnPath('helm'))('helm accepts the result', { timeout: 120_000 }, () => {
  const twice = `dependencies:\n${needs('lib', `&v ~${V}`, '  alias: one\n  tags: [x]\n')}${needs('lib', '*v', '  alias: two\n')}`;
  const files = {
    '.gitignore': '*.tgz\n',
    'lib/Chart.yaml': chart('lib', V),
    'old/Chart.yaml': chart('old', '1.0.0', 'v1'),
    'old/requirements.yaml': `dependencies:\n${needs('lib', V)}`,
    'new/Chart.yaml': chart('new', '1.0.0') + twice,
    'devel/Chart.yaml': `${chart('devel', '1.0.0')}dependencies:\n${needs('lib', '">0.0.0-0"')}`,
  };
  const inEach = (command) => `for chart in old new devel; do helm dependency ${command} --skip-refresh $chart; done`;
  expectAccepted(project(files), files, {
    rule: '{when: "lib/**", files: lib/Chart.yaml, bump: minor}',
    edited: 'lib/x',
    lock: inEach('update'),
    verify: inEach('build'),
  });
});
