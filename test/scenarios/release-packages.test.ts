// `--package` and `--unreleased`.
import { describe, expect, test } from 'vitest';
import { COUNTER, sandbox } from '../support/index.ts';

const manifest = (name, version, dependencies) => `${JSON.stringify({ name, version, dependencies })}\n`;
const each = (fields = '') => `{each: "p/*", when: "src/**", files: package.json${fields}}`;

/** The app needs the ui, which needs the core. */
function workspace(...rules) {
  return sandbox({
    'package.json': '{"private":true,"workspaces":["p/*"]}\n',
    'p/app/package.json': manifest('app', '3.0.0', { ui: '2.0.0' }),
    'p/core/package.json': manifest('@s/base', '1.0.0'),
    'p/ui/package.json': manifest('ui', '2.0.0', { '@s/base': '1.0.0' }),
  }).repo(...(rules.length ? rules : [each()]));
}

const versions = (box) => ['core', 'ui', 'app'].map((name) => JSON.parse(box.read(`p/${name}/package.json`)).version);
const tagsOf = (box, ...flags) => JSON.parse(box.numbump('run', '--tag', '--json', ...flags)).tags;

function say(box, message, file) {
  box.edit(file).git('add', '-A');
  box.git('commit', '-qm', message);
}

describe('--package', () => {
  test('releases one package, and the requirement on it follows', () => {
    const box = workspace(each(), COUNTER).edit('p/app/src/a');
    box.numbump('run');
    expect(tagsOf(box, '--force', '--package', '@s/base', '--bump', 'minor')).toEqual(['@s/base@1.1.0']);
    expect([box.head('p/ui/package.json'), box.head('BUILD'), box.status()]).toEqual([
      manifest('ui', '2.0.0', { '@s/base': '1.1.0' }),
      '5\n',
      'M  p/app/package.json\n?? p/app/src/\n',
    ]);
  });

  test('narrows get, set, check and status', () => {
    const box = workspace().edit('p/app/src/a').edit('p/ui/src/a');
    expect(box.numbump('get', '--package', 'core', '--package', './p/app/')).toBe('p/app 3.0.0\np/core 1.0.0\n');
    expect(box.attempt('check', '--package', 'core').status).toBe(0);
    expect(box.attempt('check', '--package', 'app').stdout).toMatch(/^p\/app.*\n1 value.*run --package app\n$/);
    expect(JSON.parse(box.numbump('status', '--package', 'ui', '--json')).rules).toMatchObject([{ folder: 'p/ui' }]);
    box.cd('p/ui').numbump('set', '1.5.0', '--package', '../core');
    expect(versions(box.cd('../..'))).toEqual(['1.5.0', '2.0.0', '3.0.0']);
  });

  test('refuses a name that is unknown, is shared, or has no rule', () => {
    const box = workspace().write('p/next/package.json', manifest('ui', '9.0.0'));
    expect(box.refusal('get', '--package', 'ap')).toMatch(/no package named "ap". The nearest are: app, /);
    expect(box.refusal('get', '--package', 'ui')).toMatch(/\.\/p\/next or \.\/p\/ui/);
    expect(box.refusal('run', 'BUILD', '--package', 'ui')).toMatch(/--package is for the config's rules/);
    expect(box.config(COUNTER).refusal('run', '--package', 'ui')).toMatch(/rule with "each"/);
  });
});

describe('--unreleased', () => {
  test('releases each package that a commit has changed, at its own level and once', () => {
    const box = workspace(each(', bump: conventional'));
    say(box, 'feat: a', 'p/core/src/a');
    say(box, 'fix: b', 'p/app/src/a');
    say(box, 'feat!: docs', 'p/ui/README');
    box.edit('p/ui/src/uncommitted');
    box.numbump('run', '--unreleased');
    expect(tagsOf(box, '--unreleased')).toEqual(['app@3.0.1', '@s/base@1.1.0']);
    expect(box.attempt('run', '--unreleased', '--tag').stderr).toMatch(/no commit has triggered a rule/);
    expect([versions(box), box.status()]).toEqual([['1.1.0', '2.0.0', '3.0.1'], '?? p/ui/src/\n']);
  });

  test('a shared file counts only for the packages that were not released since', () => {
    const box = workspace('{each: "p/*", when: ../../shared, files: package.json}');
    say(box, 'a', 'shared/a');
    expect(tagsOf(box, '--unreleased', '--package', 'ui')).toEqual(['ui@2.0.1']);
    expect(tagsOf(box, '--unreleased').sort()).toEqual(['@s/base@1.0.1', 'app@3.0.1']);
  });

  test('a reverted change releases nothing, and a renamed package is released', () => {
    const box = workspace();
    say(box, 'a', 'p/core/src/a');
    box.git('revert', '--no-edit', 'HEAD');
    say(box, 'b', 'p/app/src/a');
    box.sh('git mv p/app p/site; git commit -qm rename');
    expect(tagsOf(box, '--unreleased')).toEqual(['app@3.0.1']);
  });

  test('without "when", each file counts from its own last bump', () => {
    const box = sandbox({ 'a.js': '// build 1\n', 'b.js': '// build 1\n' });
    box.repo('{files: "*.js", match: "build (\\\\d+)"}');
    say(box.edit('a.js'), 'both', 'b.js');
    box.sh("numbump run a.js --match 'build (.)' --commit; numbump run --unreleased");
    expect(box.numbump('get')).toBe('2\n');
  });

  test('refuses a shallow clone, a manifest that cannot be read, and --force', () => {
    const box = workspace().work('b');
    expect(box.refusal('run', '--unreleased', '--force')).toMatch(/Keep one/);
    expect(box.write('p/ui/package.json', '{').refusal('run', '--unreleased')).toMatch(/p\/ui\/package.json/);
    box.git('clone', '-q', '--depth=1', '--no-local', '.', '../shallow');
    expect(box.cd('../shallow').refusal('run', '--unreleased')).toMatch(/shallow clone/);
  });
});

test('a level that bumps nothing, or is typed as a command, says what to type', () => {
  const box = workspace();
  expect(box.attempt('run', '--bump', 'minor').stderr).toMatch(/nothing to bump.*add --force/);
  expect(box.refusal('premajor')).toMatch(/numbump run --bump premajor/);
});
