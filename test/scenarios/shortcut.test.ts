// The pre-commit hook skips Node only where `numbump hook` would have done nothing.
import { cpSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { COUNTER, PROJECT, sandbox } from '../support/index.ts';

/** Installs the hooks, and makes the commit that writes the short cut. `node` then notes each start of the hook. */
function installed(box) {
  box.numbump('install');
  const shim = `#!/bin/sh\n[ "$2" != hook ] || echo >>"$HOME/starts"\nexec '${process.execPath}' "$@"\n`;
  box.write(join(box.bin, 'node'), shim, 0o755).write(join(box.home, 'starts'), '');
  box.edit('notes').sh('git add -A; git commit -qm install');
  return box;
}

const starts = (box) => box.read(join(box.home, 'starts')).length;

/** Whether a commit of a file starts Node. */
function startsNode(box, path = 'notes', ...flags) {
  const before = starts(box);
  box.edit(path).git('add', '--', path);
  box.commit(...flags);
  return starts(box) > before;
}

test('Node starts only for a watched path', () => {
  const box = installed(sandbox().repo());
  expect(['notes', 'src/a.txt', 'notes', 'docs/é', 'src/"\n'].map((path) => startsNode(box, path))).toEqual([
    false,
    true,
    false,
    false,
    true,
  ]);
  expect([box.head('BUILD'), box.status()]).toEqual(['7\n', '']);
});

test('Node is told what is staged, and does not ask git again', () => {
  const box = installed(sandbox().repo());
  const { stderr } = box.edit().try('git', ['commit', '-qam', 'x'], { env: { GIT_TRACE: join(box.home, 'trace') } });
  expect([box.read(join(box.home, 'trace')).match(/git diff-index/g).length, stderr]).toEqual([
    1,
    expect.stringContaining('5 → 6'),
  ]);
});

test('what is staged while Node starts counts too', () => {
  const box = installed(sandbox().repo(COUNTER, '{when: lib, files: OTHER}').write('OTHER', '1\n'));
  box.write(join(box.bin, 'node'), `#!/bin/sh\ngit add lib\nexec '${process.execPath}' "$@"\n`);
  box.edit().edit('lib/a').git('add', 'src');
  box.commit();
  expect([box.head('BUILD'), box.head('OTHER')]).toEqual(['6\n', '2\n']);
});

test('a commit goes through although the short cut cannot be written', () => {
  const box = sandbox().repo().hook();
  cpSync(join(PROJECT, 'dist'), join(box.base, 'other/dist'), { recursive: true });
  rmSync(join(box.bin, 'numbump'));
  symlinkSync(join(box.base, 'other/dist/numbump.cjs'), join(box.bin, 'numbump'));
  expect([box.work('b').head('BUILD'), box.has('.git/numbump/shortcut')]).toEqual(['6\n', false]);
});

describe('Node starts once, and the short cut is back, after', () => {
  const anotherBuild = (box) => {
    const copy = join(box.base, 'other');
    for (const name of ['dist', 'hooks']) cpSync(join(PROJECT, name), join(copy, name), { recursive: true });
    const launcher = join(copy, 'dist/numbump.cjs');
    box.write(launcher, box.read(launcher).replace(/"[\da-f]{16}"/g, '"0123456789abcdef"'));
    rmSync(join(box.bin, 'numbump'));
    symlinkSync(launcher, join(box.bin, 'numbump'));
  };
  test.each([
    ['a change to the config', (box) => box.write('.numbumprc.yml', `# note\n${box.read('.numbumprc.yml')}`)],
    ['a config that comes first', (box) => box.config(COUNTER)],
    ['a change to a rules file', (box) => box.write('bump.rules', '(\\d+)\n$1 + 2\n')],
    ['another numbump', anotherBuild],
    ['a move of the repository', (box) => box.sh('mv ../work ../moved') || box.cd('../moved')],
    ["a killed run's journal", (box) => box.write('.git/numbump/pending', '')],
  ])('%s', (_, change) => {
    const box = sandbox({ 'bump.rules': '(\\d+)\n$1 + 1\n' }).repo(
      '{when: "src/**", files: BUILD, rulesFile: bump.rules}',
    );
    box.git('mv', '.numbumprc', '.numbumprc.yml');
    change(installed(box));
    expect([startsNode(box), startsNode(box)]).toEqual([true, false]);
  });
});

test.each([
  ['--amend', [], ['--amend']],
  ['--amend with a new author date', [], ['--am', '--reset-author']],
  ['a rule that counts from the branch point', ['{when: src, files: BUILD, per: branch}'], []],
  ['a rule whose files name others', ['{files: "*.html", preset: cache-buster}'], []],
])('Node starts for %s', (_, rules, flags) => {
  expect(startsNode(installed(sandbox().repo(...rules)), 'notes', ...flags)).toBe(true);
});

test('an empty commit makes the bump that a branch still lacks', () => {
  const box = installed(sandbox().repo('{when: src, files: BUILD, per: branch}'));
  box.edit().sh('git checkout -qb topic; git commit -qnam skipped; git commit -qm empty --allow-empty');
  expect(box.head('BUILD')).toBe('6\n');
});

test('a link that is made later is followed', () => {
  const box = installed(sandbox({ other: '5\n' }).repo());
  box.sh('ln -sf other BUILD; git commit -qnam link');
  expect(startsNode(box, 'other')).toBe(true);
});

test.each(['darwin', 'win32'])('the test for an amendment on %s finds one', (platform) => {
  const box = installed(sandbox().repo());
  box.write('.git/numbump/shortcut', box.read('.git/numbump/shortcut').replace(/case linux in/, `case ${platform} in`));
  expect(startsNode(box, 'notes', '--amend')).toBe(true);
});

test('each work tree and each config has its own short cut', () => {
  const box = installed(sandbox({ 'app/BUILD': '1\n', 'app/.numbumprc': `rules: [${COUNTER}]` }).repo());
  box.sh('(cd app; numbump install); git add -A; git commit -qm app; git worktree add -q ../linked');
  box.cd('../linked');
  expect(['notes', 'notes', 'app/src/a'].map((path) => startsNode(box, path))).toEqual([true, false, true]);
  expect([box.head('BUILD'), box.head('app/BUILD')]).toEqual(['5\n', '2\n']);
});

test("the config's text is never run", () => {
  const name = `$(touch ran)\`touch ran\`'";touch ran;'`;
  const box = installed(sandbox({ [name]: '1\n' }).repo(JSON.stringify({ when: [name, 'lib\nINPUT'], files: name })));
  startsNode(box);
  startsNode(box, '$(touch ran)');
  expect(box.has('ran')).toBe(false);
});

test('a glob with many stars does not hold awk up', () => {
  const box = installed(sandbox().repo(`{when: "${'*a'.repeat(40)}*b", files: BUILD}`));
  box.edit('a'.repeat(200)).git('add', '-A');
  expect(box.try('git', ['commit', '-m', 'x'], { timeout: 60_000 }).signal).toBe(null);
});

test('a kept config still names the line of a rule', () => {
  const box = installed(sandbox().repo(COUNTER, '{when: lib, files: MISSING}'));
  box.edit('lib/a').git('add', 'lib');
  expect(readdirSync(box.path('.git/numbump')).join()).toContain('config-');
  expect(box.try('git', ['commit', '-m', 'x']).stderr).toContain('the rule at .numbumprc:3');
});

const FILES = {
  'README.md': 'Version 1.0.0\n',
  'package.json': '{ "name": "root", "version": "1.0.0", "workspaces": ["packages/*"] }\n',
  'packages/a/package.json': '{ "name": "a", "version": "1.0.0" }\n',
  'packages/b/package.json': '{ "name": "b", "version": "1.0.0", "dependencies": { "a": "1.0.0" } }\n',
  'meta/count': '1\n',
  'meta/other': '1\n',
  'index.html': '<script src="lib/a.js?v=1"></script>\n',
};
const RULES = [
  COUNTER,
  '{when: ["**", "!docs", "!**/*.md", "!notes"], files: BUILD}',
  '{when: "{src,lib}/*.js", files: package.json, sync: [README.md]}',
  '{each: "packages/*", when: ["**", "!*.md"], files: package.json, cascade: true}',
  '{when: lib, files: meta/count, branches: main}',
  '{when: docs, files: meta/count, bump: "+2", modes: run}',
  '{when: lib, files: package.json, bump: conventional}',
  '{when: src, files: BUILD, per: branch}',
  '{files: index.html, preset: cache-buster}',
];
const PATHS = ['notes', 'docs/a.md', 'src/a.js', 'src/é.md', 'lib/a.js', 'packages/a/a.js', 'packages/a/a.md'];
const CHANGES = [
  ...[...PATHS, 'notes', 'notes', 'docs/a.md'].map((path) => `mkdir -p $(dirname ${path}); echo edit >>${path}`),
  ...['package.json', 'README.md', 'packages/a/package.json', 'packages/b/package.json'].map(
    (path) => `sed 's/"*1[.]0[.]/&1/' ${path} >new; mv new ${path}`,
  ),
  'echo none >meta/other',
  'ln -sf other meta/count',
  'git rm -qrf --ignore-unmatch src',
  "echo '  - {when: notes, files: meta/other}' >>.numbumprc",
  'git reset -q --soft HEAD^',
  'git tag -f v1.0.0',
  'git checkout -qB topic',
  'echo edit >>src/a.txt; git add src; GIT_EDITOR=false git commit; git checkout -q HEAD -- src',
];
const COMMITS = [
  ...Array(4).fill('git add -A; git commit -qm "feat: x"'),
  'git commit -qam x --allow-empty',
  'git commit -qm x notes',
];
const AMEND = 'git add -A; git commit -q --amend --no-edit';

/** All that a commit shows or leaves. The dates are fixed, so the commits' ids can be compared. */
function outcomeOf(box, script) {
  const env = { GIT_AUTHOR_DATE: '@1700000000 +0000', GIT_COMMITTER_DATE: '@1700000000 +0000' };
  const { status, output } = box.try('sh', ['-c', script], { env });
  const records = readdirSync(box.path('.git/numbump')).filter((name) => !/^(shortcut|config-|diff-)/.test(name));
  return { status, output, records, state: box.sh('git rev-parse HEAD; git diff; git diff --cached') };
}

test('random configs and changes end the same with the short cut and without it', () => {
  const step = fc
    .tuple(fc.array(fc.constantFrom(...CHANGES), { minLength: 1, maxLength: 2 }), fc.constantFrom(...COMMITS, AMEND))
    .map((parts) => parts.flat().join('; '));
  const seen = { commits: 0, skipped: 0 };
  fc.assert(
    fc.property(
      fc.subarray(RULES, { minLength: 1, maxLength: 2 }),
      fc.array(step, { minLength: 6, maxLength: 6 }),
      (rules, steps) => {
        const quick = installed(sandbox(FILES).repo(...rules));
        const full = sandbox();
        cpSync(quick.cwd, full.cwd, { recursive: true });
        full.env.NUMBUMP_CACHE = '0';
        // The copy's record would name other inodes.
        for (const box of [quick, full]) rmSync(box.path('.git/numbump/provisional-commit'), { force: true });
        for (const script of steps) {
          const before = starts(quick);
          const outcome = outcomeOf(quick, script);
          expect(outcome).toEqual(outcomeOf(full, script));
          seen.commits++;
          if (outcome.status === 0 && starts(quick) === before) seen.skipped++;
        }
      },
    ),
    { numRuns: Number(process.env.RUNS ?? 8), endOnFailure: true },
  );
  expect(seen.skipped).toBeGreaterThan(seen.commits / 20);
}, 3_600_000);

test('Node starts for a lock file whose name varies', () => {
  const box = installed(sandbox({ 'version.rb': 'VERSION = "1.0.0"\n' }).repo('{when: src, files: version.rb}'));
  expect(['Gemfile.next.lock', 'notes'].map((path) => startsNode(box, path))).toEqual([true, false]);
});
