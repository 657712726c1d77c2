import { expect, test } from 'vitest';
import { levelOf } from '../../src/core/conventional.ts';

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
])('%j is %s', async (message, level) => {
  expect(await levelOf(message)).toBe(level);
});
