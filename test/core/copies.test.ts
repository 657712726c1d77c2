// `sync` copies, on files in memory.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileRule } from '../../src/config/rules.ts';
import { throwFaults } from '../../src/core/plan/faults.ts';
import { plan } from '../../src/core/plan/plan.ts';
import { fixCopies } from '../../src/core/plan/review.ts';
import { decode } from '../../src/core/text/encoding.ts';
import { NOW, sides } from '../support/index.ts';
import { MANIFESTS } from '../support/manifests.ts';

const snapshotOf = (kind, files) => {
  const decoded = new Map(Object.entries(files).map(([path, text]) => [path, decode(path, Buffer.from(text))]));
  return { kind, read: async (path) => decoded.get(path) };
};

/** The files after `numbump run`. */
async function run(rule, base, files) {
  const rules = [
    compileRule({ when: 'src', files: 'VERSION', ...rule }, 0, {
      repository: { root: '/project' },
      folder: '',
      document: { placeAt: String },
    }),
  ];
  const changes = Object.keys(files)
    .filter((path) => base[path] !== files[path])
    .map((path) => ({ path, kind: path in base ? 'modified' : 'added' }));
  const tree = { list: async () => Object.keys(files), resolve: String, exists: (path) => path in files };
  const subject = { ...snapshotOf('work tree', files), ...tree };
  const parents = [{ rules, snapshot: snapshotOf('commit', base), changes }];
  const planned = await plan({ rules, parents, subject, now: NOW });
  await fixCopies(planned, rules);
  throwFaults(planned.outcomes);
  throwFaults(planned.outcomes, 'readError');
  return { ...files, ...Object.fromEntries(planned.edits.rewrites().map(({ path, after }) => [path, `${after}`])) };
}

/** The copy after the value is set by hand. Before and after, `check` must find nothing to do. */
async function follow([from, to], place, before, home = 'VERSION') {
  const path = place.files ?? place;
  const rule = { files: home, sync: [place] };
  const base = { [home]: MANIFESTS[home](from), [path]: before };
  expect(await run(rule, base, base)).toEqual(base);
  const after = await run(rule, base, { ...base, [home]: MANIFESTS[home](to) });
  expect(await run(rule, base, after)).toEqual(after);
  expect(await run(rule, after, after)).toEqual(after);
  return after[path];
}

const LINE = { files: 'c', match: '^= (.*)' };

test.each([
  ['1.4.9 1.5.0', 'reg:5000/app2:v«1.4.9→1.5.0»-alpine3.19'],
  ['1.4.9 1.5.0', '>=«1.4.9→1.5.0» <2.0.0'],
  ['1.4.9 1.5.0', '(«1, 4, 9→1, 5, 0», "final", 0)'],
  ['1.4.9 1.5.0-rc.1', '«1,4,9→1,5,0»,0'],
  ['1.4.9 1.5.0-rc.1', '«1.4.9→1.5.0».7'],
  ['1.4.9 1.5.0', 'V«1_4_9→1_5_0»'],
  ['1.4.9 1.5.0', '«1.4.9→1.5.0»-1'],
  ['1.4.9 1.5.0', '«1.4.9→1.5.0»+40'],
  ['1.4.9 1.5.0', '«1.4.9→1.5.0»-dev'],
  ['1.4.9 1.5.0', '«1.04.09→1.05.00»'],
  ['1.4.9 1.5.0', 'dl/v«1.4.9→1.5.0»/kite-«1.4.9→1.5.0».zip'],
  ['1.4.9 1.5.0', '1.4.9.12/app:«1.4.9→1.5.0»'],
  ['v1.4.9 v1.5.0', '^«1.4.9→1.5.0»'],
  ['v1.4.9 1.5.0', 'v«1.4.9→1.5.0»'],
  ['1.4 1.4.1', 'v«1.4→1.4.1»'],
  ['1.4.1 1.5', 'v«1.4.1→1.5»'],
  ['1.4 1.5', '«1.4→1.5».0'],
  ['1.4.9 1.5.0-0', 'a-«1.4.9→1.5.0-0».tgz'],
  ['1.5.0-0 1.5.0', 'a-«1.5.0-0→1.5.0».tgz'],
  ['1.5.0-rc.1 1.5.0', 'app:«1.5.0-rc.1→1.5.0»-alpine'],
  ['1.5.0-rc.1 1.5.0-rc.2', '"«1.5.0rc1→1.5.0rc2»"'],
  ['1.5.0-SNAPSHOT 1.5.0', 'a-«1.5.0-SNAPSHOT→1.5.0».jar'],
  ['1.5.0+4 1.5.1', 'v«1.5.0+4→1.5.1»'],
  ['1.5.0-arm64 1.5.1-arm64', 'v«1.5.0→1.5.1»-arm64'],
  ['3.4.0 3.4.1-rc.1', 'badge/release-«3.4.0→3.4.1--rc.1»-green.svg'],
  ['3.4.1-rc.1 3.4.1', 'badge/release-«3.4.1--rc.1→3.4.1»-green.svg'],
  ['41 42', 'app2:r«41→42»'],
  ['41 42', '1.2.3+«41→42»'],
  ['41 42', 'dl/«41→42»/app-«41→42».zip'],
  ['15 16', '«0x0F→0x10»'],
  ['9 10', 'build-«009→010»'],
  ['2025-03-09 2025-03-10', 'as of «2025-03-09→2025-03-10»'],
])('%s: %s', async (values, template) => {
  const [before, after] = sides(`= ${template}\n`);
  expect(await follow(values.split(' '), LINE, before)).toBe(after);
});

test.each([
  ['1.2.4-rc.0 1.2.4', { match: 'lib@([\\d.]+)' }, 'lib@«1.2.4-rc.0→1.2.4». dep@1.2.4-rc.0'],
  ['1.2.4-0 1.2.4-1', { match: 'lib@([\\d.]+)' }, 'lib@«1.2.4-0→1.2.4-1»'],
  ['1.2.3 1.3.0', { match: 'lib@(\\d+\\.\\d+)' }, 'lib@«1.2.3→1.3.0»'],
  ['1.2.3 1.3.0-rc.0', { match: 'a-([\\d.]+)\\.zip' }, 'a-«1.2.3→1.3.0-rc.0».zip a-«1.2.3→1.3.0-rc.0».zip'],
  ['1.2.3 1.3.0', { match: '"([\\d.]+)-SNAPSHOT"' }, '"«1.2.3→1.3.0»-SNAPSHOT"'],
  ['1.2.3 1.3.0', { match: 'dl/v([\\d.]+)' }, '(dl/v«1.2.3→1.3.0»/a-«1.2.3→1.3.0».zip) dep 1.2.3'],
  ['1.2.3 1.3.0', { marker: '# v' }, 'v«1.2.3→1.3.0» «1.2.3→1.3.0» alpine 3.19 # v\n(«1, 2, 3→1, 3, 0») # v\n1.2.3'],
  ['41 42', { marker: '# v' }, 'port 80 build «41→42» # v'],
  ['1.2.3 1.3.0', { match: '= (.*)', to: '"$major.$minor"' }, '= app:v«1.2→1.3»-slim'],
  ['1.2.3 1.3.0', { match: '= (.*)', to: '"v$n"' }, '= v«1.2.3→1.3.0»'],
  ['1.2.3 1.3.0', { match: '= (.*)', to: '$patch' }, '= «3→0»'],
  ['1.2.3 1.2.4', {}, 'v«1.2.3→1.2.4», a_«1.2.3→1.2.4».tgz; 11.2.3 1.2.30 1.2.3.4 0.1.2.3 1.2.3-rc.1 go1.2.3'],
  ['1.2.3-rc.1 1.2.3', {}, 'get «1.2.3-rc.1→1.2.3», not 1.2.3-rc.10'],
  ['41 42', {}, 'build «41→42» of 141, 4.41'],
  ['1.2.3 1.3.0', { to: '"$major.$minor"' }, 'docs/«1.2→1.3»/ need 1.2.9'],
])('%s by %j: %s', async (values, fields, template) => {
  const [before, after] = sides(template);
  expect(await follow(values.split(' '), { files: 'c', ...fields }, before)).toBe(after);
});

test.each([
  ['pyproject.toml', '3.4.0 3.4.1a0', 'Cargo.toml', '3.4.0 3.4.1-alpha.0'],
  ['pyproject.toml', '3.4.1rc1 3.4.1', 'package.json', '3.4.1-rc.1 3.4.1'],
  ['package.json', '3.4.0 3.4.1-0', 'pyproject.toml', '3.4.0 3.4.1.dev0'],
  ['package.json', '3.4.0 3.4.1-beta.2', 'pyproject.toml', '3.4.0 3.4.1b2'],
  ['package.json', '3.4.1-rc.1 3.4.1-rc.2', 'pyproject.toml', '3.4.1-rc.1 3.4.1-rc.2'],
  ['package.json', '3.4.0 3.4.1-rc.1', 'version.rb', '3.4.0 3.4.1.rc.1'],
  ['package.json', '3.4.0 3.4.1-rc.1', 'a.rc', '3,4,0,0 3,4,1,0'],
  ['package.json', '3.4.0 3.4.1-0', 'Info.plist', '3.4.0 3.4.1'],
  ['package.json', '3.4.0 3.5.0', 'pubspec.yaml', '3.4.0+7 3.5.0+8'],
  ['version.rb', '1.0.0.beta1 1.0.0.beta2', 'package.json', '1.0.0-beta.1 1.0.0-beta.2'],
  ['pom.xml', '5.4.2.Final 5.5.0.Final', 'package.json', '5.4.2 5.5.0'],
  ['DESCRIPTION', '0.3-1 0.3-2', 'package.json', '0.3.1 0.3.2'],
  ['VERSION', '2024.12.0 2025.03.0', 'Cargo.toml', '2024.12.0 2025.3.0'],
])('%s at %s has in %s %s', async (home, values, path, copies) => {
  const [before, after] = copies.split(' ').map(MANIFESTS[path]);
  expect(await follow(values.split(' '), path, before, home)).toBe(after);
});

test("a manifest's version has its dialect also where a pattern finds it", async () => {
  const [before, after] = ['3.4.0', '3.4.1-alpha.0'].map(MANIFESTS['Cargo.toml']);
  const place = { files: 'Cargo.toml', match: '^version = "(.+)"' };
  expect(await follow(['3.4.0', '3.4.1a0'], place, before)).toBe(after);
});

test.each([
  ['a.h', '#define A_VERSION_MAJOR 1\n#define A_VERSION_MINOR «4→5»\n#define A_VERSION_PATCH «9→0»\n'],
  ['build.gradle', 'android {\n  versionCode 41\n  versionName "«1.4.9→1.5.0-rc.1»"\n}\n'],
  ['notes.py', '# Written for «1.4.9→1.5.0-rc.1».\n'],
])('a bare path to %s', async (path, template) => {
  const [before, after] = sides(template);
  expect(await follow(['1.4.9', '1.5.0-rc.1'], path, before)).toBe(after);
});

test('thousands of copies follow to a prerelease', async () => {
  const lines = (value) => `dl/a-${value}.zip\n`.repeat(2000);
  const place = { files: 'c', match: 'a-([\\d.]+)\\.zip' };
  expect(await follow(['1.4.9', '1.5.0-rc.1'], place, lines('1.4.9'))).toBe(lines('1.5.0-rc.1'));
});

test.each([
  ['= v«1.0.0→1.4.9»-alpine3.19', LINE],
  ['= a-«1.4.9-rc.1→1.4.9».tgz', LINE],
  ['= («2, 0, 0→1, 4, 9»)', LINE],
  ['= «1,0,0→1,4,9»,0', LINE],
  ['lib@«1.0.0-beta.2→1.4.9»', { files: 'c', match: 'lib@([\\d.]+)' }],
  ['{"version": "«0.0.0-development→1.4.9»"}', { files: 'package.json' }],
])('a copy that has drifted is fixed: %s', async (template, place) => {
  const [before, after] = sides(template);
  const files = { VERSION: '1.4.9', [place.files]: before };
  expect((await run({ sync: [place] }, files, files))[place.files]).toBe(after);
});

const CODE = '$major * 10000 + $minor * 100 + $patch';

test.each([
  ['1.2.3 1.2.4', LINE, '= v1.2', /^c:1: .*fewer parts.*"to"/],
  ['1.2.3 1.2.4', LINE, '= 7', /fewer parts/],
  ['1.2.3 1.2.4', LINE, '= 1.0.0 or 2.0.0', /unclear/],
  ['1 2', LINE, '= 1.0.1', /unclear/],
  ['1.2.3 1.2.4', 'c', 'needs 1.2.30', /^c: 1.2.4 is not in this file/],
  ['1.2.3 1.2.4', 'yarn.lock', 'dep 1.2.3', /lock file/],
  [
    '2.3.104 2.4.0',
    { files: 'build.gradle', to: CODE },
    'versionCode 20404',
    /from 20404 to 20400, which Google Play orders lower/,
  ],
  ['2.3.104 2.4.0', { ...LINE, to: CODE }, '= 20404', /which is lower/],
  ['1.0.0-rc9 1.0.0-rc10', 'package.json', '{"version": "1.0.0-rc9"}', /npm orders lower/],
  ['1.0.0 1.0.0.post1', 'package.json', '{"version": "1.0.0"}', /not valid here/],
  ['1.0.0 1.0.1-next.0', 'pyproject.toml', '[project]\nversion = "1.0.0"', /PEP 440 takes/],
  ['6.9 6.10', { files: 'a.yaml', key: 'v' }, 'v: 6.9', /in quotes/],
])('%s by %j in %j is refused', async (values, place, text, message) => {
  const [from, to] = values.split(' ');
  const base = { VERSION: from, [place.files ?? place]: text };
  await expect(run({ sync: [place] }, base, { ...base, VERSION: to })).rejects.toThrow(message);
});

test('a copy that was bumped follows a value that is then set by hand', async () => {
  const base = { VERSION: '1.2.3', c: 'get 1.2.3' };
  expect((await run({ sync: ['c'] }, base, { VERSION: '2.0.0', c: 'get 1.2.4' })).c).toBe('get 2.0.0');
});

test('through any bumps a copy keeps its prefix and suffix, and passes check', async () => {
  const around = fc.tuple(
    fc.constantFrom('', 'v', '^', 'reg:5000/app2:v', 'python3.11-app_', '>= '),
    fc.constantFrom('', '.tgz', '-alpine3.19', '-linux-x64.tar.gz', '/docs', ', and more'),
  );
  const bump = fc.constantFrom(...'next major minor patch premajor prepatch prerelease build'.split(' '));
  const place = fc.constantFrom(LINE, 'c', { files: 'c', marker: '#' });
  const start = fc.tuple(fc.nat(11), fc.nat(11), fc.nat(11)).map((parts) => parts.join('.'));
  const preid = fc.constantFrom(undefined, 'rc', 'foo');
  await fc.assert(
    fc.asyncProperty(
      start,
      around,
      place,
      preid,
      fc.array(bump, { maxLength: 5 }),
      async (VERSION, [head, tail], place, preid, bumps) => {
        const copy = (value) => `= ${head}${value}${tail} #\n`;
        let files = { VERSION, c: copy(VERSION) };
        for (const bump of bumps) {
          // A plain level with a preid is refused on a prerelease.
          const rule = { bump, preid: /^(major|minor|patch)$/.test(bump) ? undefined : preid, sync: [place] };
          files = await run(rule, files, { ...files, src: `${files.src}x` });
          expect(files.c).toBe(copy(files.VERSION));
          expect(await run(rule, files, files)).toEqual(files);
        }
      },
    ),
  );
});
