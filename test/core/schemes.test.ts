import fc from 'fast-check';
import semver from 'semver';
import { describe, expect, test } from 'vitest';
import { compareVersions } from '../../src/core/schemes/order.ts';
import { normalisePep440 } from '../../src/core/schemes/version.ts';
import { bump } from '../../src/index.ts';
import { bumpText, NOW } from '../support/index.ts';

const rows = (text) =>
  text
    .trim()
    .split(/\s*[;\n]\s*/)
    .map((row) => row.split(' '));

test.each(
  rows(`
  next 41 42; next 1.9 1.10; next 1.2.3+4 1.2.3+5; next 1.0.0-rc.1 1.0.0-rc.2; next 0.0.1-SNAPSHOT 0.0.2-SNAPSHOT
  next 007 008; next 099 100; next 0x0F 0x10; next 0x0a 0x0b; next -1 0; next app-v9 app-v10; next 1_999 2_000
  0.2 0.1 0.3; 1 1.50 2.50; -2 -1 -3; -1 010 009; -1 100 99; 0.5 -0.5 0.0; 2.0 5 7; 2 1.2.3 1.2.5; -1.25 1 -0.25
  1 9007199254740993 9007199254740994
  major 1.2.3 2.0.0; minor v1.9.9 v1.10.0; minor 3.08.05 3.09.00; patch 2.1.0+40 2.1.1+40; patch 1.2 1.2.1; minor 1.2 1.3
  minor 1.2.3.4 1.3.0.0; patch 1,9,1,7 1,9,2,0; minor 1.2.3-SNAPSHOT 1.3.0-SNAPSHOT; patch 5.3.1.RELEASE 5.3.2.RELEASE
  patch 1.2.4-rc.1 1.2.4; major v5 v6; patch 1.2.0rc1 1.2.0; patch 1.2.0.post1 1.2.1; minor 1!2.0 1!2.1
  prerelease 1.2.3 1.2.4-0; prerelease 1.2.0rc1 1.2.0rc2; prerelease 1.0.dev3 1.0.dev4; prerelease 1.0.0-rc.9+7 1.0.0-rc.10+7
  release 1.2.4-rc.1 1.2.4; release 1.2.0b2 1.2.0; release 1.0.0-SNAPSHOT 1.0.0
  build 1.2.3+4 1.2.3+5; build 1.2.3 1.2.3+1; build 1.2.3.4 1.2.3.5; build 1.0.0+build.9 1.0.0+build.10
  next 1.2.3-arm64 1.2.4-arm64; next 0.5.0+zlib.1.3.1 0.5.1+zlib.1.3.1; next 1.2.3-alpine3.19 1.2.4-alpine3.19
  next 1.2.3+g1a2b3c4 1.2.4+g1a2b3c4; next 1.2.3+build.4 1.2.3+build.5; next 1.2.3-beta2 1.2.3-beta3; next 1.0.dev3 1.0.dev4
  next 1.2.3-r2 1.2.3-r3; next 1.0-rc.1+zlib.1.3 1.0-rc.2+zlib.1.3; next 1.0-rc.1-x86_64 1.0-rc.2-x86_64; next 0.3-1 0.3-2
  next 1.2.3-b1a2c3d 1.2.4-b1a2c3d; next 2.1.0+cu118 2.1.1+cu118; next 1.2.3-ubuntu-22.04 1.2.4-ubuntu-22.04; next 1.8.0_292 1.8.0_293
  next r:5000/a2:v1.4.9 r:5000/a2:v1.4.10; next v3.1.0/kite-3.1.0.zip v3.1.1/kite-3.1.1.zip; next 1.2.3-foo.4 1.2.3-foo.5
  next 0o17 0o20; next 0b11 0b100; 2 0b0011 0b0101; 2 1.2.3-arm64 1.2.5-arm64; next 41-amd64 42-amd64; next 1.0+build.7.5 1.0+build.7.6; next 1.0.0-rc9 1.0.0-rc10
  build 41 42; build v7 v8; build 1.0.0+zlib.1.3 1.0.0+zlib.1.3.build.1; build 1.0.0+zlib.1.3.build.1 1.0.0+zlib.1.3.build.2
  minor 5.4.2.Final 5.5.0.Final; patch 31.1.0-jre 31.1.1-jre; major 1.2.3-arm64 2.0.0-arm64; release 1.0-rc.1-jre 1.0-jre
  premajor 1.2.3 2.0.0-0; preminor 1.2.3-1 1.3.0-0; prepatch 1.2.0-1 1.2.1-0; preminor 1.2.0rc1 1.3.0a0; prerelease 5.0.0.M1 5.0.0.M2
  minor r:5000/a2:v1.4.9 r:5000/a2:v1.5.0; release 2.0.0.BUILD-SNAPSHOT 2.0.0
  serial 2024010107 2025031000; serial 2025031000 2025031001; serial 2025031099 2025031100; serial 2024013200 2025031000
  serial 2030010100 2030010101; serial 1700000000 1741608000; serial 1799999999 1800000000; serial 41 42`),
)('%s takes %s to %s', (how, from, to) => {
  expect(bump(from, { bump: how, now: NOW })).toBe(to);
});

test.each(
  rows(`
  YY.MM.MICRO 25.3.0 25.3.1; YY.MM.MICRO 25.2.7 25.3.0; YYYY.0M.0D 2024.12.31 2025.03.10; YYYY.0M.0D 2025.03.10 2025.03.10
  0Y.0W.MICRO v25.10.4 v25.11.0; YYYY.MM.MICRO 1.2.3 2025.3.0; YY.MM.MICRO 25.4.0 25.4.1; YYYY0M0DMICRO 202503109 2025031010
  0D.0M.YYYY-MICRO 28.02.2025-3 10.03.2025-0; YY.MM.MICRO 25.2.1+5 25.3.0+5; YYYY0M0DMICRO 2025030907 2025031000
  YYYY0M0DMICRO 2025030912 2025031000; YYYY.MM0D 2025.228 2025.310`),
)('calver %s takes %s to %s', (format, from, to) => {
  expect(bump(from, { bump: 'calver', format, now: NOW })).toBe(to);
});

test('a week belongs to its ISO year', () => {
  expect(bump('2024.52.3', { bump: 'calver', format: 'YYYY.WW.MICRO', now: new Date('2024-12-31') })).toBe('2025.1.0');
});

test.each([
  ['1.2.3', { bump: 'mnior' }, /Did you mean "minor"/],
  ['1.2.3', { bump: 'release' }, /not a prerelease/],
  ['5', { bump: 'patch' }, /needs a version/],
  ['1.2.3', { bump: '0.5' }, /whole steps/],
  ['1.2.0', { bump: '-1' }, /negative/],
  ['4294967295', { bump: 'serial' }, /32 bits/],
  ['1.2.3', { bump: 'calver' }, /needs a format/],
  ['20241231', { bump: 'calver', format: 'YYYYMMDD', now: NOW }, /gives 2025310 today.*Write 0M instead of MM/],
  ['1.2.3', { bump: 'calver', format: 'YYYY.mm.MICRO' }, /Did you mean "MM"/],
  ['99', { max: 99 }, /is above the max of 99/],
  ['1.9', { max: '1.9' }, /1\.10, which is above/],
  ['1.2.3', { bump: '2.0.0' }, /numbump set 2\.0\.0/],
  ['1.0.0rc1', { bump: 'prerelease', preid: 'b' }, /1\.0\.0b0, which is lower.*later preid/],
  ['1.0.0-rc.1', { bump: 'prerelease', preid: 'beta' }, /which is lower/],
  ['2025-02-28', {}, /not a date/],
  ['1e3', {}, /plain digits/],
  ['0xFF_FF', {}, /plain digits/],
  ['latest', {}, /not a number/],
  ['9'.repeat(10_000), {}, /10,000 digits/],
])('refusal %#', (value, options, message) => {
  expect(() => bump(value, options)).toThrow(message);
});

test.each([
  ['1.2.3', 'rc', '1.2.4rc0'],
  ['1.2.3', undefined, '1.2.4a0'],
  ['1.2.3a2', 'beta', '1.2.3b0'],
  ['1.2.3-rc1', 'rc', '1.2.3-rc2'],
  ['1.2.3', 'dev', '1.2.4.dev0'],
])('in a Python project, %s with preid %s stays PEP 440', async (from, preid, to) => {
  const text = await bumpText('pyproject.toml', `[project]\nversion = "${from}"\n`, { bump: 'prerelease', preid });
  expect(text).toContain(`"${to}"`);
});

test('PEP 440 versions have one normal spelling', () => {
  expect(['v2024.01.0-Alpha.1', '1.0-2', '1.0.dev'].map(normalisePep440)).toEqual([
    '2024.1.0a1',
    '1.0.post2',
    '1.0.dev0',
  ]);
});

test.each([
  '1.0.dev1 1.0a1.dev1 1.0a1 1.0b2 1.0rc1 1.0 1.0.post1.dev1 1.0.post1 1.1 1!0.1',
  '1.0.0-SNAPSHOT 1.0.0 1.0.0+1 1.0.0+9 1.0.0+10 1.0.0.1 1.9 1.10',
  '-3 0 9 0x0F 16',
  '1.0.0-rc9 1.0.0-rc10',
])('ascending: %s', (list) => {
  expect(
    list
      .split(' ')
      .reverse()
      .sort((a, b) => compareVersions(a, b))
      .join(' '),
  ).toBe(list);
});

describe('properties', () => {
  const part = fc.nat(12);
  const identifier = fc.oneof(fc.constantFrom('alpha', 'beta', 'rc'), fc.nat(11).map(String));
  const version = fc
    .tuple(part, part, part, fc.array(identifier, { maxLength: 3 }))
    .map(([a, b, c, pre]) => `${a}.${b}.${c}${pre.length ? `-${pre.join('.')}` : ''}`);

  test('steps agree with the semver package', () => {
    const kinds = fc.constantFrom(...'major minor patch premajor preminor prepatch prerelease release'.split(' '));
    fc.assert(
      fc.property(version, kinds, fc.constantFrom(undefined, 'rc', 'beta'), (value, kind, preid) => {
        const expected = semver.inc(value, kind, preid);
        const fallsToAnotherName =
          expected && semver.lt(expected, value) && semver.prerelease(expected)[0] !== semver.prerelease(value)[0];
        if (expected && !fallsToAnotherName) expect(bump(value, { bump: kind, preid })).toBe(expected);
        else expect(() => bump(value, { bump: kind, preid })).toThrow();
      }),
      { numRuns: 3000 },
    );
  });

  test('the order agrees with the semver package', () => {
    const sameCore = version.map((value) => value.replace(/^[\d.]+/, '1.0.0'));
    const either = fc.oneof(version, sameCore);
    fc.assert(
      fc.property(either, either, (a, b) => compareVersions(a, b) === semver.compare(a, b)),
      { numRuns: 3000 },
    );
  });

  test('addition agrees with BigInt', () => {
    const big = fc.bigInt(-(10n ** 40n), 10n ** 40n);
    const written = (units, scale) => {
      const digits = (units < 0n ? -units : units).toString().padStart(scale + 1, '0');
      return (units < 0n ? '-' : '') + (scale ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits);
    };
    fc.assert(
      fc.property(
        big,
        big,
        fc.nat(6),
        (a, b, scale) => bump(written(a, scale), written(b, scale)) === written(a + b, scale),
      ),
    );
  });
});
