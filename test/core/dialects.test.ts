// What a file's format and ecosystem make of a new value.
import fc from 'fast-check';
import semver from 'semver';
import { expect, test } from 'vitest';
import YAML from 'yaml';
import { NumbumpError } from '../../src/core/basics/errors.ts';
import { bumpOneFile } from '../../src/core/bulk/one-file.ts';
import { createBumper } from '../../src/core/bump/bumper.ts';
import { bumpText, NOW, sides } from '../support/index.ts';
import { MANIFESTS } from '../support/manifests.ts';

const bumped = async (path, from, fields) => bumpText(path, MANIFESTS[path](from), fields);

test.each([
  ['package.json', '1.4.0', { to: '2.0.0' }, '2.0.0'],
  ['package.json', '1.4.0', { to: '1.0.0-rc.1' }, '1.0.0-rc.1'],
  ['package.json', '1.4.0', { to: '$major < 2 ? 2.0.0 : $n' }, '2.0.0'],
  ['package.json', '1.4', { bump: 'minor' }, '1.5'],
  ['package.json', '2025.02.0', { bump: 'calver', format: 'YYYY.0M.MICRO' }, '2025.03.0'],
  ['package.json', '1.0.0-rc9', { bump: 'prerelease' }, '1.0.0-rc9.0'],
  ['pubspec.yaml', '2.1.0+40', { bump: 'minor' }, '2.2.0+41'],
  ['pubspec.yaml', '2.1.0+40', {}, '2.1.0+41'],
  ['pubspec.yaml', '2.1.0', { bump: 'major' }, '3.0.0'],
  ['pyproject.toml', '1.2.3', { bump: 'premajor', preid: 'rc' }, '2.0.0rc0'],
  ['pyproject.toml', '1.2.3rc9', {}, '1.2.3rc10'],
  ['pom.xml', '1.2.3-RC9', { bump: 'prerelease' }, '1.2.3-RC10'],
  ['pom.xml', '1.2.3', { bump: 'prerelease' }, '1.2.4-alpha.0'],
  ['pom.xml', '1.2.3-acme', { bump: 'patch' }, '1.2.4-acme'],
  ['pom.xml', '1.2.3.SP1', { bump: 'minor' }, '1.3.0.SP1'],
  ['version.rb', '1.0.0.beta1', { bump: 'prerelease' }, '1.0.0.beta2'],
  ['version.rb', '1.0.0.beta1', { bump: 'prerelease', preid: 'rc' }, '1.0.0.rc.0'],
  ['version.rb', '1.0.0', { bump: 'preminor' }, '1.1.0.pre.0'],
  ['version.rb', '1.0.0.beta1', { bump: 'patch' }, '1.0.0'],
  ['DESCRIPTION', '0.3-1', { bump: 'patch' }, '0.3-2'],
  ['DESCRIPTION', '0.3-1', { bump: 'minor' }, '0.4-0'],
  ['DESCRIPTION', '1.2.3.9000', { bump: 'minor' }, '1.3.0'],
  ['Info.plist', '1.2', { key: 'CFBundleShortVersionString', bump: 'patch' }, '1.2.1'],
  ['build.gradle', '41', { bump: 'minor', max: '2.0.0' }, '42'],
  ['build.gradle', '41', { bump: 'calver', format: 'YY0M0DMICRO' }, '2503100'],
])('%s: %s with %j gives %s', async (path, from, fields, to) => {
  expect(await bumped(path, from, fields)).toBe(MANIFESTS[path](to));
});

test.each([
  ['package.json', '1.0.0-rc9', {}, /-rc10, which npm orders lower.*after a dot/],
  ['package.json', '1.0.0-rc9', { key: 'version' }, /npm orders lower/],
  ['package.json', '1.0.0', { to: '$major + 1' }, /"2" is not valid here/],
  ['Cargo.toml', '2024.11.2', { bump: 'calver', format: 'YYYY.0M.MICRO' }, /"2025.03.0" is not valid.*leading zeros/],
  ['pyproject.toml', '1.0rc1', { bump: 'prerelease', preid: 'b' }, /PEP 440 orders lower.*prepatch/],
  ['pom.xml', '1.0-RC1', { bump: 'prerelease', preid: 'M' }, /Maven orders lower/],
  ['version.rb', '1.0.rc1', { bump: 'prerelease', preid: 'pre' }, /RubyGems orders lower/],
  ['DESCRIPTION', '1.2.3', { bump: 'prerelease', preid: 'rc' }, /R takes two or more numbers/],
  ['Info.plist', '1.2.3', { key: 'CFBundleShortVersionString', bump: 'prerelease' }, /up to three numbers/],
  ['build.gradle', '410', { to: '$n / 10' }, /41, which Google Play orders lower/],
])('%s: %s with %j is refused', async (path, from, fields, message) => {
  await expect(bumped(path, from, fields)).rejects.toThrow(message);
});

test.each([
  ['Cargo.toml', '3.4.0', '3.4.1a0', '3.4.1-alpha.0'],
  ['package.json', '3.4.0', 'v1.0.0', '1.0.0'],
  ['pyproject.toml', '3.4.0', '3.4.1-rc.1', '3.4.1-rc.1'],
  ['pubspec.yaml', '3.4.0+7', '4.0.0', '4.0.0+8'],
  ['version.rb', '3.4.0', '3.4.1-rc.1', '3.4.1.rc.1'],
  ['a.rc', '1,4,9,0', '2.0.0-rc.1', '2,0,0,0'],
  ['VERSION', 'app-1.4.9', '2.0.0', 'app-2.0.0'],
  ['VERSION', '7', '2.10', '2.10'],
])('%s: in place of %s, a fixed %s is written %s', async (path, from, value, to) => {
  const job = { finder: {}, recipe: { value }, now: NOW };
  const { rewrite } = await bumpOneFile(path, Buffer.from(MANIFESTS[path](from)), job);
  expect(rewrite.after.toString()).toBe(MANIFESTS[path](to));
});

test.each([
  ['a.yaml', 'v: 6.9\n', { key: 'v' }],
  ['a.yaml', 'v: [1, 6.99]', { key: 'v[1]' }],
  ['a.yaml', "# it's\nv: 6.9 # up\n", { marker: '# up' }],
  ['a.yaml', 'v: 6.9\n', { key: 'v', bump: 'patch' }],
  ['a.yaml', 'v: 1.0rc1\n', { key: 'v', bump: 'release' }],
  ['a.yaml', "{n: it's, v: 6.9}", { key: 'v' }],
  ['a.json', '{"a":"x","v":6.9}', { key: 'v' }],
  ['a.json', '{"v": 6.9}', { match: '"v": (.+)}', bump: 'minor' }],
  ['a.toml', 'v = 6.9\r\n', { key: 'v' }],
])('%s: %j with %j needs quotes', async (path, text, fields) => {
  await expect(bumpText(path, text, fields)).rejects.toThrow(/in quotes/);
});

test.each([
  ['a.yaml', 'v: "«6.9→6.10»"\n', { key: 'v' }],
  ['a.yaml', 'v: !!str «6.9→6.10»\n', { key: 'v' }],
  ['a.yaml', 'v: node:«6.9→6.10» # up\n', { marker: '# up' }],
  ['a.yaml', 'v: «6.9→7.0»\n', { key: 'v', bump: '0.1' }],
  ['a.yaml', 'v: «0b11→0b100»\n', { key: 'v' }],
  ['a.json', '{"v": «6.5→6.25»}', { key: 'v', bump: '-0.25' }],
  ['a.json', '{"s": "a, «6.9→6.10», b"}', { match: 'a, ([\\d.]+)' }],
  ['a.toml', 'v = «0o17→0o20»\n', { key: 'v' }],
  ['a.toml', 'v = «1_999→2_000»\n', { key: 'v' }],
  ['a.ini', 'v = «6.9→6.10»\n', { key: 'v' }],
])('%s: %j with %j', async (path, template, fields) => {
  const [before, after] = sides(template);
  expect(await bumpText(path, before, fields)).toBe(after);
});

test.each([
  ['package-lock.json', 'package.json'],
  ['yarn.lock', 'package.json'],
  ['Cargo.lock', 'Cargo.toml'],
  ['poetry.lock', 'pyproject.toml'],
  ['go.sum', 'go.mod'],
  ['other.lock', 'its manifest'],
])('%s is not every number', async (path, manifest) => {
  await expect(bumpText(path, 'a 1.2.3 sha512-4b\n')).rejects.toThrow(`Name ${manifest}`);
  expect(await bumpText(path, 'a 1 b 2', { all: true })).toBe('a 2 b 3');
});

const refusal = (error) => {
  if (!(error instanceof NumbumpError)) throw error;
};
const recipes = fc.record({
  bump: fc.constantFrom(...'next 2 major minor patch premajor preminor prepatch prerelease release'.split(' ')),
  preid: fc.constantFrom(undefined, 'alpha', 'rc'),
});

test('in package.json a result is valid and higher, as the semver package judges', async () => {
  const stage = fc.constantFrom(
    '',
    '',
    '-0',
    '-rc9',
    '-rc.9',
    '-beta2',
    '-dev.bar',
    '-arm64',
    '-rc.9-jre',
    '-SNAPSHOT',
  );
  const version = fc
    .tuple(fc.nat(11), fc.nat(11), fc.nat(11), stage, fc.constantFrom('', '+9', '+zlib.1.3'))
    .map(([a, b, c, pre, build]) => `${a}.${b}.${c}${pre}${build}`);
  let results = 0;
  await fc.assert(
    fc.asyncProperty(version, recipes, async (from, fields) => {
      const text = await bumped('package.json', from, fields).catch(refusal);
      if (!text) return;
      results++;
      expect(semver.compare(JSON.parse(text).version, from)).toBe(1);
    }),
    { numRuns: 1500 },
  );
  expect(results).toBeGreaterThan(1000);
});

test('an unquoted YAML number stays a number, and rises', async () => {
  const number = fc.oneof(
    fc.nat(200).map(String),
    fc.tuple(fc.nat(9), fc.constantFrom(0, 1, 8, 9, 19, 99)).map((parts) => parts.join('.')),
  );
  await fc.assert(
    fc.asyncProperty(number, recipes, async (from, fields) => {
      const text = await bumpText('a.yaml', `v: ${from}\n`, { key: 'v', ...fields }).catch(refusal);
      if (text) expect(YAML.parse(text).v).toBeGreaterThan(Number(from));
    }),
  );
});

test.each([
  ['10', '41', '51'],
  ['next', '41', '42'],
  ['10', '1.2.3', '1.3.0'],
])('a rule whose own bump is %s takes %s to %s under a level', (ownBump, value, to) => {
  expect(createBumper({ bump: 'minor', ownBump }, { kind: 'value' }, NOW).next({ start: 0, value })).toBe(to);
});
