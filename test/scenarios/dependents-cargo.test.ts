// Crates that share a name, patches, and the lock files of other workspaces.
import { expect, test } from 'vitest';
import { isOnPath } from '../support/tools.ts';
import { COMMIT, expectAccepted, expectAfter, expectRun, project, refusalIn } from '../support/workspaces.ts';

const crate = (name, version, rest = '') =>
  `[package]\nname = "${name}"\nversion = "${version}"\n[lib]\npath = "lib.rs"\n${rest}`;
const locked = (name, version, rest = '') => `[[package]]\nname = "${name}"\nversion = "${version}"\n${rest}\n`;

const namesakes = (own, old) => ({
  'Cargo.toml': '[workspace]\nmembers = ["a"]\nexclude = ["old"]\n',
  'a/Cargo.toml': crate('a', own, '[dependencies]\nv1 = { package = "a", path = "../old" }\n'),
  'old/Cargo.toml': crate('a', old),
  'Cargo.lock': locked('a', old) + locked('a', own, `dependencies = [\n "a ${old}",\n]\n`),
});

test('of two crates with one name, only the one that moves follows in the lock file', () => {
  expectRun(namesakes('«2.0.0→2.0.1»', '1.0.0'), 'run', 'a/Cargo.toml');
  expectRun(namesakes('2.0.0', '«1.0.0→1.0.1»'), 'run', 'old/Cargo.toml');
});

test('so it does after a bump by hand', () => {
  const files = namesakes('«2.0.0→3.0.0»', '1.0.0');
  const box = project(files).repo('{when: "a/**", files: a/Cargo.toml}').hook();
  box.write('a/Cargo.toml', box.read('a/Cargo.toml').replace('2.0.0', '3.0.0')).sh(COMMIT);
  expectAfter(box, files);
});

test("the version of the lock file's other crate is refused", () => {
  const box = project(namesakes('2.0.0', '1.0.0'));
  expect(refusalIn(box, 'run', 'old/Cargo.toml', '--bump', 'major')).toMatch(/Cargo.lock:3: .*another crate.* 2.0.0/);
});

test('a crate that the lock file does not have leaves the entry of its namesake alone', () =>
  expectRun(
    {
      ...namesakes('1.0.0', '«1.0.0→1.0.1»'),
      'a/Cargo.toml': crate('a', '1.0.0'),
      'Cargo.lock': locked('a', '1.0.0'),
    },
    'run',
    'old/Cargo.toml',
  ));

test('a patch goes by source and real name, and not to a requirement on an older version', () =>
  expectRun(
    {
      'Cargo.toml': `[workspace]\nmembers = ["a", "b"]\n[patch.crates-io]\nlocal = { path = "a", package = "a" }
[patch."https://git.example/a.git"]\na = { path = "a" }\n`,
      'a/Cargo.toml': crate('a', '«1.0.0→2.0.0»'),
      'b/Cargo.toml': crate(
        'b',
        '1.0.0',
        `[dependencies]\nalias = { package = "a", version = "«1.0→2.0»" }\nold = { package = "a", version = "0.9" }
[dev-dependencies]\na = { git = "https://git.example/a", version = "«1→2»" }
[build-dependencies]\na = { registry = "other", version = "1" }\n`,
      ),
    },
    ...'run a/Cargo.toml --bump major'.split(' '),
  ));

test.skipIf(!isOnPath('cargo'))(
  'cargo accepts a root crate that other workspaces require',
  { timeout: 120_000 },
  () => {
    const files = {
      '.gitignore': 'target\n',
      'Cargo.toml': crate('a', '«1.2.3→1.3.0»'),
      'old/Cargo.toml': crate('a', '0.1.0'),
      'mid/Cargo.toml': crate('mid', '0.1.0', '[dependencies]\nalias = { package = "a", version = "~«1.2→1.3»" }\n'),
      'fuzz/Cargo.toml': crate(
        'fuzz',
        '0.0.0',
        `[dependencies]\na.workspace = true\nold = { package = "a", path = "../old" }
[workspace.dependencies]\na = { path = "..", version = "«1.2.x→1.3.x»" }\n`,
      ),
      ...Object.fromEntries(['.', 'old', 'mid', 'fuzz'].map((folder) => [`${folder}/lib.rs`, ''])),
    };
    files['mid/Cargo.toml'] += '[patch.crates-io]\na = { path = ".." }\n';
    const inEach = (command) => `for folder in . fuzz mid; do (cd $folder; ${command} --offline); done`;
    expectAccepted(project(files), files, {
      rule: '{when: x, files: Cargo.toml, bump: minor}',
      edited: 'x',
      lock: inEach('cargo generate-lockfile'),
      verify: inEach('cargo check --locked'),
    });
  },
);
