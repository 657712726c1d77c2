// The other ways in which Windows and macOS let a path be written.
import { symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { expandArguments } from '../../src/one-off/expand.ts';
import { fromCommandLine } from '../../src/system/names.ts';
import { sandbox } from '../support/index.ts';
import { asOnWindows, poseAs, preload } from '../support/other-systems.ts';

const manifest = (version) => `{"name":"x","version":"${version}","dependencies":{"y":"^1.0.0"}}\n`;

/** Code that makes Node find a file under another name too, as a file system that ignores case does. */
const withAlias = (alias, real) => `
  const unalias = (path) => String(path).replace(${JSON.stringify(alias)}, ${JSON.stringify(real)});
  for (const [owner, name] of [[fs.realpathSync, 'native'], [fs, 'lstatSync']]) {
    const look = owner[name];
    owner[name] = (path, ...rest) => look(unalias(path), ...rest);
  }`;

describe('on the command line', () => {
  test.each([
    ['.\\package.json', './package.json'],
    ['!a\\**', '!a/**'],
    ['\\\\server\\share\\a', '//server/share/a'],
    ['\\\\?\\C:\\a\\b', 'C:/a/b'],
    ['\\\\?\\UNC\\server\\share\\a', '//server/share/a'],
    ['D:package.json', expect.stringMatching(/^D:\/(.*\/)?package\.json$/)],
  ])('Windows reads %s with slashes', (given, path) => {
    expect(fromCommandLine(given)).toBe(given);
    poseAs('win32');
    expect(fromCommandLine(given)).toEqual(path);
  });

  test('a manifest is known after a backslash, and a pattern keeps its own', () => {
    const box = asOnWindows(sandbox({ 'a/package.json': manifest('1.2.3'), 'a/n.txt': 'x1 y1\n' }));
    box.numbump('run', '.\\a\\package.json');
    box.numbump('run', 'a\\n.txt', '--match', 'y(\\d)');
    expect([box.read('a/package.json'), box.read('a/n.txt')]).toEqual([manifest('1.2.4'), 'x1 y2\n']);
  });

  test('--config and --package take backslashes', () => {
    const box = sandbox({ 'p/a/N': '1\n', 'p/b/N': '2\n', 'p/rc': 'rules: [{each: "*", files: N}]' }).repo();
    expect(asOnWindows(box).numbump('get', '--config', '.\\p\\rc', '--package', '.\\p\\b\\')).toBe('2\n');
  });

  test('a manifest is known under its short name', () => {
    const box = preload(sandbox({ 'package.json': manifest('1.2.3') }), withAlias('PACKAG~1.JSO', 'package.json'));
    box.numbump('run', 'PACKAG~1.JSO');
    expect(box.read('package.json')).toBe(manifest('1.2.4'));
  });
});

describe('the files of a one-off run', () => {
  const names = (box, ...args) => expandArguments(box.cwd, args).map(({ name }) => name.replace(/^\.\//, ''));

  test.each([
    ['./**/*.txt', '!a/**'],
    ['**/*.txt', '!./a/**'],
    ['**/*.txt', '!./a/'],
    ['**/*.txt', '!a'],
    ['**/*.txt', '!*/'],
    ['./**/*.txt', '!a/n.txt'],
    ['./**/*.txt', '!*/n.txt'],
  ])('%s %s leaves the folder out', (...args) => {
    expect(names(sandbox({ 'a/n.txt': '', 'ab.txt': '' }), ...args)).toEqual(['ab.txt']);
  });

  test('an absolute exclusion may lead through a link, as /tmp does on macOS', () => {
    const box = sandbox({ 'a/n.txt': '', 'n.txt': '' });
    symlinkSync(box.cwd, box.path('../link'));
    expect(names(box, '**/*.txt', `!${box.path('../link')}/a/**`)).toEqual(['n.txt']);
  });

  test.each([
    ['linux', ['Old/n.txt']],
    ['win32', ['New/N.TXT']],
  ])('on %s, letter case leaves %j', (platform, found) => {
    const box = sandbox({ 'Old/n.txt': '', 'New/N.TXT': '' });
    poseAs(platform);
    expect(names(box, '*/*.txt', '!old/**')).toEqual(found);
  });

  test('on macOS, a composed glob finds a decomposed name', () => {
    const box = sandbox({ 'cafe\u0301.txt': '', 'cafe\u0301s/n.txt': '' });
    poseAs('darwin');
    expect(names(box, '**/caf\u00e9*', '**/n.txt', '!caf\u00e9s')).toEqual(['cafe\u0301.txt']);
  });
});

describe('a folder that was renamed from app to App, unnoticed by git', () => {
  /** A link stands in for the file system: both spellings lead to the file, and the real one is App. */
  function renamed(files) {
    const box = sandbox({ 'app/N': '5\n' }).repo(`{when: src, files: ${files}}`).hook();
    box.sh('mv app App; ln -s App app; git config core.ignoreCase true');
    return box;
  }

  test.each(['app/N', 'App/N'])('is still bumped by a rule that names %s', (files) => {
    const box = renamed(files).edit();
    box.git('add', 'src');
    box.commit();
    expect([box.head('app/N'), box.read('App/N')]).toEqual(['6\n', '6\n']);
  });
});

test('GIT_CEILING_DIRECTORIES may name a folder through a link', () => {
  const box = sandbox().repo();
  symlinkSync(box.cwd, box.path('../link'));
  box.env.GIT_CEILING_DIRECTORIES = box.path('../link');
  expect(box.cd('src').refusal('get')).toContain('not a git repository');
});

test("npm's list of workspaces may be written with backslashes", () => {
  const box = sandbox({
    'package.json': JSON.stringify({ private: true, workspaces: ['p\\*'] }),
    'p/y/package.json': '{"name":"y","version":"1.0.0"}',
    'p/x/package.json': manifest('1.2.3'),
  });
  box.repo().numbump('run', 'p/y/package.json', '--bump', 'major');
  expect(box.read('p/x/package.json')).toContain('"y":"^2.0.0"');
});
