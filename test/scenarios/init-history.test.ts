import { expect, test } from 'vitest';
import { adopt, bump, npm, released, saved, unreleased } from '../support/releases.ts';

const THREE = ['1.0.0', '1.1.0', '1.2.0'];

test('a copy is what moved each time: no old entry, no number that is equal by chance', () => {
  const box = released(['0.9.0', ...THREE], (version, index) => ({
    'package.json': npm(version),
    'install.sh': `TAG=v${version}\nNEEDS=1.2.0\nONCE=${index > 2 ? '1.2.0' : '1.1.0'}\n`,
    'README.md': `## Changes\n${THREE.slice(0, index)
      .reverse()
      .map((old) => `- ${old}\n`)
      .join('')}`,
    'CHANGELOG.md': `## ${version}\n`,
    'lib.js': `/** @since ${version} */\n`,
    'formula.rb': `get "ab-${version}.tgz", sha: ${index}77\n`,
  }));
  const printed = adopt(box);
  expect(bump(box, 'patch')).toEqual({ 'install.sh': ['TAG=v1.2.1'], 'package.json': ['"version": "1.2.1",'] });
  expect(printed).toMatch(/left out: formula\.rb: other numbers on its line/);
  expect(printed).toMatch(/left out: .*install\.sh:2.*1\.2\.0 is there too/);
  expect(box.read('.numbumprc')).toMatch(
    /# it changed with the version to 1\.0\.0, 1\.1\.0, 1\.2\.0\n +- files: install\.sh/,
  );
});

test('its patterns keep matching through prereleases', () => {
  const box = released(THREE, (version) => ({
    'package.json': npm(version),
    'README.md': `curl https://example.com/v${version}/ab-${version}-linux.tar.gz\r\nThis is ab ${version}.\r\n`,
    'deps.txt': `name: ab\nat: ${version}\nname: other\nat: 1.2.0\n`,
  }));
  adopt(box);
  for (const [flags, version] of [
    [['prerelease', '--preid', 'rc'], '1.2.1-rc.0'],
    [['prerelease'], '1.2.1-rc.1'],
    [['major'], '2.0.0'],
  ]) {
    expect(bump(box, ...flags)).toMatchObject({
      'README.md': [`curl https://example.com/v${version}/ab-${version}-linux.tar.gz`, `This is ab ${version}.`],
      'deps.txt': [`at: ${version}`],
    });
  }
});

test('short, packed and split copies are computed, also a part that never moved', () => {
  const box = released(['1.1.0', '1.1.1', '1.2.0', '1.2.1'], (version) => {
    const [major, minor, patch] = version.split('.').map(Number);
    return {
      VERSION: `${version}\n`,
      'README.md': `gem 'ab', '~> ${major}.${minor}'\n`,
      'v.zig': `const major = ${major};\nconst minor = ${minor};\nconst patch = ${patch};\nconst version_id = ${major * 10000 + minor * 100 + patch};\n`,
    };
  });
  adopt(box);
  expect(bump(box, 'major')).toEqual({
    VERSION: ['2.0.0'],
    'README.md': ["gem 'ab', '~> 2.0'"],
    'v.zig': ['const major = 2;', 'const minor = 0;', 'const patch = 0;', 'const version_id = 20000;'],
  });
});

test('a copy of the last release stands still under a snapshot', () => {
  const box = released(
    ['1.0.0', '1.1.0-SNAPSHOT', '1.1.0', '1.2.0-SNAPSHOT', '1.2.0', '1.2.1-SNAPSHOT'],
    (version) => ({
      'gradle.properties': `version=${version}\n`,
      ...(version.includes('-') ? {} : { 'README.md': `use "org:ab:${version}"\n` }),
    }),
  );
  adopt(box);
  expect(bump(box, 'patch')).toEqual({ 'gradle.properties': ['version=1.2.2-SNAPSHOT'] });
  expect(bump(box, 'release')).toEqual({ 'gradle.properties': ['version=1.2.2'], 'README.md': ['use "org:ab:1.2.2"'] });
});

test.each([
  [1, '1.3.0+4'],
  [0, '1.3.0+1'],
])('a build number that went up by %i stays out of the copies', (step, next) => {
  const box = released(THREE, (version, index) => ({
    'pubspec.yaml': `version: ${version}+${1 + index * step}\n`,
    'setup.iss': `AppVersion=${version}\n`,
  }));
  adopt(box);
  expect(bump(box, 'minor')).toEqual({ 'pubspec.yaml': [`version: ${next}`], 'setup.iss': ['AppVersion=1.3.0'] });
});

test('a manifest that was forgotten once still belongs, and one that became a placeholder does not', () => {
  const box = released(['0.9.0', ...THREE], (version, index) => ({
    'package.json': npm(version),
    'jsr.json': npm(index === 1 ? '0.9.0' : version),
    'old/Cargo.toml': `[package]\nversion = "${version}"\n`,
  }));
  adopt(saved(box, { 'old/Cargo.toml': '[package]\nversion = "0.0.0"\n' }));
  expect(Object.keys(bump(box, 'patch'))).toEqual(['jsr.json', 'package.json']);
});

test('a declared version is better than a new VERSION file', () => {
  const box = unreleased({ 'bin/tool': 'VERSION="1.4.2"\nNODE_VERSION=20.1.0\n' });
  adopt(box);
  expect(bump(box, 'patch')).toEqual({ 'bin/tool': ['VERSION="1.4.3"'] });
});

test('history alone can show where the version lives, and a manifest that stayed stays', () => {
  const box = released(THREE, (version, index) => ({
    'package.json': npm('1.0.0'),
    'bin/tool': `VERSION="${version}"\nNODE_VERSION=20.${index}.0\n`,
  }));
  expect(adopt(box)).toMatch(/left out: package\.json: its version did not change/);
  expect(bump(box, 'minor')).toEqual({ 'bin/tool': ['VERSION="1.3.0"'] });
});

test('a dependency that moved is not taken for the version', () => {
  const box = released(THREE, (version) => ({
    'package.json': npm('0.1.0'),
    'requirements.txt': `ruff==${version}\n`,
    Dockerfile: `ARG TOOL_VERSION=${version}\n`,
  }));
  adopt(box);
  expect(Object.keys(bump(box, 'minor'))).toEqual(['package.json']);
});

test('a counter keeps its own step, and one that stayed stays', () => {
  const box = released(THREE, (version, index) => ({
    'app/build.gradle': `android {\n  versionCode 7\n  versionName "${version}"\n}\n`,
    'store.ini': `[app]\nbuild_number = ${100 + index * 10}\n`,
  }));
  adopt(box);
  expect(bump(box, 'minor')).toEqual({
    'app/build.gradle': ['versionName "1.3.0"'],
    'store.ini': ['build_number = 130'],
  });
});

const workspace = (a, b, range) => ({
  'package.json': '{"private": true, "workspaces": ["p/*"]}',
  'p/a/package.json': npm(a, { name: 'a' }),
  'p/b/package.json': npm(b, { name: 'b', dependencies: { a: range } }),
  'p/site/package.json': npm('0.0.0', { name: 'site' }),
  'p/docs/package.json': npm('0.1.0', { name: 'docs' }),
});

test('packages that moved together are one rule, and raised requirements are "dependents: all"', () => {
  const box = released(THREE, (version) => workspace(version, version, `^${version}`));
  adopt(box);
  expect(box.read('.numbumprc').match(/- name|dependents: all|key:|match:/g)).toEqual(['- name', 'dependents: all']);
  expect(bump(box, 'patch')).toEqual({
    'p/a/package.json': ['"version": "1.2.1",'],
    'p/b/package.json': ['"version": "1.2.1",', '"a": "^1.2.1"'],
  });
});

test('packages that moved apart get "each", without placeholders and docs', () => {
  const box = released(
    [
      ['1.0.0', '2.0.0'],
      ['1.1.0', '2.0.0'],
      ['1.1.0', '2.0.1'],
    ],
    ([a, b]) => workspace(a, b, '*'),
  );
  adopt(box);
  box.edit('p/b/x.js').edit('p/docs/x.js');
  box.work('p/site/x.js');
  expect(['a', 'b', 'site', 'docs'].map((name) => JSON.parse(box.head(`p/${name}/package.json`)).version)).toEqual([
    '1.1.0',
    '2.0.2',
    '0.0.0',
    '0.1.0',
  ]);
  expect(box.read('.numbumprc')).toContain('each:');
});

test('a release is found behind other commits, and within a merge', () => {
  const box = released(['1.0.0'], (version) => ({
    'package.json': npm(version),
    a: `ab ${version}\n`,
    b: 'ab 1.0.0\n',
  }));
  box.git('checkout', '-qb', 'release');
  saved(box, { 'package.json': npm('1.1.0'), a: 'ab 1.1.0\n' });
  saved(box, { b: 'ab 1.1.0\n' });
  box.sh(
    'git checkout -q -; git merge -q --no-ff release -m merge; for i in $(seq 40); do git commit -q --allow-empty -m $i; done',
  );
  expect(adopt(box)).toMatch(/left out: b:1: 1\.1\.0 is there too/);
  expect(Object.keys(bump(box, 'patch'))).toEqual(['a', 'package.json']);
});

test.each([
  [2, ['a', 'package.json']],
  [1, ['package.json']],
])('a clone of depth %i gives what it has', (depth, files) => {
  const box = released(THREE, (version) => ({ 'package.json': npm(version), a: `ab ${version}\n` }));
  box.sh(`git clone -q --depth ${depth} "file://$PWD" ../shallow`);
  box.cd('../shallow');
  adopt(box);
  expect(Object.keys(bump(box, 'patch'))).toEqual(files);
});

test('a copy that fails its trial is left out, and the rest stay', () => {
  const box = released(['1.7.0', '1.8.0', '1.9.0'], (version) => ({
    VERSION: `${version}\n`,
    'a.txt': `ab ${version}\n`,
    'ci.yml': `api: ${version.slice(0, 3)}\n`,
  }));
  expect(adopt(box)).toMatch(/left out: ci\.yml: a trial bump failed/);
  expect(bump(box, 'minor')).toEqual({ VERSION: ['1.10.0'], 'a.txt': ['ab 1.10.0'] });
});

test('where tags hold the version, it says so and starts from the newest', () => {
  const box = unreleased({
    'pyproject.toml': '[project]\ndynamic = ["version"]\n[build-system]\nrequires = ["setuptools-scm"]\n',
  });
  box.git('tag', 'v2.3.0');
  expect(adopt(box)).toMatch(/new VERSION file[\s\S]*from git tags \(setuptools-scm, in pyproject\.toml\)/);
  expect(box.read('VERSION')).toBe('2.3.0\n');
});

test('many copies of one form are named by a glob, which leaves out a file that stayed', () => {
  const names = [...'abcdefgh'].map((name) => `deploy/${name}/app.txt`);
  const box = released(THREE, (version) => ({
    'package.json': npm(version),
    ...Object.fromEntries(names.map((name) => [name, `image ab ${version}\n`])),
    'deploy/old/app.txt': 'image ab 0.1.0\n',
  }));
  adopt(box);
  expect(box.read('.numbumprc')).toContain('files: ["deploy/*/app.txt", "!deploy/old/app.txt"]');
  expect(Object.keys(bump(box, 'patch'))).toEqual([...names, 'package.json']);
});
