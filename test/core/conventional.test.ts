import { expect, test } from 'vitest';
import { levelOf, withoutReverted } from '../../src/core/schemes/conventional.ts';

test.each([
  ['', 'patch'],
  ['tidy', 'patch'],
  ['fix: a', 'patch'],
  ['feature: a', 'patch'],
  ['feat without a colon', 'patch'],
  ['Revert "feat!: a"', 'patch'],
  ['fix: a\n\nfeat: b', 'patch'],
  ['fix(a): call f(x)!: it is safe', 'patch'],
  ['fix: a\n\nThis is no\nbreaking change: it is safe', 'patch'],
  ['fix: a\n\nBREAKING CHANGE is what this is not', 'patch'],
  ['feat: a', 'minor'],
  ['Feat: a', 'minor'],
  ['feat(ui, größe): a\r\n\r\nbody\r\n', 'minor'],
  ['feat!: a', 'major'],
  ['refactor(core)!: a', 'major'],
  ['fix: a\n\nBREAKING CHANGE: b', 'major'],
  ['fix: a\n\nBREAKING CHANGE:\nb', 'major'],
  ['fix: a\n\nbody\n---\n\nCloses #1\nBREAKING-CHANGE: b\n', 'major'],
  ['tidy\r\n\r\nBREAKING CHANGE: b\r\n', 'major'],
  ['Merged PR 77: feat(ui): a', 'minor'],
  ['Merged PR 77: Revert "feat!: a"', 'patch'],
  ['Pull request #5: fix!: a\n\nMerge in P/r from a to main', 'major'],
  ['Merge pull request #5 from o/a\n\nfeat: a', 'minor'],
  ["Merge pull request 'feat: a' (#5) from a into main", 'minor'],
  ["Merge branch 'a' into 'main'\r\n\r\nfeat: a\r\n\r\nSee merge request o/r!5", 'minor'],
  ['Merged in a (pull request #5)\n\nfeat: a', 'minor'],
  ["Merge branch 'a'\n\nBREAKING CHANGE: b", 'major'],
  ["Merge branch 'feat: a'", 'patch'],
  ['Add a (#5)\n\n* fix: b\n\n* feat(ui): a\n\n* tidy', 'minor'],
  ['fix: a (#5)\n\n* fix: a\n\nBREAKING CHANGE: b\n\n* feat: c', 'major'],
  ['Add a (#5)\n\n* feat!: b\n\n* Revert "feat!: b"\n\nThis reverts commit 1234567.\n\n* feat: a', 'minor'],
  ['fix: a\n\n- the feat: b is not here', 'patch'],
  [`Squashed commit of the following:\n\ncommit ${'a'.repeat(40)}\nAuthor: A\nDate: D\n\n    feat: a\n`, 'minor'],
])('%j is %s', async (message, level) => {
  expect(await levelOf(message)).toBe(level);
});

const commit = (letter, message, parents = '') => ({
  id: letter.repeat(40),
  parents: [...parents].map((parent) => parent.repeat(40)),
  message,
});
const revert = (letter, title, of) => commit(letter, `Revert "${title}"\n\nThis reverts commit ${of.repeat(40)}.\n`);
const feat = commit('a', 'feat: a', '0');

test.each([
  ['a commit and its revert', [revert('c', 'feat: a', 'a'), commit('b', 'feat: a'), feat], 'b'],
  ['a revert of a released commit', [revert('b', 'feat: z', 'f'), feat], 'ba'],
  ['a revert that is reverted', [revert('c', 'Revert "feat: a"', 'b'), revert('b', 'feat: a', 'a'), feat], 'a'],
  ['a rebased reapply', [commit('c', 'Reapply "feat: a"'), revert('b', 'feat: a', 'f'), feat], 'a'],
  ['a pair that was rebased', [revert('b', 'feat: a', 'f'), feat], ''],
  ['two squashed pull requests', [commit('b', 'Revert "feat: a" (#2)'), commit('a', 'feat: a (#1)')], ''],
  ['the conventional form', [commit('c', 'revert: b\n\nRefs: aaaaaaa, bbbbbbb'), commit('b', 'fix: b'), feat], ''],
  ['a mere reference', [commit('b', 'fix: do not revert\n\nRefs: aaaaaaa'), feat], 'ba'],
  ['a squash with more work', [commit('b', 'feat: b\n\n* Revert "x"\n\nThis reverts commit aaaaaaa.'), feat], 'b'],
  ['a merge', [revert('d', 'Merge', 'c'), commit('c', 'Merge', 'ab'), commit('b', 'feat!: b', 'a'), feat], 'a'],
  ['the commit of a merge', [revert('c', 'feat: a', 'a'), commit('b', 'Merge branch a\n\nfeat: a', '0a'), feat], ''],
])('what still counts after %s', (_, commits, left) => {
  expect(withoutReverted(commits).map(({ id }) => id[0])).toEqual([...left]);
});
