// A rebase of 100 commits that each have a number, against the same commits with no numbers. Both have the hooks.
import { COUNTER_RULE, repository } from './commit.js';
import { check, race, row, timed } from './measure.js';

const COMMITS = 100;

/** `ahead` is the number of commits that the main branch has gained. Commits in docs/ trigger nothing. */
function rebaser(box, folder, ahead) {
  const isNumbered = folder === 'src';
  const commitOn = (branch, count) => {
    box.git('checkout', '-qB', branch, 'base');
    for (let i = 1; i <= count; i++) {
      box.write(`${folder}/${branch}-${i}`, `${branch} ${i}\n`);
      if (isNumbered) box.write('build.json', `{ "build": ${i} }\n`);
      box.sh('git add -A; git -c core.hooksPath=none commit -qm change');
    }
  };
  repository(box, undefined, COUNTER_RULE).git('tag', 'base');
  commitOn('main', ahead);
  commitOn('topic', COMMITS);
  return () => {
    box.git('checkout', '-qB', 'rebased', 'topic');
    const elapsed = timed(box, 'git', ['rebase', '-q', 'main']);
    check(JSON.parse(box.head('build.json')).build, isNumbered ? COMMITS + ahead : 0, 'the counter');
    return elapsed;
  };
}

export function rebase(newBox) {
  const contestants = {
    plain: rebaser(newBox(), 'docs', 1),
    // The first pick makes the same change as the main branch did, so git merges every pick by itself.
    one: rebaser(newBox(), 'src', 1),
    two: rebaser(newBox(), 'src', 2),
  };
  const { plain, one, two } = race(contestants, 3);
  row('100 commits onto one new number', one, plain, { target: 2 });
  row('100 commits onto two, with the merge driver for each', two, plain, { target: 2 });
}
