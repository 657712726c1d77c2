// `bump: conventional` for `run`.
import { expect, test } from 'vitest';
import { sandbox } from '../support/index.ts';
import { npmWorkspace } from '../support/projects.ts';

const RULE = '{when: ["src/**", package.json], files: package.json, bump: conventional}';
const project = () => sandbox({ 'package.json': '{"version":"1.2.3"}\n' }).repo(RULE);
const next = (box, ...flags) => box.numbump('run', '--force', '--print', ...flags).trim();

function say(box, message, file) {
  box.edit(file).git('add', '-A');
  box.git('commit', '-qm', message);
}

test('the level is the highest among the commits that triggered the rule since the value moved', () => {
  const box = project();
  say(box, 'feat: a');
  say(box, 'feat!: only the docs', 'docs/a.md');
  box.write('package.json', '{"private":true,"version":"1.2.3"}\n').commit('-a');
  say(box, 'fix: b');
  expect(next(box, '--commit', '--message', 'feat!: release')).toBe('1.3.0');
  say(box, 'fix: c');
  expect(next(box)).toBe('1.3.1');
});

test('commits on a merged branch count, and --base bumps once', () => {
  const box = project();
  const before = box.git('rev-parse', 'HEAD').trim();
  box.git('checkout', '-qb', 'side');
  say(box, 'fix: a\n\nBREAKING CHANGE: b');
  box.sh('git checkout -q main; git merge -q --no-ff -m Merge side');
  expect(box.attempt('check', '--base', before).stdout).toMatch(/should be 2\.0\.0/);
  expect([1, 2].map(() => box.numbump('run', '--base', before, '--commit', '--print'))).toEqual(['2.0.0\n', '']);
});

test('each package has a level of its own', () => {
  const box = sandbox(npmWorkspace({ a: '1.0.0', b: '1.0.0', '[c]': '1.0.0' }));
  box.repo('{each: "packages/*", when: "src/**", files: package.json}');
  say(box, 'feat: a', 'packages/a/src/index.js');
  say(box, 'fix!: c', 'packages/[c]/src/index.js');
  next(box, '--bump', 'conventional');
  expect(box.numbump('get')).toBe('packages/[c] 2.0.0\npackages/a 1.1.0\npackages/b 1.0.1\n');
});

test('a shallow clone that may hide a level is refused, and so is a file with no rule', () => {
  const box = project();
  say(box, 'feat: a');
  say(box, 'fix: b');
  box.git('clone', '-q', '--depth=1', '--no-local', '.', '../shallow');
  expect(box.cd('../shallow').refusal('run', '--force')).toMatch(/shallow clone/);
  expect(box.refusal('run', 'package.json', '--bump', 'conventional')).toMatch(/needs a config's rule/);
});

test('a commit and its revert add nothing', () => {
  const box = project();
  say(box, 'feat!: a');
  box.git('revert', '--no-edit', 'HEAD');
  say(box, 'Merged PR 7: feat: b');
  expect(next(box)).toBe('1.3.0');
});

test('a final release counts the commits of its prereleases, and no earlier ones', () => {
  const box = project();
  say(box, 'feat!: a');
  expect(next(box, '--commit')).toBe('2.0.0');
  for (const message of ['feat: b', 'fix: c']) {
    say(box, message);
    next(box, '--bump', 'prerelease', '--preid', 'rc', '--commit');
  }
  expect(next(box)).toBe('2.1.0');
});

test('with a preid, each level gives a prerelease, until a level is named', () => {
  const box = project().config(RULE.replace('}', ', preid: rc}'));
  const after = (message, ...flags) => {
    say(box, message);
    return next(box, '--commit', ...flags);
  };
  expect(['fix: a', 'feat: b', 'feat: c', 'fix!: d'].map((message) => after(message))).toEqual([
    '1.2.4-rc.0',
    '1.3.0-rc.0',
    '1.3.0-rc.1',
    '2.0.0-rc.0',
  ]);
  expect(after('fix: e', '--bump', 'major')).toBe('2.0.0');
  box.config(RULE);
  expect(after('feat: f', '--preid', 'beta')).toBe('2.1.0-beta.0');
});
