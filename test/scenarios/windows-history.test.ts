// Windows does not show a hook the arguments of the git command that runs it.
import { expect, test } from 'vitest';
import { forked } from '../support/branches.ts';
import { sandbox } from '../support/index.ts';
import { asOnWindows } from '../support/other-systems.ts';

test('two commits within one second get a number each, and an amendment gets none', () => {
  const box = sandbox().repo();
  box.numbump('install');
  asOnWindows(box);
  box.env.GIT_AUTHOR_DATE = '1700000000 +0000';
  expect(box.work('b').head('BUILD')).toBe('6\n');
  expect(box.work('c').head('BUILD')).toBe('7\n');
  box.edit().commit('-a', '--amend');
  expect([box.head('BUILD'), box.read('BUILD'), box.status()]).toEqual(['7\n', '7\n', '']);
});

test('the last of several picks is not corrected, because --continue cannot be seen', () => {
  const box = asOnWindows(forked('bd', 'd'));
  const resolve = 'echo both >src/d; git add -A; GIT_EDITOR=true git cherry-pick --continue 2>&1';
  expect(box.sh(`git cherry-pick main..topic || true; ${resolve}`)).toContain('numbump renumber');
  expect([box.status(), box.has('.git/sequencer')]).toEqual(['', false]);
});
