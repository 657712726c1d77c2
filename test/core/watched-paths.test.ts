// The patterns of the hook's short cut may take in too many paths, and never too few.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileRule } from '../../src/config/rules.ts';
import { unlessFault } from '../../src/core/basics/errors.ts';
import { ancestorsOf } from '../../src/core/paths/glob.ts';
import { watchedPaths } from '../../src/install/watched-paths.ts';

const compile = (data, folder = '') =>
  compileRule({ key: 'n', ...data }, 0, { repository: { root: '.' }, folder, document: { placeAt: () => 'config' } });

/** As hooks/shortcut.sh reads the patterns. */
function watchTest(rule) {
  const groups = watchedPaths([rule])?.groups.map((group) => group.map((line) => [line[0], new RegExp(line.slice(1))]));
  if (!groups) return () => true;
  return (path) => groups.some((group) => group.findLast(([, regex]) => regex.test(`${path}/`))?.[0] === '+');
}

const NAMES = ['a', 'b', 'a.md', '.md', 'a.', 'b.js', 'é', '(a)', '{a,b}', 'a b', 'a+', '[a]'];
const GLOBS = ['*', '**', '*.md', '*.*', '.*', 'a*', '?', '*.{md,js}', '{a,b/a}', '{,a}', '!(a)', 'a|+(b)', '**.md'];
const joined = (names, maxLength) =>
  fc.array(fc.constantFrom(...names), { minLength: 1, maxLength }).map((parts) => parts.join('/'));
const glob = fc
  .tuple(
    fc.constantFrom('', '', '!'),
    fc.constantFrom('', '', '', '', '../'),
    joined([...NAMES, ...GLOBS, '**', '**', '*', 'a'], 3),
    fc.constantFrom('', '', '', '/'),
  )
  .map((parts) => parts.join(''));
const globs = fc.array(glob, { minLength: 1, maxLength: 3 });

test('every path that a rule watches or holds is watched', () => {
  const each = fc.constantFrom(undefined, undefined, '*', 'a/*', '{a,b}', ['.', 'a', '*/b'], ['*', '!b'], '**');
  const paths = fc.array(joined([...NAMES, 'a', 'a', 'b'], 4), { minLength: 30, maxLength: 30 });
  const seen = { needed: 0, skipped: 0 };
  fc.assert(
    fc.property(globs, globs, each, fc.constantFrom('', '', 'a', '(a)'), paths, (when, files, each, folder, paths) => {
      const rule = unlessFault(() => compile({ when, files, each }, folder));
      fc.pre(rule !== undefined);
      const folders = each ? paths.flatMap(ancestorsOf).filter((one) => rule.each.has(folder, one)) : [folder];
      const isWatched = watchTest(rule);
      for (const path of paths) {
        const isNeeded = folders.some((one) => rule.when.has(one, path) || rule.files.has(one, path));
        if (isWatched(path)) seen.needed += Number(isNeeded);
        else if (isNeeded) throw new Error(`${path} is left out`);
        else seen.skipped++;
      }
    }),
  );
  expect(Math.min(seen.needed, seen.skipped)).toBeGreaterThan(100);
});

test.each([
  [{ when: 'src/**', files: 'BUILD' }, ['src2/a', 'docs/src/a', 'README.md']],
  [{ when: ['**', '!docs', '!**/*.md', '!.github/**'], files: 'BUILD' }, ['docs/a', 'src/a.md', '.github/ci.yml']],
  [{ when: '{src,lib}/**/*.{js,css}', files: 'BUILD' }, ['test/a.js', 'src/a.md']],
  [{ each: 'packages/*', when: ['**', '!test'], files: 'package.json' }, ['packages/a/test/a.js', 'docs/a.md']],
])('%j leaves out %j', (data, paths) => {
  expect(paths.filter(watchTest(compile(data)))).toEqual([]);
});
