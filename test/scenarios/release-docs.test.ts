// The commands and CI jobs in docs/releases.md and docs/teams.md do what those pages say.
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { BINARY, sandbox } from '../support/index.ts';
import { blocks, followBlock, page } from '../support/pages.ts';

const RELEASES = page('docs/releases.md');

test('a workspace is released as shown', async () => {
  const manifest = (name, version, dependencies) => JSON.stringify({ name, version, dependencies }, null, 2);
  const box = sandbox({
    '.numbumprc': blocks(RELEASES, 'yaml')[0],
    'package.json': '{"workspaces":["packages/*"]}',
    'packages/core/package.json': manifest('core', '1.0.0'),
    'packages/ui/package.json': manifest('ui', '2.0.0', { core: '1.0.0' }),
    'packages/cli/package.json': manifest('cli', '3.0.0'),
  }).repo();
  const [one, all] = blocks(RELEASES, 'console');
  await followBlock(box, one);
  box.edit('packages/cli/src/a').sh('git add -A; git commit -qm "feat: a"');
  box.edit('packages/ui/src/a').sh('git add -A; git commit -qm "fix: b"');
  await followBlock(box, all);
});

describe('the CI jobs', () => {
  const [check, bump] = blocks(page('docs/teams.md'), 'yaml').map((text) => parse(text).jobs.numbump.steps.at(-1).run);
  const project = () => sandbox().repo('{when: "src/**", files: BUILD, branches: main}');
  const publish = (box) => box.sh('git clone -q --bare . ../host; git clone -q ../host ../job');
  const runJob = (box, BEFORE) => box.must('bash', ['-ec', bump], { cwd: box.path('../job'), env: { BEFORE } });
  const published = (box) => box.git('-C', '../host', 'show', 'main:BUILD');

  test('the bump works on a first push', () => {
    const box = project().work('b');
    publish(box);
    runJob(box, '0'.repeat(40));
    expect(published(box)).toBe('6\n');
  });

  test('the bump is not lost when another merge lands just before its push', () => {
    const box = project();
    const before = box.git('rev-parse', 'HEAD').trim();
    publish(box.work('b'));
    box.git('commit', '-q', '--allow-empty', '-m', 'second');
    box.write('../job/.git/hooks/post-commit', '#!/bin/sh\nrm "$0"; cd ../work; git push -q ../host main\n', 0o755);
    runJob(box, before);
    expect(published(box)).toBe('6\n');
    expect(box.git('-C', '../host', 'log', '-2', '--format=%s')).toBe('chore: release 6\nsecond\n');
  });

  test("the check does not take a fork's main for the main branch", () => {
    const box = project();
    box.sh('git update-ref refs/remotes/origin/main HEAD; git checkout -q --detach');
    box.work('b').sh(check, { env: { GITHUB_HEAD_REF: 'main', GITHUB_BASE_REF: 'main' } });
    const statusWith = (env) => box.try(BINARY, ['check', '--base', 'main'], { env }).status;
    expect(statusWith({ CI_COMMIT_REF_NAME: 'main', CI_MERGE_REQUEST_TARGET_BRANCH_NAME: 'main' })).toBe(0);
    expect(statusWith({ CI_COMMIT_REF_NAME: 'main' })).toBe(1);
  });
});
