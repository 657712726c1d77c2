// A release that is killed between its commit and its last tag.
import { expect, test } from 'vitest';
import { BINARY, sandbox } from '../support/index.ts';

const RELEASE = ['run', '--force', '--tag'];
const history = (box) => box.git('log', '--format=%s%d', '--decorate-refs=refs/tags').trim().split('\n');

/** Kills a release of a@1.0.1 and b@1.0.1 in a hook, once a condition holds there. */
async function killedIn(hook, condition = 'true', setup = ':') {
  const box = sandbox({ 'p/a/VERSION': '1.0.0\n', 'p/b/VERSION': '1.0.0\n' });
  box.repo('{each: "p/*", when: "src/**", files: VERSION}').sh(setup);
  box.write(`.git/hooks/${hook}`, `#!/bin/sh\nif ${condition}; then echo waiting; exec sleep 60; fi\n`, 0o755);
  const child = box.start(BINARY, [...RELEASE, '-m', 'Ship'], { detached: true });
  await expect.poll(() => child.output, { timeout: 20_000 }).toContain('waiting');
  process.kill(-child.pid, 'SIGKILL');
  await child.exited;
  box.sh(`rm .git/hooks/${hook}`);
  return box;
}

test.each([
  ['before its tags', 'post-commit', 'true'],
  ['between its tags', 'reference-transaction', '[ $1 = committed ] && grep -q refs/tags/'],
])('killed %s, it is taken back, so that running it again gives one release', async (_, hook, condition) => {
  const box = await killedIn(hook, condition);
  expect(box.attempt(...RELEASE, '-m', 'Again')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/"Ship" was killed.*taken back/),
  });
  expect([history(box), box.status()]).toEqual([['Again (tag: b@1.0.1, tag: a@1.0.1)', 'base'], '']);
});

test.each([
  ['was pushed', 'git init -q --bare ../host; git remote add origin ../host; git push -q origin main; numbump run', []],
  ['has a commit on top', 'git commit -q --allow-empty -m more; numbump run', ['more']],
  [
    'is followed by the hook',
    'echo numbump hook >.git/hooks/pre-commit; chmod +x .git/hooks/*; git commit -q --allow-empty -m more',
    ['more'],
  ],
  ['is on another branch now', 'git checkout -q -b other main^; numbump run; git checkout -q main', []],
])('if its commit %s, it gets its tags', async (_, since, later) => {
  const box = await killedIn('post-commit');
  box.sh(since);
  expect([history(box), box.status()]).toEqual([[...later, 'Ship (tag: b@1.0.1, tag: a@1.0.1)', 'base'], '']);
  expect(box.attempt('run').stderr).not.toMatch(/killed/);
});

test('what a hook added to the commit is kept', async () => {
  const adds = `mkdir -p .git/hooks; echo 'echo x >made; git add made' >.git/hooks/pre-commit; chmod +x .git/hooks/*`;
  const box = await killedIn('post-commit', 'true', adds);
  box.numbump('run');
  expect([box.git('show', 'a@1.0.1:made'), box.status()]).toEqual(['x\n', '']);
});

test('a tag that cannot be made is reported once, with the command for it', async () => {
  const box = await killedIn('post-commit');
  box.sh('git branch kept; git config gpg.program false; git config tag.gpgSign true');
  expect(box.refusal('run')).toMatch(/Add a@1.0.1, b@1.0.1 with: git tag -a NAME [\da-f]{7}/);
  expect(box.attempt('run').status).toBe(0);
});

test("killed before its commit, it leaves no tag on the user's next one", async () => {
  const box = await killedIn('pre-commit');
  box.sh('git reset -q --hard; git commit -q --allow-empty -m mine; numbump run');
  expect(history(box)).toEqual(['mine', 'base']);
});
