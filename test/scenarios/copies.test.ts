// `sync`, lock files and `each`.
import { expect, test } from 'vitest';
import { sandbox, sides } from '../support/index.ts';
import { npmWorkspace } from '../support/projects.ts';

const SYNCED = `{when: "src/**", files: V, sync: [{files: README, match: 'lib@([\\d.]+)'}, {files: CODE, to: "$major*100 + $minor*10 + $patch"}]}`;
const synced = () => sandbox({ V: '1.2.3', README: 'lib@1.2.3 dep@1.2.3\n', CODE: '123' }).repo(SYNCED).hook();

test('copies follow a bump and a value set by hand', () => {
  const box = synced().work('b');
  expect([box.head('README'), box.head('CODE')]).toEqual(['lib@1.2.4 dep@1.2.3\n', '124']);
  box.write('V', '2.0.0').edit('README').commit('V');
  expect([box.head('README'), box.head('CODE'), box.status()]).toEqual(['lib@2.0.0 dep@1.2.3\n', '200', ' M README\n']);
  expect(box.read('README')).toMatch(/^lib@2\.0\.0 .*\nedit/);
});

test('the copies of an unstaged value stay unstaged', () => {
  const box = synced().write('V', '2.0.0');
  box.numbump('run');
  expect([box.read('CODE'), box.status()]).toEqual(['200', ' M CODE\n M README\n M V\n']);
});

test('check finds a copy that has drifted, and run fixes it', () => {
  const box = synced().write('CODE', '7');
  box.commit('-a');
  expect(box.attempt('check')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/CODE:1 {2}is 7, should be 123[\s\S]*numbump run/),
  });
  box.numbump('run');
  expect([box.read('V'), box.staged('CODE'), box.attempt('check').status]).toEqual(['1.2.3', '123', 0]);
});

test('a copy that cannot be found stops the commit', () => {
  const box = synced().write('README', 'nothing\n').edit();
  expect(box.try('git', ['commit', '-am', 'x']).stderr).toMatch(/README: nothing matches/);
  expect(box.read('V')).toBe('1.2.3');
});

test('a copy may have copies of its own', () => {
  const box = sandbox({ B: '5', C: '5' }).repo(
    '{when: src, files: BUILD, sync: [{files: B}]}',
    '{when: never, files: B, sync: [{files: C}, {files: BUILD}]}',
  );
  box.hook().work('b');
  expect(['BUILD', 'B', 'C'].map((name) => box.head(name))).toEqual(['6\n', '6', '6']);
});

test('a copy that holds the time is written once', () => {
  const box = sandbox({ AT: '1' })
    .repo(`{when: src, files: BUILD, sync: [{files: AT, to: "date('%s')"}]}`)
    .hook()
    .edit();
  box.sh('SOURCE_DATE_EPOCH=100 numbump run; SOURCE_DATE_EPOCH=200 git commit -qam x; numbump check');
  expect(box.head('AT')).toBe('100');
});

test('a workspace package moves alone, with its entry in the lock file, and the others are not read', () => {
  const box = sandbox({
    ...npmWorkspace({ a: '1.0.0', b: '1.0.0' }),
    'packages/broken/package.json': '{',
    'packages/docs/src/x': '',
  });
  box
    .repo('{each: "packages/*", when: "src/**", files: package.json}')
    .hook()
    .edit('packages/b/src/index.js')
    .edit('packages/docs/src/x')
    .commit('-a');
  const expected = npmWorkspace({ a: '1.0.0', b: '1.0.1' });
  for (const name of Object.keys(expected).filter((path) => path.endsWith('.json')))
    expect(box.head(name)).toBe(expected[name]);
  box.sh('git rm -qr packages/a; git commit -qm x');
  expect(box.status()).toBe('');
});

test('"each" may look outside its folder', () => {
  const box = sandbox({ 'p/a/V': '1', 'p/b/V': '7', 'shared/x': '' }).repo(
    '{each: "p/*", when: ["**", "../../shared/**"], files: V}',
  );
  box.hook().edit('shared/x').commit('-a');
  expect([box.head('p/a/V'), box.head('p/b/V')]).toEqual(['2', '8']);
});

test('"each" with a file that no folder has is an error', () => {
  const box = sandbox({ 'p/a/x': '' }).repo('{each: "p/*", when: "**", files: pakage.json}').edit('p/a/x');
  expect(box.refusal('run')).toMatch(/\.numbumprc:2: the "each" folders hold none of the files/);
});

test('a one-off run takes the lock file along, from a subfolder and into the index', () => {
  const box = sandbox(npmWorkspace({ a: '1.0.0', b: '1.0.0' })).repo();
  box.sh('cd packages/a; numbump run package.json --bump minor --stage; numbump run ../b/package.json --key version');
  expect(box.staged('package-lock.json')).toBe(npmWorkspace({ a: '1.1.0', b: '1.0.0' })['package-lock.json']);
  expect(box.read('package-lock.json')).toBe(npmWorkspace({ a: '1.1.0', b: '1.0.1' })['package-lock.json']);
});

test('the crates that inherit a version follow in Cargo.lock', () => {
  const lock = (version) =>
    `[[package]]\nname = "a"\nversion = "${version}"\n\n[[package]]\nname = "a"\nversion = "0.1.0"\nsource = "registry+x"\n\n[[package]]\nname = "b"\nversion = "1.0.0"\ndependencies = [\n "a ${version}",\n "a 0.1.0",\n]\n`;
  const box = sandbox({
    'Cargo.toml': '[workspace]\nmembers = ["a", "b"]\n[workspace.package]\nversion = "1.0.0"\n',
    'a/Cargo.toml': '[package]\nname = "a"\nversion = { workspace = true }\n',
    'b/Cargo.toml': '[package]\nname = "b"\nversion = "1.0.0"\n',
    'Cargo.lock': lock('1.0.0'),
  });
  box.numbump('run', 'Cargo.toml');
  expect(box.read('Cargo.lock')).toBe(lock('1.0.1'));
  box.repo('{when: src, files: Cargo.toml}').hook().work('b');
  expect(box.head('Cargo.lock')).toBe(lock('1.0.2'));
});

test("a workspace's version is not its root crate's, nor that of a workspace inside it", () => {
  const lock = (member) =>
    [
      ['a', member],
      ['inner', '7.0.0'],
      ['root', '1.0.0'],
    ]
      .map(([name, version]) => `[[package]]\nname = "${name}"\nversion = "${version}"\n`)
      .join('');
  const box = sandbox({
    'Cargo.toml': '[package]\nname = "root"\nversion = "1.0.0"\n[workspace.package]\nversion = "0.4.0"\n',
    'a/Cargo.toml': '[package]\nname = "a"\nversion.workspace = true\n',
    'sub/Cargo.toml': '[workspace.package]\nversion = "7.0.0"\n',
    'sub/inner/Cargo.toml': '[package]\nname = "inner"\nversion.workspace = true\n',
    'Cargo.lock': lock('0.4.0'),
  });
  expect(box.numbump('run', 'Cargo.*', '--key', 'workspace.package.version', '--print')).toBe('0.4.1\n');
  expect(box.read('Cargo.lock')).toBe(lock('0.4.1'));
});

test('a lock file that a glob brings along only follows', () => {
  const box = sandbox({ ...npmWorkspace({}), 'package.md': '1' });
  expect(box.numbump('run', 'package*', '--key', 'version', '--print')).toBe('1.0.1\n');
  expect(box.read('package-lock.json').match(/1\.0\.\d/g)).toEqual(['1.0.1', '1.0.1']);
});

test('uv.lock gets the normal spelling, even when git ignores it', () => {
  const lock = (version) =>
    `[[package]]\nname = "dep"\nversion = "1.0rc1"\nsource = { registry = "x" }\n\n[[package]]\nname = "my-app"\nversion = "${version}"\nsource = { editable = "." }\n`;
  const box = sandbox({
    '.gitignore': 'uv.lock',
    'pyproject.toml': '[project]\nname = "My_App"\nversion = "1.0-rc.1"\n',
    'uv.lock': lock('1.0rc1'),
  });
  box.repo('{when: src, files: pyproject.toml}').hook().work('b');
  expect([box.read('uv.lock'), box.status()]).toEqual([lock('1.0rc2'), '']);
});

test('a changed copy triggers nothing, however many files without a value the glob matches first', () => {
  const others = Object.fromEntries(Array.from({ length: 20 }, (_, at) => [`d/${at}.txt`, 'x\n']));
  const box = sandbox({ ...others, 'd/z.txt': '1.2.3 # bump\n', 'README.md': 'Get 1.2.3 now\n' });
  box.repo('{when: README.md, files: "d/*.txt", marker: bump, sync: [README.md]}');
  box.write('README.md', 'Get 1.2.4 now\n').write('d/z.txt', '1.2.4 # bump\n');
  expect(box.numbump('status')).not.toContain('triggered by');
});

const expo = (version, build) => `{"expo": {"version": "${version}", "ios": {"buildNumber": "${build}"}}}`;
const xcode = (version, build) => `MARKETING_VERSION = ${version};\nCURRENT_PROJECT_VERSION = ${build};\n`;
const V = '«1.2.3→1.2.4»';

test.each([
  ['app.json', expo(V, '1.0.7')],
  ['app.json', expo('«1.2.0→1.2.4»', '1.0.7')],
  ['app.json', expo(V, V)],
  ['project.pbxproj', xcode(V, V)],
  ['project.pbxproj', xcode(V, '7')],
  ['project.pbxproj', xcode('5.0', V)],
  ['a.xcconfig', `CURRENT_PROJECT_VERSION = «1.2.0→1.2.4»\n`],
  ['PKGBUILD', `pkgver=${V}\npkgrel=3\n`],
  ['APKBUILD', `pkgver=${V}\npkgrel=3\n`],
  ['a.spec', `Version: ${V}\nRelease: 3%{?dist}\n%changelog\n- 1.2.3-3\n`],
  ['a.spec', `Version: ${V}\nRelease: %autorelease\n`],
  ['Makefile', `PKG_VERSION:=${V}\nPKG_RELEASE:=3\n`],
])('a bare copy of a version goes to the version in %s: %s', (name, template) => {
  const [before, after] = sides(template);
  const box = sandbox({ V: '1.2.3', [name]: before }).repo(`{when: "src/**", files: V, sync: [${name}]}`);
  expect(box.hook().work('b').head(name)).toBe(after);
  expect(box.attempt('check').status).toBe(0);
});

test.each([
  ['a.xcconfig', 'CURRENT_PROJECT_VERSION = 1.0.7\n', 'app.json', expo('2.0.0', '«1.0.5→1.0.8»')],
  ['V', '3', 'PKGBUILD', 'pkgver=1.2.3\npkgrel=«3→4»\n'],
  ['V', '41', 'PKGBUILD', 'pkgver=«41→42»\npkgrel=3\n'],
])('a bare copy of the counter in %s (%s) finds its own place in %s', (home, text, name, template) => {
  const [before, after] = sides(template);
  const box = sandbox({ [home]: text, [name]: before }).repo(`{when: "src/**", files: ${home}, sync: [${name}]}`);
  expect(box.hook().work('b').head(name)).toBe(after);
});

test('a dotted build number that "to" computes stays out of the version', () => {
  const copy = `{files: app.json, to: '"1.0.$n"'}`;
  const box = sandbox({ V: '7', 'app.json': expo('2.0.0', '1.0.5') }).repo(
    `{when: "src/**", files: V, sync: [${copy}]}`,
  );
  expect(box.hook().work('b').head('app.json')).toBe(expo('2.0.0', '1.0.8'));
});
