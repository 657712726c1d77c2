// biome-ignore-all lint/suspicious/noTemplateCurlyInString: poms have variables of that form
import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { BINARY, sides } from '../support/index.ts';
import { isOnPath, withTool } from '../support/tools.ts';
import { COMMIT, expectAfter, manifest, project } from '../support/workspaces.ts';

const needs = (range, section = 'dependencies') => ({ [section]: { '@x/core': range } });
const ROOT = manifest('root', undefined, { private: true, workspaces: ['p/*'] });
const EACH = (more = '') => `{each: "p/*", when: "**", files: package.json${more}}`;

describe('a JavaScript workspace', () => {
  const pinned = {
    'package.json': ROOT,
    'p/core/package.json': manifest('@x/core', '«1.4.0→1.4.1»'),
    'p/pin/package.json': manifest('pin', '3.0.0', { dependencies: { '@x/core': '«1.4.0→1.4.1»', other: '1.4.0' } }),
    'p/range/package.json': manifest('range', '3.0.0', needs('^1.4.0')),
    'p/old/package.json': manifest('old', '3.0.0', needs('^0.9.0')),
    'demo/package.json': manifest('demo', '3.0.0', needs('1.4.0')),
  };

  test.each([
    ['the hook', COMMIT],
    ['run, and then the hook', `numbump run; ${COMMIT}`],
    ['run FILE, and then the hook', `numbump run p/core/package.json; ${COMMIT}`],
    ['run FILE --stage', 'git add -A; numbump run p/core/package.json --stage; NUMBUMP=0 git commit -qm change'],
  ])('a pin follows, and is no change to its own package: %s', (_, script) => {
    const box = project(pinned).repo(EACH()).hook().edit('p/core/x');
    box.sh(script);
    expectAfter(box, pinned);
    expect(box.status()).toBe('');
  });

  test('a pin that the watcher wrote is no change either', async () => {
    const box = project(pinned).repo(EACH()).hook();
    const watcher = box.start(BINARY, ['watch']);
    await expect.poll(() => watcher.output, { timeout: 20_000 }).toMatch(/watching/i);
    box.edit('p/core/x');
    await expect.poll(() => box.read('p/pin/package.json'), { timeout: 20_000 }).toContain('1.4.1');
    box.sh(COMMIT);
    expectAfter(box, pinned);
  });

  test('unstaged work in a dependent stays unstaged', () => {
    const box = project(pinned).repo(EACH()).hook();
    const withWork = (text) => text.replace('"other"', '"another"');
    box.write('p/pin/package.json', withWork(box.read('p/pin/package.json')));
    box.edit('p/core/x').sh('git add p/core; git commit -qm change');
    const [, after] = sides(pinned['p/pin/package.json']);
    expect([box.head('p/pin/package.json'), box.read('p/pin/package.json')]).toEqual([after, withWork(after)]);
  });

  test('a change to another requirement is a change', () => {
    const box = project(pinned).repo(EACH()).hook();
    box.write('p/pin/package.json', box.read('p/pin/package.json').replace('"other": "1.4.0"', '"other": "1.5.0"'));
    box.sh(COMMIT);
    expect(box.head('p/pin/package.json')).toContain('"3.0.1"');
  });

  test.each([
    ['all', '1.4.1', '^1.4.1'],
    ['none', '1.4.0', '^1.4.0'],
  ])('dependents: %s', (mode, pin, range) => {
    const box = project(pinned)
      .repo(EACH(`, dependents: ${mode}`))
      .hook();
    box.edit('p/core/x').sh(COMMIT);
    expect(box.head('p/pin/package.json')).toContain(`"@x/core": "${pin}"`);
    expect(box.head('p/range/package.json')).toContain(`"${range}"`);
  });

  test('check fails on one that was committed behind, and run fixes it', () => {
    const { 'p/old/package.json': _, ...rest } = pinned;
    const files = { ...rest, 'package-lock.json': '{"packages": {"p/core": {"version": "«1.4.0→1.4.1»"}}}' };
    const box = project({ ...files, 'p/core/package.json': manifest('@x/core', '1.4.1') }).repo(EACH());
    expect(box.attempt('check')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/p\/pin\/package.json:5 .*1\.4\.1/),
    });
    box.sh('numbump run --stage; numbump check; git commit -qm mend');
    expectAfter(box, files);
    expect(box.status()).toBe('');
  });

  test('packages that are bumped together, with no repository', () => {
    const files = { ...pinned, 'p/pin/package.json': manifest('pin', '«3.0.0→3.0.1»', needs('«1.4.0→1.4.1»')) };
    const box = project(files);
    box.numbump('run', 'p/core/package.json', 'p/pin/package.json');
    expectAfter(box, files);
  });

  test("a place that the config names is the config's", () => {
    const files = { ...pinned, 'p/range/package.json': manifest('range', '3.0.0', needs('~«1.4.0→1.4.1»')) };
    const sync = `{files: p/range/package.json, match: '~([\\d.]+)'}`;
    const box = project(files).repo(
      `{when: "p/core/**", files: p/core/package.json, dependents: all, sync: [${sync}]}`,
    );
    box.numbump('run', '--force');
    expectAfter(box, files);
  });

  test.each([
    ['package-lock.json', '{"packages": {"p/pin/node_modules/@x/core": {"version": "1.4.0"}}}'],
    ['bun.lock', '{"workspaces": {}, "packages": {"pin/@x/core": ["@x/core@1.4.0"]}}'],
    ['yarn.lock', '"@x/core@1.4.0", "@x/core@~1.4.0":\r\n  version "1.4.0"\r\n'],
    [
      'pnpm-lock.yaml',
      "importers:\n  p/pin:\n    dependencies:\n      '@x/core':\n        specifier: 1.4.0\n        version: 1.4.0\n",
    ],
  ])('one stays that %s takes from a registry', (name, lock) => {
    const files = { ...pinned, 'p/pin/package.json': manifest('pin', '3.0.0', needs('1.4.0')), [name]: lock };
    const box = project(files);
    box.numbump('run', 'p/core/package.json');
    expectAfter(box, files);
  });

  test.each([['merge --no-edit'], ['rebase']])('two branches that moved the pin: %s', (command) => {
    const { 'p/old/package.json': _, ...files } = pinned;
    const box = project(files).repo(EACH(', dependents: all'));
    box.sh(`numbump install; ${COMMIT}; git checkout -qb side`);
    box.edit('p/core/x').sh(COMMIT);
    box.edit('p/core/x').sh(`${COMMIT}; git checkout -q main`);
    box.edit('p/core/y').sh(`${COMMIT}; git checkout -q side; git ${command} main; numbump check`);
    expect(box.head('p/core/package.json')).toContain('"1.4.3"');
    expect(box.head('p/pin/package.json')).toMatch(/"3\.0\.0".*"1\.4\.3"/s);
    expect(box.head('p/range/package.json')).toMatch(/"3\.0\.0".*"\^1\.4\.3"/s);
  });

  // Each tool is then asked to write its lock file again, and must find nothing to change.
  test.each([
    ['npm', '', 'npm install --offline --no-audit', 'npm ci --offline --no-audit'],
    ['npm', '', 'npm install --offline --no-audit --lockfile-version 2', 'npm ci --offline --no-audit'],
    ['pnpm', 'workspace:', 'pnpm install --offline', 'pnpm install --offline --frozen-lockfile'],
    ['yarn 4', '', 'touch yarn.lock; yarn', 'yarn --immutable'],
    ['yarn 4', 'workspace:', 'touch yarn.lock; yarn', 'yarn --immutable'],
    ['yarn 1', '', 'yarn --offline', 'yarn --offline --frozen-lockfile'],
    ['bun', '', 'bun install', 'bun install --frozen-lockfile'],
  ])('%s accepts the result (%s%s)', { timeout: 120_000 }, (tool, protocol, install, locked) => {
    const files = {
      'package.json': manifest('root', '1.0.0', {
        private: true,
        workspaces: ['p/*'],
        ...needs(`${protocol}~«1.4.0→2.0.0»`),
      }),
      'pnpm-workspace.yaml': 'packages: ["p/*"]\n',
      '.gitignore': 'node_modules\n.yarn\n.pnp*\n',
      'p/core/package.json': manifest('@x/core', '«1.4.0→2.0.0»'),
      'p/a/package.json': manifest('a', '1.4.0', needs(`${protocol}^«1.4.0→2.0.0»`)),
      'p/b/package.json': manifest('b', '1.4.0', {
        ...needs(`${protocol}^«1.3.0→2.0.0»`, 'devDependencies'),
        ...needs('«>=1.4.0 <2→>=2.0.0 <3»', 'peerDependencies'),
      }),
    };
    const box = withTool(project(files), tool);
    box.sh(install);
    box.repo(EACH(', bump: major')).hook().edit('p/core/x').sh(`${COMMIT}; ${locked}; ${install}; numbump check`);
    expectAfter(box, files);
    expect(box.status()).toBe('');
  });
});

describe('Cargo', () => {
  const crate = (name, version, rest = '') =>
    `[package]\nname = "${name}"\n${version}\n[lib]\npath = "lib.rs"\n${rest}`;
  const files = {
    'Cargo.toml': `[workspace]\nmembers = ["a", "b", "c", "d"]\nexclude = ["fuzz"]\n[workspace.package]\nversion = "«0.4.0→0.5.0»"
[workspace.dependencies]\na = { path = "a", version = "«0.4→0.5»" }\n[patch.crates-io]\na = { path = "./a/" }\n`,
    'a/Cargo.toml': crate('a', 'version.workspace = true'),
    'b/Cargo.toml': crate('b', 'version = "0.4.0"', '[dependencies]\na.workspace = true\n'),
    'c/Cargo.toml': crate(
      'c',
      'version.workspace = true',
      `[dependencies]\nb = { path = "../b", version = "0.4.0" }
[target.'cfg(unix)'.dev-dependencies.renamed]\npackage = "a"\npath = "../a"\nversion = "«>=0.3, <0.5→>=0.5, <0.6»"\n`,
    ),
    'fuzz/Cargo.toml': crate(
      'fuzz',
      'version = "0.4.0"',
      '[dependencies]\na = { path = "../a", version = "=«0.4.0→0.5.0»" }\n',
    ),
    'd/Cargo.toml': crate('d', 'version = "0.4.0"'),
    '.gitignore': 'target\n',
    ...Object.fromEntries(['a', 'b', 'c', 'd', 'fuzz'].map((name) => [`${name}/lib.rs`, ''])),
  };
  const RULE = '{when: "a/**", files: Cargo.toml, bump: minor}';

  test.each(['«0.4.0→0.5.0»', '0.1.0'])("another workspace's lock file follows unless it was stale: %s", (version) => {
    const all = { ...files, 'fuzz/Cargo.lock': `[[package]]\nname = "a"\nversion = "${version}"\n` };
    all['fuzz/Cargo.toml'] += '[workspace]\n';
    const box = project(all).repo(RULE).hook();
    box.edit('a/x').sh(COMMIT);
    expectAfter(box, all);
  });

  test('requirements follow the crates that inherit a version, patched ones too', () => {
    const all = {
      ...files,
      'd/Cargo.toml': crate('d', 'version = "0.4.0"', '[dependencies]\na = "«0.4.0→0.5.0»"\nb = "0.4.0"\n'),
    };
    const box = project(all).repo(RULE).hook();
    box.edit('a/x').sh(COMMIT);
    expectAfter(box, all);
  });

  test.skipIf(!isOnPath('cargo'))('cargo accepts the result', { timeout: 120_000 }, () => {
    const box = project({ ...files, 'Cargo.toml': files['Cargo.toml'].split('[patch')[0] });
    const inBoth = (command) => `${command}; cd fuzz; ${command}`;
    box.sh(inBoth('cargo generate-lockfile --offline'));
    box
      .repo(RULE)
      .hook()
      .edit('a/x')
      .sh(`${COMMIT}; numbump check; ${inBoth('cargo check --locked --offline')}`);
    expect(box.head('fuzz/Cargo.lock')).toContain('name = "a"\nversion = "0.5.0"');
  });
});

test('Maven: parents, and dependencies on the modules that inherit their version', () => {
  const MOVES = '«1.4-SNAPSHOT→1.5-SNAPSHOT»';
  const gav = (artifact, version, group = 'g') =>
    `<groupId>${group}</groupId><artifactId>${artifact}</artifactId><version>${version}</version>`;
  const pom = (parent, artifact, rest) =>
    `<project><parent>${gav(parent, MOVES)}</parent><artifactId>${artifact}</artifactId>${rest}</project>`;
  const uses = (...all) =>
    `<dependencies>${all.map((one) => `<dependency>${one}</dependency>`).join('')}</dependencies>`;
  const files = {
    'pom.xml': `<project>${gav('top', MOVES)}<modules><module>a</module><module>b</module></modules></project>`,
    'a/pom.xml': pom('top', 'a', '<modules><module>deep</module></modules>'),
    'a/deep/pom.xml': pom(
      'a',
      'deep',
      uses(gav('a', '[«1.3,1.4→1.5-SNAPSHOT,1.5»]'), gav('top', '${project.version}')),
    ),
    'b/pom.xml': pom(
      'top',
      'b',
      uses(gav('deep', MOVES, '${project.groupId}'), gav('a', '1.4-SNAPSHOT', 'other'), gav('a', '[1,2)')),
    ),
    'sample/pom.xml': `<project>${gav('sample', '1')}${uses(gav('a', '1.4-SNAPSHOT'))}</project>`,
  };
  const box = project(files).repo('{when: "src/**", files: pom.xml}').hook();
  box.write('pom.xml', sides(files['pom.xml'])[1]).sh(`${COMMIT}; numbump check`);
  expectAfter(box, files);
});

test('Helm: requirements, the lock file and its digest', () => {
  const digest = (pin, locked) => {
    const entry = (name, version, more = '') =>
      `{"name":"${name}","version":"${version}","repository":"file://../${name}"${more}}`;
    const json = `[[${entry('a', pin, ',"condition":"a.on"')},${entry('b', '\\u003e=1.0.0')}],[${entry('a', pin)},${entry('b', locked)}]]`;
    return createHash('sha256').update(json).digest('hex');
  };
  const files = {
    'charts/a/Chart.yaml': 'name: a\nversion: «1.0.0→1.0.1»\n',
    'charts/b/Chart.yaml': 'name: b\nversion: «1.2.0→1.2.1»\n',
    'charts/all/Chart.yaml': `name: all\nversion: 1.0.0\ndependencies:\n- {condition: a.on, name: a, version: «1.0.0→1.0.1», repository: "file://../a"}
- {name: b, version: ">=1.0.0", repository: "file://../b"}\n`,
    'charts/all/Chart.lock': `dependencies:\n- name: a\n  repository: file://../a\n  version: «1.0.0→1.0.1»
- name: b\n  repository: file://../b\n  version: «1.2.0→1.2.1»\ndigest: sha256:«${digest('1.0.0', '1.2.0')}→${digest('1.0.1', '1.2.1')}»\n`,
    'charts/far/Chart.yaml':
      'name: far\nversion: 1.0.0\ndependencies:\n- {name: a, version: 1.0.0, repository: "oci://example.org"}\n',
  };
  const scripts = [
    COMMIT,
    `numbump run; ${COMMIT}`,
    `numbump run charts/a/Chart.yaml charts/b/Chart.yaml; ${COMMIT}`,
    'git add -A; numbump run; numbump run --stage; NUMBUMP=0 git commit -qm change',
  ];
  for (const script of scripts) {
    const box = project(files).repo('{each: "charts/*", when: "**", files: Chart.yaml}').hook();
    box.edit('charts/a/x').edit('charts/b/x').sh(`${script}; numbump check`);
    expectAfter(box, files);
    expect(box.status()).toBe('');
  }
});

test.each([
  ['lib/a/b/version.rb', 'A::B::VERSION', '«1.4.0→1.4.1»'],
  ['a-b.gemspec', '"«1.4.0→1.4.1»"', '1.4.0'],
])('Gemfile.lock follows %s', (name, inGemspec, constant) => {
  const files = {
    'a-b.gemspec': `Gem::Specification.new do |s|\n  s.version = ${inGemspec}\nend\n`,
    'lib/a/b/version.rb': `VERSION = "${constant}"\n`,
    'lib/a/b/api/version.rb': 'VERSION = "«1.4.0→1.4.1»"\n',
    'Gemfile.lock': `PATH\n  remote: .\n  specs:\n    a-b («1.4.0→1.4.1»-java)\n      rake (= 1.4.0)\n
GEM\n  specs:\n    rake (1.4.0)\n\nCHECKSUMS\n  a-b («1.4.0→1.4.1»-java)\n`,
  };
  const box = project(files);
  box.numbump('run', 'lib/a/b/api/version.rb');
  expect(box.read('Gemfile.lock')).toBe(sides(files['Gemfile.lock'])[0]);
  box.numbump('run', name);
  expectAfter(box, files);
});
