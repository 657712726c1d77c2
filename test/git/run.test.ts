import { expect, onTestFinished, test, vi } from 'vitest';
import { requireRepository } from '../../src/git/repository.ts';
import { runGit } from '../../src/git/run.ts';
import { startDirectly, startWithSimpleGit } from '../../src/git/start.ts';
import { BINARY, sandbox } from '../support/index.ts';

function gitIn(box) {
  for (const name of ['HOME', 'GIT_CONFIG_NOSYSTEM']) vi.stubEnv(name, box.env[name]);
  onTestFinished(() => vi.unstubAllEnvs());
  const repository = requireRepository(box.cwd);
  return async (args, options) => (await runGit(repository, args, options)).stdout.toString().trim();
}

test('writes signed commits, tags, notes and refs, with variables for one call', async () => {
  const box = sandbox().repo();
  const signer = `#!/bin/sh\ncat >/dev/null\nprintf '\\n[GNUPG:] SIG_CREATED \\n' >&2\necho signature\n`;
  box.write('.git/signer', signer, 0o755).git('config', 'gpg.program', box.path('.git/signer'));
  const git = gitIn(box);
  const env = { GIT_AUTHOR_NAME: 'Other', GIT_AUTHOR_DATE: '1700000000 +0100' };
  const id = await git(['commit-tree', '-S', '-p', 'HEAD', 'HEAD^{tree}'], { input: 'signed\n', env });
  await git(['update-ref', '-m', 'a reason', 'HEAD', id]);
  await git(['tag', '-a', '-F', '-', 'v1'], { input: '--template\n' });
  await git(['notes', 'add', '-m', 'a note']);
  await git(['commit', '--allow-empty', '-F', '-'], { input: 'plain\n' });
  expect(box.git('cat-file', 'commit', 'v1')).toMatch(/^author Other .* 1700000000 \+0100\n.*\ngpgsig signature$/m);
  expect(box.git('log', '-2', '--format=%an %s %N')).toBe('Test plain \nOther signed a note\n\n');
});

test('unsets a variable that is given as undefined', async () => {
  const box = sandbox().repo();
  box.write('.git/hooks/pre-commit', '#!/bin/sh\nenv >.git/seen\n', 0o755);
  await gitIn(box)(['commit', '--allow-empty', '-m', 'x'], { env: { GIT_LITERAL_PATHSPECS: undefined } });
  expect(box.read('.git/seen')).not.toContain('GIT_LITERAL_PATHSPECS');
});

test.each([startDirectly, startWithSimpleGit])('%o gives bytes, exit codes and causes', async (start) => {
  const box = sandbox().repo();
  const git = (args, more) => start({ cwd: box.cwd, args, env: box.env, ...more });
  const bytes = Buffer.from([0, 0xff, 10]);
  const id = (await git(['hash-object', '-w', '--stdin'], { input: bytes })).stdout.toString().trim();
  expect(await git(['cat-file', 'blob', id])).toEqual({ code: 0, stdout: bytes, stderr: '' });
  expect((await git(['cat-file', '--batch'], { input: Buffer.alloc(0) })).code).toBe(0);
  expect(await git(['cat-file', 'blob', 'none'])).toMatchObject({ code: 128, stderr: expect.stringContaining('none') });
  const missing = await git(['status'], { env: { PATH: box.home } });
  expect(missing.code).toBeLessThan(0);
  expect(missing.stderr).toContain('git ENOENT');
});

test('prints no more under DEBUG=*', () => {
  const box = sandbox().repo().edit();
  const { output } = box.try(BINARY, ['run', '--dry-run'], { env: { DEBUG: '*', SECRET: 'hidden' } });
  expect(output).toBe(box.attempt('run', '--dry-run').output);
  expect(output).toContain('BUILD');
});
