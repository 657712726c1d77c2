// The planner on files in memory. What it does with git is in test/scenarios.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PathSet } from '../../src/core/paths/path-set.ts';
import { run } from '../support/planning.ts';

test('old values go up once, new and hand-set ones stay, and planning again gives nothing more', async () => {
  const line = fc.record({
    value: fc.nat(3),
    fate: fc.constantFrom('kept', 'kept', 'edited', 'removed', 'new', 'set'),
  });
  await fc.assert(
    fc.asyncProperty(
      fc.array(line, { minLength: 2, maxLength: 12 }),
      fc.constantFrom({ all: true }, { match: '=(\\d+)' }),
      async (lines, finder) => {
        const text = (shown) =>
          `first=9\n${lines.map((entry, i) => (shown(entry) === undefined ? '' : `${'abcdefghijkl'[i]}=${shown(entry)}\n`)).join('')}`;
        // A new line moves only with the one number that all the old ones held, and none holds the first line's.
        const after =
          (step) =>
          ({ value, fate }) =>
            ({ kept: value + step, edited: `${value + step} now`, new: value, set: value + 50 })[fate];
        const rules = [{ when: 'src', files: 'v.txt', ...finder }];
        const base = { 'v.txt': text(({ value, fate }) => (fate === 'new' ? undefined : value)) };
        const once = await run(rules, base, { 'v.txt': text(after(0)), src: 'x' });
        expect(once['v.txt']).toBe(text(after(1)).replace('first=9', 'first=10'));
        expect(await run(rules, base, once)).toEqual(once);
      },
    ),
  );
});

test('whatever order two rules fire in, the higher result stands', async () => {
  const rules = [
    { when: 'a', files: 'V', bump: 'patch' },
    { when: 'b', files: 'V', bump: 'minor', sync: [{ files: 'COPY' }] },
  ];
  const base = { V: '1.2.3', COPY: '1.2.3' };
  await fc.assert(
    fc.asyncProperty(fc.array(fc.constantFrom('a', 'b'), { minLength: 1 }), async (order) => {
      let files = base;
      for (const name of order) files = await run(rules, base, { ...files, [name]: 'x' });
      const expected = order.includes('b') ? '1.3.0' : '1.2.4';
      expect([files.V, files.COPY]).toEqual([expected, expected]);
    }),
    { numRuns: 30 },
  );
});

test('a change of owned values alone sets off no rule', async () => {
  const rules = [
    { when: 'a.txt', files: 'B' },
    { when: '**', files: 'a.txt', match: 'rev (\\d+)' },
  ];
  const base = { 'a.txt': 'rev 1', B: '1' };
  expect(await run(rules, base, { 'a.txt': 'rev 7', B: '1' })).toEqual({ 'a.txt': 'rev 7', B: '1' });
  expect(await run(rules, base, { 'a.txt': 'rev 1!', B: '1' })).toEqual({ 'a.txt': 'rev 2!', B: '2' });
});

test("a rule's level does not end a prerelease whose preid the rule names", async () => {
  const rules = [{ when: 'a', files: 'V', bump: 'minor', preid: 'rc' }];
  await expect(run(rules, { V: '1.3.0-rc.0' }, { V: '1.3.0-rc.0', a: '' })).rejects.toThrow(/drop the preid rc/);
  expect((await run(rules, { V: '1.3.0' }, { V: '1.3.0', a: '' })).V).toBe('1.4.0');
});

test.each([
  [['src/**'], 'src/.hidden/a\nb', true],
  [['src'], 'src/deep/a', true],
  [['src/'], 'srcs/a', false],
  [['*.md'], 'docs/a.md', false],
  [['**/*.{ts,js}', '!**/*.test.ts'], 'a/b.test.ts', false],
  [['!docs'], 'a', true],
  [['!docs', '**'], 'docs/a', false],
  [['**', '!docs/**', 'docs/api.md'], 'docs/api.md', true],
  [['app/(shop)/*.ts'], 'app/(shop)/a.ts', true],
  [['app/[id]/page.ts'], 'app/[id]/page.ts', true],
  [['./a/../b'], 'b', true],
])('%j on %j is %s', (patterns, path, expected) => {
  expect(new PathSet(patterns, 0, true).has('', path)).toBe(expected);
});

test('a glob cannot hang a commit', () => {
  expect(() => new PathSet([`${'*a'.repeat(30)}b`], 0).has('', 'a'.repeat(200))).toThrow(/time limit/);
});
