// What `status`, `install`, `uninstall` and the question of `init` say must be true.
import { expect, onTestFinished, test } from 'vitest';
import { sandbox } from '../support/index.ts';
import { withTool } from '../support/tools.ts';

const NODE = { 'package.json': '{"devDependencies": {"numbump": "1"}}\n' };
const SAVE = 'git add -A; git commit -qm save';
const status = (box) => JSON.parse(box.numbump('status', '--json'));

test.each([
  ['{when: src, files: OTHER}', 'OTHER'],
  ['{when: src, files: BUILD, sync: [OTHER]}', 'OTHER'],
  ['{each: "apps/*", files: package.json}', 'apps/a/package.json, apps/a/package-lock.json'],
])('status names the files of %s until the merge driver covers them', (rule, names) => {
  const manifest = '{"name": "a", "version": "1.0.0"}';
  const box = sandbox({ OTHER: '5\n', 'apps/a/package.json': manifest, 'apps/a/package-lock.json': manifest }).repo();
  box.numbump('install');
  expect(status(box.config(rule)).mergeDriver).toEqual({
    installed: false,
    detail: expect.stringContaining(`cover ${names} yet`),
  });
  box.numbump('install');
  expect(status(box).mergeDriver.installed).toBe(true);
});

test('a file that the user has given another merge driver is not reported', () => {
  const box = sandbox({ '.gitattributes': 'BUILD merge=union\n' }).repo();
  box.numbump('install');
  expect(status(box).mergeDriver.installed).toBe(true);
});

test('uninstall stops the watcher and lists what it leaves', () => {
  const box = sandbox(NODE).repo();
  onTestFinished(() => void box.attempt('watch', 'stop'));
  box.sh('numbump install; numbump watch --daemon; numbump uninstall --dry-run; numbump watch status');
  expect(box.numbump('uninstall')).toMatch(
    /stop the watcher[\s\S]*Left in place:\n.*\.numbumprc\n.*package\.json\n.*\.git\/numbump/,
  );
  expect(box.attempt('watch', 'status').status).toBe(1);
});

test.each([
  ['husky', NODE, '.'],
  ['plain hooks, for a config in a folder', { 'app/.numbumprc': 'rules: [{files: ../BUILD}]' }, 'app'],
])('a clone can uninstall after it has pulled the removal (%s)', (_, files, folder) => {
  const box = sandbox(files).repo();
  box.sh(`cd ${folder}; numbump install; ${SAVE}`);
  box.git('clone', '-q', '.', '../clone');
  const settings = box.read('../clone/.git/config');
  box.sh(`cd ../clone/${folder}; numbump install`);
  box.sh(`numbump uninstall; git rm -q ${folder}/.numbumprc; ${SAVE}`);
  box.cd('../clone').sh('git pull -q; numbump uninstall');
  expect([box.read('.git/config'), box.has('.husky'), box.has('.git/hooks/pre-commit')]).toEqual([
    settings,
    false,
    false,
  ]);
});

test("uninstall keeps a hook that another tool wrote into husky's folder", () => {
  const [box, hook] = [sandbox(NODE).repo(), '#!/bin/sh\necho ran >../ran\n'];
  box.numbump('install');
  box.write('.husky/_/post-commit', hook).sh('numbump install; numbump uninstall');
  expect([box.read('.git/hooks/post-commit'), box.work('b').read('../ran')]).toEqual([hook, 'ran\n']);
});

test("uninstall keeps a file of the user's in .husky, even if its name begins like husky's own folder", () => {
  const box = sandbox({ 'package.json': '{}' }).repo();
  box.numbump('install');
  box.write('.husky/_helpers.sh', 'mine\n').numbump('uninstall');
  expect([box.read('.husky/_helpers.sh'), box.has('.husky/pre-commit')]).toEqual(['mine\n', false]);
});

test('uninstall leaves husky alone where numbump was never installed', () => {
  const box = sandbox(NODE).repo();
  box.git('config', 'core.hooksPath', '.husky/_');
  expect([box.numbump('uninstall'), box.git('config', 'core.hooksPath')]).toEqual([
    'numbump is not installed here.\n',
    '.husky/_\n',
  ]);
});

test('under lefthook, a new message changes the level, and a deletion bumps', () => {
  const box = withTool(
    sandbox({ VERSION: '1.0.0\n', 'lefthook.yml': 'pre-commit:\n  exclude: ["*.yml"]\n' }),
    'lefthook',
  );
  box.repo('{when: src, files: VERSION, bump: conventional}').sh(`numbump install; lefthook install; ${SAVE}`);
  box.edit().sh('git commit -qam "feat: x"; git commit -q --amend -m "feat!: x"');
  expect(box.head('VERSION')).toBe('2.0.0\n');
  box.sh('git rm -q src/a.txt; git commit -qm "fix: y"');
  expect(box.head('VERSION')).toBe('2.0.1\n');
});

test.each([
  ['lefthook.yml', 'colors: false\n', 'pre-commit:\n  commands:\n    numbump:\n      run: sh .numbump/pre-commit\n'],
  ['lefthook.toml', 'colors = false\n', '\n[pre-commit.commands.numbump]\nrun = "sh .numbump/pre-commit"\n'],
])('the entry that release 0.1 wrote in %s is warned of, replaced and removed', (name, own, entry) => {
  const box = sandbox({ [name]: own + entry }).repo();
  expect(status(box).warnings).toEqual([expect.stringContaining('lefthook skips numbump')]);
  box.numbump('install');
  expect([status(box).warnings, box.read(name).match(/sh .numbump\/pre-commit.*/g)]).toEqual([
    [],
    [expect.stringContaining('{files}')],
  ]);
  box.write(name, own + entry).numbump('uninstall');
  expect(box.read(name)).toBe(own);
});

test.each([
  [{ 'lefthook.yml': 'pre-commit:\n  fail_on_changes: always\n' }, true],
  [{ 'lefthook.toml': '[pre-commit]\nfail_on_changes = "non-ci"\n' }, true],
  [{ 'lefthook.yml': '', 'lefthook-local.yml': 'pre-commit: {fail_on_changes: true}' }, true],
  [{ 'lefthook.yml': 'pre-commit:\n  fail_on_changes: never\n' }, false],
])("install and status name lefthook's fail_on_changes (%#)", (files, isNamed) => {
  const box = sandbox(files).repo();
  const outputs = [box.numbump('install'), status(box).warnings.join()];
  expect(outputs.map((text) => text.includes('fail_on_changes'))).toEqual([isNamed, isNamed]);
});
