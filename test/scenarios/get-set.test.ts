import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { onLinux, sandbox } from '../support/index.ts';
import { npmWorkspace } from '../support/projects.ts';

const APP = '{name: app, when: "src/**", files: VERSION, sync: [{files: README, match: "lib@(.+)"}]}';
const BUILD = '{name: build, when: "src/**", files: BUILD}';
const PACKAGES = '{name: packages, each: "packages/*", when: "src/**", files: package.json}';
const app = (...more) => sandbox({ VERSION: '1.2.3\n', README: 'lib@1.2.3\n' }).repo(APP, ...more);

describe('get', () => {
  test('prints one value alone, and several with their names', () => {
    const box = app(BUILD).edit();
    expect(box.numbump('get')).toBe('app 1.2.3\nbuild 5\n');
    expect(box.numbump('get', '--rule', 'build')).toBe('5\n');
    expect(JSON.parse(box.numbump('get', '--rule', 'app', '--json')).values).toEqual([
      { name: 'app', rule: 'app', file: 'VERSION', line: 1, value: '1.2.3' },
    ]);
    expect(box.status()).toBe(' M src/a.txt\n');
  });

  test('names a package by its folder', () => {
    const box = sandbox(npmWorkspace({ a: '1.0.0', b: '2.0.0' })).repo(PACKAGES);
    expect(box.numbump('get')).toBe('packages/a 1.0.0\npackages/b 2.0.0\n');
  });

  test('reads files without git, and does not guess among numbers', () => {
    const box = sandbox({ 'package.json': '{"version":"1.4.0"}', notes: 'a 1\nb 2\n' });
    expect(box.numbump('get', 'package.json')).toBe('1.4.0\n');
    expect(box.numbump('get', 'notes', '--match', '\\d')).toBe('notes:1 1\nnotes:2 2\n');
    expect(box.refusal('get', 'notes')).toMatch(/more than one value/);
  });

  test('fails on a file that is missing', () => {
    expect(sandbox().repo('{files: VERSION}').refusal('get')).toMatch(/VERSION: no such file/);
  });
});

describe('set', () => {
  test('writes and stages a lower value too, with its copies, and the next commit leaves it', () => {
    const box = app().hook().write('README', 'lib@1.2.3\nunstaged\n');
    box.numbump('set', '0.10.0');
    expect([box.staged('README'), box.read('README')]).toEqual(['lib@0.10.0\n', 'lib@0.10.0\nunstaged\n']);
    expect(box.work('b').head('VERSION')).toBe('0.10.0\n');
  });

  test('fixes a copy of a value that is there already', () => {
    const box = app().write('README', 'lib@1.0.0\n');
    box.numbump('set', '1.2.3');
    expect(box.read('README')).toBe('lib@1.2.3\n');
  });

  test('needs --rule among several, unless they move one value', () => {
    const box = app(BUILD);
    expect(box.refusal('set', '2.0.0')).toMatch(/"app", "build". Say which with --rule/);
    box.numbump('set', '9', '--rule', 'build');
    box.config(APP, '{when: "api/**", files: VERSION, bump: minor, modes: hook}').numbump('set', '2.0.0');
    expect([box.read('BUILD'), box.read('VERSION'), box.read('README')]).toEqual(['9\n', '2.0.0\n', 'lib@2.0.0\n']);
  });

  test('takes the package from the current folder', () => {
    const box = sandbox(npmWorkspace({ a: '1.0.0', b: '2.0.0' })).repo(PACKAGES);
    expect(box.refusal('set', '3.0.0', '--rule', 'packages')).toMatch(
      /--package packages.b, or run "set" in its folder/,
    );
    box.cd('packages/b/src').numbump('set', '1.0.0');
    expect(box.status()).toBe('M  package-lock.json\nM  packages/b/package.json\n');
    expect(box.cd('../../..').numbump('set', '3.0.0', '--rule', 'packages', '--print')).toContain('3.0.0\n3.0.0\n');
  });

  test('gives a version to the version, and not to a counter beside it', () => {
    const box = sandbox({ VERSION: '1.2.3\n' }).repo('{files: [BUILD, VERSION]}');
    expect(box.refusal('set', '7')).toMatch(/7 could be for either/);
    box.numbump('set', '2.0.0');
    expect([box.read('VERSION'), box.read('BUILD')]).toEqual(['2.0.0\n', '5\n']);
  });

  test('refuses what is no value, a file of many numbers, and a question with no terminal', () => {
    const box = sandbox({ notes: 'a 1 b 2\n' });
    expect(box.refusal('set', 'banana', 'notes')).toMatch(/neither a number nor a version/);
    expect(box.refusal('set', '3', 'notes')).toMatch(/more than one value/);
    expect(box.refusal('set')).toMatch(/needs a value/);
  });

  const hasTerminal = onLinux && !spawnSync('script', ['--version']).error;
  test.skipIf(!hasTerminal).each([
    [['2'], '1.3.0'],
    [['prerelease'], '1.2.4-rc.0'],
    [['9', 'other', 'banana', '5', '7.0'], '7.0'],
    [['\x03'], '1.2.3'],
  ])('on a terminal, the replies %j give %s', async (replies, value) => {
    const box = app();
    const child = box.start('script', ['-qc', 'numbump set --preid rc', '/dev/null']);
    for (const [at, reply] of replies.entries()) {
      await expect.poll(() => child.output.match(/Which\?|New value/g)?.length, { timeout: 20_000 }).toBe(at + 1);
      child.stdin.write(`${reply}\r`);
    }
    await child.exited;
    expect(child.output).toMatch(/patch +1\.2\.4\s.*minor +1\.3\.0\s.*major +2\.0\.0\s/s);
    expect(box.read('README')).toBe(`lib@${value}\n`);
  });
});

test("--preid overrules a rule's, and is refused where it would do nothing", () => {
  const box = sandbox({ VERSION: '1.2.3\n' }).repo('{files: VERSION, bump: prerelease, preid: beta}');
  expect(box.numbump('run', '--force', '--preid', 'rc', '--print')).toBe('1.2.4-rc.0\n');
  expect(box.config('{files: VERSION}').refusal('run', '--force', '--preid', 'rc')).toMatch(/--bump prerelease/);
});
