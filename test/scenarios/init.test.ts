import { expect, test } from 'vitest';
import { BINARY, onLinux, sandbox } from '../support/index.ts';
import { npmWorkspace } from '../support/projects.ts';

function project(files) {
  const box = sandbox({ 'README.md': '', ...files });
  box.sh('git init -q; git add -A; git commit -qm base');
  return box;
}

test('the default rule bumps for anything but docs and tests', () => {
  const box = project({
    'Cargo.toml': '[package]\nname = "a"\nversion = "0.4.0"\n',
    'tests/fixtures/Chart.yaml': 'version: 1.0.0',
  });
  expect(box.sh('mkdir src; cd src; numbump init --yes')).toMatch(
    /next commit[\s\S]*Cargo\.toml {2}0\.4\.0 → 0\.4\.1 {2}\(cargo\)\n$/,
  );
  expect(box.read(/\$schema=(.*)/.exec(box.read('.numbumprc'))[1])).toContain('"numbump config"');
  box.sh('git add -A; NUMBUMP=0 git commit -qm init');
  for (const name of ['README.md', 'docs/a.png', 'tests/a.rs', 'a/test_b.py', 'AppTests/a', 'LICENSE', 'src/a.test.ts'])
    box.edit(name);
  box.sh('git add -A; git commit -qm docs');
  expect(box.head('Cargo.toml')).toContain('0.4.0');
  expect(box.work('main.rs').head('Cargo.toml')).toContain('0.4.1');
});

test('a workspace gets a rule for each package', () => {
  const box = project(npmWorkspace({ a: '1.0.0', b: '2.0.0' }));
  box.sh('numbump init --yes; git add -A; NUMBUMP=0 git commit -qm init');
  box.edit('packages/b/src/index.js').commit('-a');
  expect(['a', 'b'].map((name) => JSON.parse(box.head(`packages/${name}/package.json`)).version)).toEqual([
    '1.0.0',
    '2.0.1',
  ]);
});

test('files in subfolders are found, whatever their names hold', () => {
  const box = project({
    'android/app/build.gradle': 'versionCode 3\n',
    'android/build.gradle': '',
    'charts/[a]: b/Chart.yaml': 'version: 0.1.0\n',
    'dns/a.zone': '@ SOA a b 1 2 3 4 5\n',
    'public/manifest.json': '{"version": "1"}',
  });
  box.numbump('init', '--yes');
  const found = JSON.parse(box.numbump('status', '--json')).rules.flatMap(({ values }) =>
    values.map(({ file }) => file),
  );
  expect(found.sort()).toEqual(['android/app/build.gradle', 'charts/[a]: b/Chart.yaml', 'dns/a.zone']);
});

test('Maven modules follow their parent', () => {
  const module = (version) =>
    `<project><parent><artifactId>top</artifactId><version>${version}</version></parent></project>`;
  const box = project({
    'pom.xml': '<project><artifactId>top</artifactId><version>1.0</version><packaging>pom</packaging></project>',
    'm/pom.xml': module('1.0'),
  });
  box.numbump('init', '--yes');
  expect(box.work('a').head('m/pom.xml')).toBe(module('1.1'));
});

test('a version in a source file does not make its folder the project', () => {
  const box = project({ 'cmd/version.go': 'package cmd\n\nconst Version = "1.4.0"\n' });
  box.sh('cd cmd; numbump init --yes');
  expect(box.read('.numbumprc')).toContain('files: cmd/version.go');
});

test('with no version anywhere, a VERSION file is made', () => {
  const box = project({});
  box.numbump('init', '--yes');
  expect([box.work('a').head('VERSION'), box.work('b').head('VERSION')]).toEqual(['0.1.0\n', '0.1.1\n']);
});

test('a config is never overwritten, and a dry run only prints a patch', () => {
  const box = project({ VERSION: '1\n' });
  const patch = box.numbump('init', '--yes', '-n');
  expect(box.status()).toBe('');
  box.must('git', ['apply'], { input: patch });
  const config = box.read('.numbumprc');
  expect(box.refusal('init', '--yes')).toMatch(/already exists/);
  expect(box.read('.numbumprc')).toBe(config);
});

test.each(['.numbumprc.json', 'package.json'])('YAML is not written into %s', (name) => {
  const box = sandbox({ VERSION: '1.0.0\n' });
  box.git('init', '-q');
  expect(box.refusal('init', '--yes', '--config', name)).toContain('"init" writes YAML');
  expect(box.status()).toBe('?? VERSION\n');
});

test.runIf(onLinux)('on a terminal it asks', async () => {
  const box = project({ VERSION: '1\n', 'Chart.yaml': 'version: 1.0.0\n' });
  const terminal = box.start('script', ['-qec', `"${BINARY}" init`, '/dev/null']);
  for (const [question, answer] of [
    ['Chart.yaml', 'n'],
    ['VERSION', ''],
    ['Install', 'no'],
  ]) {
    await expect.poll(() => terminal.output).toContain(question);
    terminal.stdin.write(`${answer}\n`);
  }
  expect(await terminal.exited).toBe(0);
  expect([box.read('.numbumprc').match(/files: .*/g), box.status()]).toEqual([['files: VERSION'], '?? .numbumprc\n']);
});

test.runIf(onLinux)('with no rule taken, it does not ask about the hook', async () => {
  const box = project({ VERSION: '1\n' });
  const terminal = box.start('script', ['-qec', `"${BINARY}" init`, '/dev/null']);
  await expect.poll(() => terminal.output).toContain('[Y/n]');
  terminal.stdin.write('n\n');
  expect([await terminal.exited, terminal.output.includes('Install'), box.status()]).toEqual([2, false, '']);
});
