import { expect, test } from 'vitest';
import { saved, unreleased } from '../support/releases.ts';

const config = (...rules) => ({ '.numbumprc': `rules:\n${rules.map((rule) => `  - ${rule}\n`).join('')}` });
const COUNTER = config('{name: build, when: src, files: BUILD}');

/** One commit for each set of files. */
function history(first, ...later) {
  const box = unreleased(first);
  for (const files of later) saved(box, files);
  return box;
}

/** Oldest first. */
const verdicts = (box, ...args) =>
  JSON.parse(box.numbump('replay', '--json', ...args))
    .commits.map(({ rule, folder, verdict }) => [rule, folder, verdict].filter(Boolean).join(' '))
    .reverse();

test('each commit gets its verdict, the misses are listed, and nothing is written', () => {
  const box = history(
    { ...COUNTER, BUILD: '1\n' },
    { 'src/a': '1', BUILD: '2\n' },
    { notes: '' },
    { 'src/a': '2' },
    { BUILD: '9\n' },
  );
  const [unexplained, forgotten] = box.git('log', '--format=%h').split('\n');
  expect(box.numbump('replay')).toBe(
    `unexplained  ${unexplained}  work  BUILD  (build)\n` +
      `forgotten    ${forgotten}  work  BUILD  (build: src/a changed)\n` +
      '"forgotten" means that the rule would have bumped the number, but the commit did not.\n' +
      '"unexplained" means that the commit changed the number, but no file that the rule watches.\n' +
      '5 commits: 1 agrees, 1 forgotten, 1 unexplained\n',
  );
  expect(JSON.parse(box.numbump('replay', '2', '--json'))).toMatchObject({ agrees: 0, forgotten: 1, unexplained: 1 });
  expect(box.status()).toBe('');
});

test('under "each" every folder has a verdict, also one that is gone today', () => {
  const box = history(
    { 'p/a/N': '1', 'p/b/N': '1', 'z/x': '1' },
    { 'p/a/N': '2', 'p/a/x': '', 'p/b/x': '', 'p/new/N': '1', 'z/x': '2' },
  );
  box.git('rm', '-rq', 'p/a');
  saved(box).write('draft.yaml', config('{name: p, each: p/*, when: "**", files: N}', '{files: z/x}')['.numbumprc']);
  expect(verdicts(box, '--config', 'draft.yaml', '--rule', 'p').sort()).toEqual(['p p/a agrees', 'p p/b forgotten']);
});

test('a merge is passed over, and each of its sides is compared with its own parent', () => {
  const box = history({ ...COUNTER, BUILD: '1\n' });
  box.git('checkout', '-qb', 'side');
  saved(box, { 'src/side': '', BUILD: '2\n' }).git('checkout', '-q', '-');
  saved(box, { 'src/main': '' }).git('merge', '-q', '--no-edit', 'side');
  expect(verdicts(box).sort()).toEqual(['build agrees', 'build forgotten']);
});

test('a commit that is older than the number has no verdict, and a broken file is named', () => {
  const box = history(
    config('{when: src, files: a.json, key: n}'),
    { 'src/a': '1' },
    { 'src/a': '2', 'a.json': '{"n": 1}' },
    { 'src/a': '3', 'a.json': '{"n": ' },
  );
  expect(box.sh('numbump replay 2>&1')).toMatch(/^numbump: \w+ was skipped: a\.json.*\n4 commits: 0 agree, 0 forg/);
});

test('a shallow clone says what it lacks, and a bad count is refused', () => {
  const box = history({ ...COUNTER, BUILD: '1\n' }, { 'src/a': '1' }, { 'src/a': '2' });
  box.sh('git clone -q --depth 2 "file://$PWD" ../shallow');
  box.cd('../shallow');
  expect(box.sh('numbump replay 2>&1')).toMatch(/git fetch --unshallow[\s\S]*2 commits: 0 agree, 1 forgotten/);
  for (const count of ['0', '1.5', 'HEAD~3']) expect(box.refusal('replay', count)).toMatch(/not a number of commits/);
});
