// The merge driver gives git's own result for all but the number.
import { expect, test } from 'vitest';
import { sandbox } from '../support/index.ts';

const lines = (words) => `n=5\n\n${words.replaceAll(' ', '\n')}\n`;

/** The exit code and the file after a merge: through the driver, and by git alone. */
function mergeBothWays([base, ours, theirs], setUp = ':') {
  const box = sandbox({ 'a.txt': lines(base) }).repo("{when: src, files: a.txt, match: 'n=(\\d+)'}");
  box.sh(`numbump install; ${setUp}; git add -A; export NUMBUMP=0; git commit -qm install; git branch topic`);
  box.write('a.txt', lines(ours)).sh('NUMBUMP=0 git commit -qam ours; git tag ours; git checkout -q topic');
  box.write('a.txt', lines(theirs)).sh('NUMBUMP=0 git commit -qam theirs; git checkout -q main');
  const merge = () => [
    box.try('git', ['merge', '--no-edit', 'topic']).status,
    box.read('a.txt').replace(/^(\|+) .*/gm, '$1'),
  ];
  const withDriver = merge();
  box.sh('git reset -q --hard ours; echo "* !merge" >>.git/info/attributes');
  return [withDriver, merge()];
}

test('a merge that is clean only under the histogram diff is clean', () => {
  const [withDriver, alone] = mergeBothWays(['b a a a x x c', 'b a x a a x c c', 'b a a a x x x c']);
  expect([withDriver, alone[0]]).toEqual([alone, 0]);
});

test.each([
  ['as it is', ':'],
  ['in the diff3 style', 'git config merge.conflictStyle diff3'],
  ['with long markers', 'echo "a.txt conflict-marker-size=12" >>.gitattributes'],
])("a conflict that only Myers's diff would merge stays git's conflict, %s", (_, setUp) => {
  const [withDriver, alone] = mergeBothWays(['b b x x a x a', 'b b a x x a', 'b b x x a x a c b a'], setUp);
  expect([withDriver, alone[0]]).toEqual([alone, 1]);
});
