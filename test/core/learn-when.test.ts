import { expect, test } from 'vitest';
import { numbersOn } from '../../src/init/everyday/raises.ts';
import { learnWhen } from '../../src/init/everyday/when.ts';
import { matcher } from '../../src/init/paths.ts';

/** `count` commits that changed these paths. */
const commits = (count, hasMoved, ...paths) =>
  Array.from({ length: count }, () => ({ paths, hasMoved, weight: 1, recency: 1 }));
const [bumps, misses] = [true, false].map(
  (hasMoved) =>
    (count, ...paths) =>
      commits(count, hasMoved, ...paths),
);

function watched(history, candidates, ownFile = 'build.h') {
  const present = [...new Set([...history.flat().flatMap(({ paths }) => paths), ownFile, 'assets/logo.png'])];
  return candidates.filter(matcher(learnWhen(history.flat(), '', ownFile, present)));
}

test('docs, tests and CI are out, and any other path is in, while history is thin', () => {
  const paths = ['src/a.c', 'lib/new.c', 'README.md', 'test/a.c', '.github/ci.yml', '.gitignore'];
  expect(watched([bumps(3, 'src/a.c')], paths)).toEqual(['src/a.c', 'lib/new.c']);
});

test('a kind of path that changed without a bump is out, with its like', () => {
  const history = [bumps(6, 'src/a.c'), misses(3, 'hardware/board.sch')];
  expect(watched(history, ['src/b.c', 'hardware/case.stl'])).toEqual(['src/b.c']);
});

test.each([
  ['one miss', [bumps(6, 'src/a.c'), misses(1, 'lib/data.bin')]],
  ['two misses in source files', [bumps(6, 'src/a.c'), misses(2, 'lib/b.c')]],
  [
    'misses alone, if it often came with bumps',
    [bumps(9, 'src/a.c'), bumps(4, 'src/a.c', 'lib/b.c'), misses(5, 'lib/b.c')],
  ],
  ['many misses among bumps', [bumps(6, 'src/a.c'), bumps(4, 'lib/b.c'), misses(8, 'lib/b.c')]],
  [
    'three misses by people who forget half of the time',
    [bumps(5, 'src/a.c'), misses(5, 'src/a.c'), misses(3, 'lib/b.c')],
  ],
])('%s cannot take a folder out', (_, history) => {
  expect(watched(history, ['lib/b.c'])).toEqual(['lib/b.c']);
});

test('Markdown counts where it is the product, but the README still does not', () => {
  const history = [bumps(4, 'skills/a.md'), bumps(2, 'run.sh')];
  expect(watched(history, ['skills/b.md', 'README.md'])).toEqual(['skills/b.md']);
});

test('a site that is served from docs, and a manifest in a dot folder, watch their own folder', () => {
  expect(watched([bumps(3, 'docs/app.js')], ['docs/site.css'], 'docs/sw.js')).toEqual(['docs/site.css']);
  expect(watched([bumps(3, 'a.js')], ['.host/a.json', '.github/a.yml'], '.host/plugin.json')).toEqual(['.host/a.json']);
});

test('after many bumps, a loose script that never came with one is out', () => {
  const history = [bumps(10, 'src/a.js'), bumps(4, 'app.js', 'manifest.json')];
  const paths = ['assets/new.png', 'other.js', 'manifest.json', 'deploy.sh', 'backup.json'];
  expect(watched(history, paths)).toEqual(['assets/new.png', 'other.js', 'manifest.json']);
});

test('years, dates and times are no counters', () => {
  const line = '(c) 2024, built 2024-03-10 12:30:05.123 as 1.4.2+7, serial 2024031001';
  expect(numbersOn(line).map(({ value }) => value)).toEqual(['1.4.2+7', '2024031001']);
});
