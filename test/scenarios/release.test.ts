// `--commit` and `--tag`.
import { describe, expect, test } from 'vitest';
import { BINARY, COUNTER, sandbox } from '../support/index.ts';
import { npmWorkspace } from '../support/projects.ts';

const manifest = (version, name = 'lib') => `{\n  "name": "${name}",\n  "version": "${version}"\n}\n`;
const LOG = '# Log\n\n## [Unreleased]\n\n- New\n\n## [1.2.3] - 2025-01-01\n';
const RULE =
  '{name: app, when: "**", files: package.json, changelog: LOG.md, sync: [{files: README, match: "lib@(.+)"}]}';

function project(...rules) {
  const files = { 'package.json': manifest('1.2.3'), 'package-lock.json': manifest('1.2.3') };
  const box = sandbox({ ...files, README: 'lib@1.2.3\n', 'LOG.md': LOG }).repo(...(rules.length ? rules : [RULE]));
  box.env.SOURCE_DATE_EPOCH = String(Date.UTC(2025, 2, 10, 12) / 1000);
  return box;
}

/** Other work in the files that numbump edits: some staged, and more that is not. */
function withWork(box) {
  box.write('package.json', manifest('1.2.3', 'staged')).edit('LOG.md').write('notes', 'x\n').git('add', '-A');
  return box.write('package.json', manifest('1.2.3', 'unstaged')).edit('README');
}

const hook = (box, name, script) => box.write(`.git/hooks/${name}`, `#!/bin/sh\n${script}\n`, 0o755);
const everything = (box) => box.sh('git show-ref --head; git ls-files -s; git diff; git status --porcelain');
const committed = (box) => box.git('show', '--name-only', '--format=%s').split('\n').filter(Boolean);

describe('the commit', () => {
  test("holds numbump's edits alone, and its own hooks add no second bump", () => {
    const box = project();
    box.sh('numbump install; git checkout -q package.json; git add -A; NUMBUMP=0 git commit -qm install');
    const result = JSON.parse(withWork(box).numbump('run', '--force', '--bump', 'minor', '--tag', '--json'));
    expect(result).toMatchObject({ commit: box.git('rev-parse', 'v1.3.0^{}').trim(), tags: ['v1.3.0'] });
    expect(box.git('cat-file', '-t', 'v1.3.0')).toBe('tag\n');
    expect(committed(box)).toEqual(['chore: release 1.3.0', 'LOG.md', 'README', 'package-lock.json', 'package.json']);
    expect([box.head('package.json'), box.staged('package.json'), box.read('package.json')]).toEqual(
      ['lib', 'staged', 'unstaged'].map((name) => manifest('1.3.0', name)),
    );
    const log = LOG.replace('- New', '## [1.3.0] - 2025-03-10\n\n- New');
    expect([box.head('LOG.md'), box.staged('LOG.md')]).toEqual([log, `${log}edit x\n`]);
    expect(box.status()).toBe('M  LOG.md\n M README\nA  notes\nMM package.json\n');
    expect(box.refusal('undo')).toMatch(/has been committed/);
  });

  test.each([
    ['a run', 'numbump run', '1.2.4'],
    ['a run that staged nothing', 'numbump run --no-stage', '1.2.4'],
    ['a forced run', 'numbump run --force --bump major', '2.0.0'],
    ['set', 'numbump set 3.0.0', '3.0.0'],
  ])('takes the number that %s wrote earlier', (_, earlier, version) => {
    const box = project().edit();
    box.sh(`${earlier}; numbump run --tag`);
    expect([box.git('describe'), box.head('README'), box.head('package-lock.json'), box.status()]).toEqual([
      `v${version}\n`,
      `lib@${version}\n`,
      manifest(version),
      ' M src/a.txt\n',
    ]);
  });

  test.each([
    ['run --force --bump major', 'run'],
    ['set 2.0.0 packages/a/package.json', 'set 2.0.0 packages/a/package.json'],
  ])('takes the dependents that "%s" rewrote earlier', (earlier, now) => {
    const box = sandbox(npmWorkspace({ a: '1.0.0', b: '1.0.0' }));
    box.write('packages/b/package.json', '{"name":"b","version":"1.0.0","dependencies":{"a":"^1.0.0"}}\n');
    box.repo('{files: packages/a/package.json}').sh(`numbump ${earlier} --no-stage; numbump ${now} --commit`);
    expect([box.head('packages/b/package.json'), box.status()]).toEqual([expect.stringContaining('"^2.0.0"'), '']);
  });

  test("takes both of an app's numbers, and tags the version", () => {
    const box = sandbox({ 'build.gradle': 'versionCode 41\nversionName "1.2.3"\n' }).repo('{files: build.gradle}');
    box.sh('numbump run --force --bump minor; numbump run --tag');
    expect([box.git('show', 'v1.3.0:build.gradle'), box.status()]).toEqual([
      'versionCode 42\nversionName "1.3.0"\n',
      '',
    ]);
  });

  test('leaves out a value that was typed, and with nothing else is not made', () => {
    const box = sandbox().repo().edit().write('BUILD', '9\n');
    const before = everything(box);
    expect(box.attempt('run', '--tag')).toMatchObject({ status: 0, stderr: expect.stringMatching(/no commit or tag/) });
    expect(everything(box)).toBe(before);
  });

  test('is made once for a range, and also for a copy alone', () => {
    const box = project();
    const base = box.git('rev-parse', 'HEAD').trim();
    box.work('b').sh(`numbump run --base ${base} --commit; numbump run --base ${base} --commit`);
    box.write('README', 'lib@1.0.0\n').commit('-a');
    box.numbump('run', '--tag');
    expect(box.git('log', '--format=%s%d')).toBe(
      'chore: update the copies of 1.2.4 (HEAD -> main)\nchange\nchore: release 1.2.4\nchange\nbase\n',
    );
    expect([box.head('LOG.md'), box.status()]).toEqual([LOG, '']);
  });

  test('works as a one-off from a subfolder, with a message that stays text', () => {
    const box = withWork(project()).cd('src');
    box.numbump('set', '2.0.0', '../package.json');
    box.numbump('set', '2.0.0', '../package.json', '--tag', '-m', "# {version} $(touch ran) $& '\n\n--amend");
    expect(box.git('log', '-1', '--format=%B%d')).toBe(
      "# 2.0.0 $(touch ran) $& '\n\n--amend\n (HEAD -> main, tag: v2.0.0)\n",
    );
    expect([box.head('package.json'), box.head('package-lock.json')]).toEqual([manifest('2.0.0'), manifest('2.0.0')]);
    expect(box.staged('package.json')).toBe(manifest('2.0.0', 'staged'));
  });

  test("runs the user's hooks on the release alone, and one that calls numbump does not hang", () => {
    const box = withWork(project());
    hook(box, 'pre-commit', "git diff --cached --name-only -- '*.json'; numbump run; echo x >made; git add made");
    expect(box.attempt('set', '2.0.0', '--commit').stderr).toMatch(/^package-lock.json\npackage.json\n.*skipped/);
    expect([box.head('made'), box.staged('made'), box.head('README')]).toEqual(['x\n', 'x\n', 'lib@2.0.0\n']);
  });

  test('a dry run shows a patch and names the commit, and writes nothing', () => {
    const box = project().write('LOG.md', `${LOG}${'\n'.repeat(9)}[Unreleased]: x/compare/v1.2.3...HEAD\n`);
    box.commit('-a');
    const files = () => box.sh('find . -type f | sort | xargs cksum');
    const before = files();
    const { stdout, stderr } = box.attempt('run', '--force', '--tag', '--dry-run');
    expect(stderr).toBe('numbump: would commit: chore: release 1.2.4\nnumbump: would tag: v1.2.4\n');
    expect(files()).toBe(before);
    box.numbump('run', '--force', '--tag');
    box.sh('git checkout -q HEAD^; git apply; git diff --exit-code v1.2.4', { input: stdout });
  });
});

describe('the tags', () => {
  const tagsAfter = (box, ...flags) =>
    box
      .sh(`numbump run -q --tag ${flags.join(' ')}; git tag`)
      .split('\n')
      .filter(Boolean);

  test('name each package that moved', () => {
    const box = sandbox(npmWorkspace({ a: '1.0.0', b: '2.0.0', c: '3.0.0' }));
    box.write('packages/a/package.json', manifest('1.0.0', '@s/a'));
    box.repo('{each: "packages/*", when: "src/**", files: package.json, changelog: LOG.md}');
    expect(tagsAfter(box.edit('packages/a/src/x').edit('packages/b/src/x'))).toEqual(['@s/a@1.0.1', 'b@2.0.1']);
    expect(committed(box)[0]).toBe('chore: release @s/a@1.0.1, b@2.0.1');
  });

  test("are for the version and not a counter, and take the rule's form", () => {
    const box = project(COUNTER, '{files: VERSION}').write('VERSION', 'v0.1.0\n').work('b');
    expect(tagsAfter(box, '--force', '--bump', 'patch')).toEqual(['v0.1.1']);
    expect(box.head('BUILD')).toBe('6\n');
    box.config(COUNTER, '{files: VERSION}', '{files: package.json}');
    expect(box.refusal('run', '--force', '--tag')).toMatch(/which of 0.1.2, 1.2.4 is the release/);
    box.config(COUNTER, '{files: VERSION}', '{files: package.json, tag: "{name}/{version}"}');
    expect(tagsAfter(box, '--force')).toEqual(['lib/1.2.4', 'v0.1.1', 'v0.1.2']);
  });
});

describe('all or nothing', () => {
  const unsigned = 'git config gpg.program false; git config';
  test.each([
    ['a tag that exists', 'git tag v1.2.4', /tag v1.2.4 exists/],
    ['a tag in the way', 'git tag v1.2.4/x', /the tag v1.2.4 failed/],
    [
      'an invalid tag',
      `sed -i.old 's/changelog:/tag: "a b{version}", &/' .numbumprc`,
      /"a b1.2.4" is not a valid name/,
    ],
    ['no identity', 'git config user.name ""', /no identity/],
    ['a commit that cannot be signed', `${unsigned} commit.gpgSign true`, /sign.*the commit failed/s],
    ['a tag that cannot be signed', `${unsigned} tag.gpgSign true`, /sign.*the tag v1.2.4 failed/s],
    [
      'a hook',
      'cd .git/hooks; echo "echo Not today; exit 3" >commit-msg; chmod +x commit-msg',
      /Not today\n.*by a hook/,
    ],
    ['a changelog without its heading', 'echo >LOG.md', /LOG.md: the changelog has no/],
    [
      'a file that was never committed',
      'git rm -q --cached -f package.json; git commit -qm x',
      /not in the last commit/,
    ],
    ['a merge under way', 'git rev-parse HEAD >.git/MERGE_HEAD', /merge is in progress/],
  ])('%s', (_, setup, cause) => {
    const box = withWork(project());
    box.sh(`mkdir -p .git/hooks; ${setup}`);
    const before = everything(box);
    expect(box.refusal('run', '--force', '--tag')).toMatch(cause);
    expect(everything(box)).toBe(before);
  });

  test("a refusal keeps an earlier run's bump, and its undo", () => {
    const box = hook(project().edit(), 'pre-commit', 'exit 1');
    box.numbump('run');
    const before = everything(box);
    box.refusal('run', '--force', '--tag');
    expect(everything(box)).toBe(before);
    box.numbump('undo');
    expect(box.status()).toBe(' M src/a.txt\n');
  });

  test.each([
    ['pre-commit', 'SIGINT'],
    ['post-commit', 'SIGINT'],
    ['pre-commit', 'SIGKILL'],
  ])('during %s, %s', async (name, signal) => {
    const box = hook(withWork(project()), name, 'echo waiting; exec sleep 60');
    const before = everything(box);
    const child = box.start(BINARY, ['run', '--force', '--tag'], { detached: true });
    await expect.poll(() => child.output, { timeout: 20_000 }).toContain('waiting');
    // As a terminal does, to the whole group.
    process.kill(-child.pid, signal);
    expect(await child.exited).not.toBe(0);
    // What a kill leaves, the next run takes back.
    if (signal === 'SIGKILL') box.numbump('undo');
    expect(everything(box)).toBe(before);
  });
});
