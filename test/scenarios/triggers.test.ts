// References, cascades and restarts with real git: every way of making a commit gives the same numbers.
import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BINARY, sandbox } from '../support/index.ts';

const SITE = {
  'app.js': 'a\n\n\n\nz\n',
  'site.css': '',
  'index.html': 'app.js?v=7 site.css?v=3\n',
  'sw.js': 'cache-4 // name\n',
};
const SITE_RULES = [
  '{files: "*.{html,css}", preset: cache-buster}',
  '{when: "*.html", files: sw.js, marker: name, cascade: true}',
];
const INSTALL = 'numbump install; git add -A; git commit -qm install';
const numbers = (box, commit = 'HEAD') =>
  box.git('show', `${commit}:index.html`, `${commit}:sw.js`).match(/\d+/g).join(' ');
const recipe = (version, release) => `pkgver=${version}\npkgrel=${release}\n`;

function site() {
  const box = sandbox(SITE).repo(...SITE_RULES);
  box.sh(INSTALL);
  return box;
}

test.each([
  ['merge', 'git merge -q --no-edit side'],
  ['rebase', 'git rebase -q side'],
])('a %s steps past both sides for the file that both changed, and for that one alone', (_, command) => {
  const box = site();
  box.sh(`git checkout -qb side; sed -i s/a/b/ app.js; echo x >site.css; git commit -qam side
    git checkout -q main; sed -i s/z/y/ app.js; echo 'app.js?v=7' >new.html; git add -A; git commit -qm main; ${command}`);
  expect([numbers(box), box.head('new.html'), box.status()]).toEqual(['9 4 6', 'app.js?v=9\n', '']);
  expect(box.attempt('check', '--base', 'side').status).toBe(0);
});

test('the watcher sees an asset that no glob names, and takes the whole cascade back with its cause', async () => {
  const box = site();
  const watcher = box.start(BINARY, ['watch']);
  await expect.poll(() => watcher.output).toContain('watching');
  box.edit('app.js');
  await expect.poll(() => box.read('index.html') + box.read('sw.js')).toMatch(/v=8.*cache-5/s);
  box.write('app.js', SITE['app.js']);
  await expect.poll(() => box.status()).toBe('');
});

test('a link that leads outside the repository is not followed, and holds up no commit', () => {
  const box = sandbox({ '../outside.js': '', 'index.html': 'out.js?v=1 in.js?v=1\n', 'lib/real.js': '' });
  symlinkSync('../outside.js', box.path('out.js'));
  symlinkSync('lib/real.js', box.path('in.js'));
  box
    .repo('{files: "*.{html,js}", preset: cache-buster}')
    .hook()
    .edit('../outside.js')
    .edit('lib/real.js')
    .commit('-a');
  expect(box.head('index.html')).toBe('out.js?v=1 in.js?v=2\n');
});

test('status names the references and globs that move nothing', () => {
  const box = sandbox({ 'index.html': '\n"gone.js?v=1" "https://cdn.example.invalid/a.js?v=2"\n' });
  const output = box
    .repo('{files: "*.html", preset: cache-buster}', '{when: [src, "libb/**"], files: BUILD}')
    .numbump('status');
  expect(output).toMatch(/index\.html:2 +"gone\.js" matches no file/);
  expect(output).toMatch(/index\.html:2 .*a\.js" is on another host/);
  expect(output.match(/.*in "when" matches no file/g)).toEqual([expect.stringContaining('libb/**')]);
});

test.each([
  ['merge', 'main', 'git merge -q --no-edit update', 2],
  ['rebase of the patch', 'main', 'git rebase -q update', 2],
  ['rebase of the update', 'update', 'git rebase -q main', 1],
])('after a %s, a counter counts within the new upstream version', (_, branch, command, expected) => {
  const box = sandbox({ PKGBUILD: recipe('1.0', 3) }).repo('{when: "**", files: PKGBUILD}');
  box.sh(`${INSTALL} -n; git checkout -qb update; sed -i s/1.0/2.0/ PKGBUILD; git commit -qam update
    git checkout -q main; echo x >fix.patch; git add -A; git commit -qm patch; git checkout -q ${branch}; ${command}`);
  expect([box.head('PKGBUILD'), box.status()]).toEqual([recipe('2.0', expected), '']);
});

test('check --base asks for a restart that was forgotten, and lets one stand that has counted on', () => {
  const box = sandbox({ PKGBUILD: recipe('1.0', 2) })
    .repo('{when: "**", files: PKGBUILD}')
    .hook();
  box.sh('git checkout -qb update; sed -i s/1.0/2.0/ PKGBUILD; git commit -qnam update');
  expect(box.attempt('check', '--base', 'main').stdout).toContain('is 2, should be 1');
  box.sh('numbump run --base main; git commit -qm restart');
  box.work('fix.patch');
  expect([box.head('PKGBUILD'), box.attempt('check', '--base', 'main').status]).toEqual([recipe('2.0', 2), 0]);
});

test('check --base lets a counter stand that was restarted by hand and has counted on', () => {
  const box = sandbox().repo().hook();
  box.sh('git checkout -qb update; echo 1 >BUILD; git commit -qam restart');
  expect([box.work('b').head('BUILD'), box.attempt('check', '--base', 'main').status]).toEqual(['2\n', 0]);
});

test('a restart is not staged without the upstream version that caused it', () => {
  const box = sandbox({ PKGBUILD: recipe('1.0', 3) }).repo('{when: "**", files: PKGBUILD}');
  box.write('PKGBUILD', recipe('2.0', 3)).numbump('run');
  expect([box.read('PKGBUILD'), box.staged('PKGBUILD')]).toEqual([recipe('2.0', 1), recipe('1.0', 3)]);
});

test('the hook, run and check each warn of a lost number, and succeed', () => {
  const script = '// ==UserScript==\n// @version 1.0\n// ==/UserScript==\n';
  const box = sandbox({ 'a.user.js': script }).repo('{files: "*.user.js"}').write('a.user.js', 'run()\n');
  box.git('add', '-A');
  for (const command of ['hook', 'run', 'check']) {
    const { status, stderr } = box.attempt(command, '--quiet');
    expect([status, stderr]).toEqual([0, expect.stringMatching(/^numbump: warning: a\.user\.js had a number.*\n$/)]);
  }
});

test.each([
  ['BUILD', '{when: src, files: BUILD}'],
  ['src/out/BUILD', '{each: src, when: "**", files: out/BUILD}'],
])('the hook, run and check each warn that git ignores %s, and succeed', (path, rule) => {
  const box = sandbox({ [path]: '5\n', '.gitignore': '/BUILD\nout/\n' }).repo(rule);
  expect(box.attempt('check').stderr).toBe('');
  box.edit('src/a').git('add', '-A');
  for (const command of ['hook', 'run', 'check']) {
    const { status, stderr } = box.attempt(command, '--quiet');
    expect([status, stderr]).toEqual([0, expect.stringMatching(/^numbump: warning: .*BUILD .* git ignores it.*\n$/)]);
  }
  box.git('add', '-f', path);
  expect(box.attempt('check').stderr).toBe('');
});

test.each([
  ['when: "a/{file}"', /needs "preset: cache-buster", or a "match"/],
  ['when: "a/{files}"\n    preset: cache-buster', /must be a path with \{file\}/],
  ['when: ["a/{file}", src]\n    preset: cache-buster', /"src" must be a path with \{file\}/],
  ['when: "../{file}"\n    preset: cache-buster', /outside the work tree/],
  ['when: "{file}"\n    match: "(?<file>\\\\w+)=(\\\\d+)"', /the number needs a name/],
  ['sync: ["{file}"]', /can only be used in "when"/],
  ['restart: {at: 1}', /where the upstream version is/],
  ['restart: {match: x}', /"at" is missing/],
  ['restart: {at: one, match: x}', /"at" must be a number/],
  ['restart: {at: 1, macth: x}', /unknown key "macth".*match/],
  ['restart: {at: 1, match: "("}', /not a valid regular expression/],
])('the config error in %j has its line', (field, message) => {
  const box = sandbox({ '.numbumprc': `rules:\n  - files: BUILD\n    ${field}\n` });
  box.git('init', '-q');
  const refusal = box.refusal('status');
  expect(refusal).toMatch(/\.numbumprc:3/);
  expect(refusal).toMatch(message);
});

test('a triggered package that inherits its version is warned of, unless a rule bumps the workspace', () => {
  const each = '{each: "crates/*", when: "src/**", files: Cargo.toml}';
  const box = sandbox({
    'Cargo.toml': '[workspace]\nmembers = ["crates/*"]\n[workspace.package]\nversion = "1.0.0"\n',
    'crates/a/Cargo.toml': '[package]\nname = "a"\nversion.workspace = true\n',
    'crates/b/Cargo.toml': '[package]\nname = "b"\nversion = "2.0.0"\n',
  }).repo(each);
  expect(box.attempt('run').stderr).not.toContain('not bumped');
  box.write('crates/a/src/lib.rs', '').git('add', '-A');
  expect(box.attempt('run')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/crates\/a was not bumped.*workspace\.package\.version/),
  });
  box.config(each, '{when: "crates/a/**", files: Cargo.toml}');
  expect(box.attempt('run')).toMatchObject({ status: 0, stderr: '' });
});

/** Each branch moves the upstream version through `sync`, and then changes patches. */
function syncedPackage(patchesOnMain) {
  const box = sandbox({ V: '1.0.0', PKGBUILD: 'pkgver=1.0.0\n\n\n\npkgrel=5\n' });
  box.repo('{when: "src/**", files: V, sync: [PKGBUILD]}', '{when: "*.patch", files: PKGBUILD}');
  box.sh(`${INSTALL}; add() { mkdir -p src; echo $1 >$1; git add -A; git commit -qm $1; }; git branch side
    add src/main; for n in ${patchesOnMain}; do add $n.patch; done
    git checkout -q side; add src/side; add x.patch; add y.patch; add src/again; add z.patch`);
  return box;
}

const releases = (box, ...commits) =>
  commits.map((commit) =>
    box
      .git('show', `${commit}:PKGBUILD`)
      .match(/[\d.]+/g)
      .join('-'),
  );

test.each(['', 'a', 'a b', 'a b c d e'])(
  'a rebase restarts where it moves a synced upstream version: %s',
  (patches) => {
    const box = syncedPackage(patches);
    box.sh('git rebase -q main');
    expect(releases(box, '@~4', '@~3', '@~2', '@~', '@')).toEqual([
      '1.0.2-1',
      '1.0.2-2',
      '1.0.2-3',
      '1.0.3-1',
      '1.0.3-2',
    ]);
  },
);

test.each([
  ['git checkout -q main; git merge -q --no-edit side~2', '1.0.2-1'],
  ['git reset -q --hard @~2; git merge -q --no-edit main', '1.0.2-1'],
  ['git checkout -q main; git cherry-pick side~4', '1.0.2-1'],
  ['git reset -q --hard @~; git revert --no-edit HEAD', '1.0.3-1'],
  ['git revert --no-edit @~', '1.0.3-1'],
  [
    'git reset -q --hard @~4; sed -i s/pkgrel=1/pkgrel=20/ PKGBUILD; git commit -qa --amend -m typed; git rebase -q main',
    '1.0.2-20',
  ],
])('a counter under a synced upstream version after: %s', (command, release) => {
  const box = syncedPackage('a b c d e');
  box.sh(command);
  expect([...releases(box, '@'), box.status()]).toEqual([release, '']);
});
