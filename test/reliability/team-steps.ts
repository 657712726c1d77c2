// Random work by a team, as one shell script. It runs twice: in clones with numbump, and in twins with no hooks.
import fc from 'fast-check';

export const CLONES = ['a', 'b', 'c'];

/** The clones share one folder of objects, so `fetch` only has to copy a ref. */
const PRELUDE = `
export GIT_EDITOR=true
commit() { git add -A; git diff --cached --quiet --ignore-submodules=dirty || git commit -qm "$1" -m "The body of $1."; }
fetch() { read -r tip <../$1/.git/refs/heads/main; echo $tip >.git/refs/remotes/$1/main; }
# Only the last commits that nobody else has, and that are no merges, may be rewritten.
own() { [ $(git rev-list --count --no-merges HEAD --not --remotes HEAD~$1 2>/dev/null || echo 0) = $1 ] && [ -z "$(git rev-list --merges HEAD~$1..)" ]; }
todo() { edit=$1; shift; GIT_SEQUENCE_EDITOR="sed -i.old '$edit'" git rebase -q -i "$@"; }
# At a conflict, a person skips a commit that is upstream already, and otherwise gives up.
settle() {
  while git log --format=%s | grep -qxF "$(git log -1 --format=%s REBASE_HEAD)"; do git rebase --skip && return; done
  git rebase --abort
}
# The bump of a commit that is aborted stays staged.
abort() { git add -A; git commit -qm '' || :; }
heard() { while read -r line <&3; do case $line in *"$1"*) return ;; esac; done; exit 1; }
watch() { [ -z "$WITH" ] || { mkfifo ../said; numbump watch >../said 2>&1 & watcher=$!; exec 3<../said; rm ../said; heard watching; }; }
saved() { [ -z "$WITH" ] || heard →; }
unwatch() { [ -z "$WITH" ] || { kill $watcher; wait $watcher || :; exec 3<&-; }; }
`;

const pull = (other) => `git pull -q --rebase ${other} main || settle`;
const pick = (other, flag = '') =>
  `fetch ${other}; pick=$(git rev-list -1 --topo-order --no-merges HEAD..${other}/main)
  [ -z "$pick" ] || git cherry-pick ${flag} $pick || git cherry-pick --abort`;
/** git stops at a squash of changes that cancel out, and then makes an empty commit of it. */
const squash = (word) => `todo 2s/^pick/${word}/ HEAD~2 || git rebase --continue`;
/** For a step that rewrites two commits. Where there is only one to rewrite, it makes a second. */
const withTwo = (project, name, script) =>
  `if own 1; then own 2 || { ${project.change(name)}; commit ${name}; }; ${script}; fi`;

/** Each gives shell commands, from the project, a name that no other step has, and another clone. */
const STEPS = {
  change: (project, name) => `${project.change(name)}; commit ${name}`,
  docs: (_, name) => `echo ${name} >${name}.md; commit ${name}`,
  // Two of these clash with each other, in a file that the merge driver gets.
  note: (project, name) => `${project.note(name)}; ${project.change(name)}; commit ${name}`,
  // Several people make this same change. A rebase then leaves of a commit only what came with it.
  shared: (project, name) => `${project.change('shared')}; commit ${name}`,
  // git skips a commit whose patch is upstream, and overlooks this submodule in it. So the change that comes with the
  // move is one that nobody makes alone.
  common: (project, name) => `${project.change('common')}; ${STEPS.docs(project, name)}`,
  submodule: (project, name) =>
    `git update-index --cacheinfo 160000,${'2'.repeat(40)},lib; ${project.change('common')}; commit ${name}`,
  type: (project, name) => `${project.type}; ${STEPS.shared(project, name)}`,
  typeAlone: (project, name) => `${project.type}; commit ${name}`,
  require: (project, name) => `${project.require ?? ':'}; ${STEPS.shared(project, name)}`,
  save: (project, name) => `watch; ${project.change(name)}; saved; commit ${name}; unwatch`,
  amend: (project, name) => `if own 1; then ${project.change(name)}; git add -A; git commit -q --amend --no-edit; fi`,
  saveAndAmend: (project, name) =>
    `if own 1; then watch; ${project.change(name)}; saved; git add -A; git commit -q --amend --no-edit; unwatch; fi`,
  abort: (project, name) =>
    `${project.change(name)}; abort; git restore --staged --worktree ${project.changed}; ${STEPS.docs(project, name)}`,
  stash: (project, name, other) =>
    `${project.change(name)}; abort; git stash -q; ${pull(other)}; git stash pop -q; commit ${name}`,
  // The stash may come back to a commit that has its change already, and then no step is due.
  stashShared: (project, name, other) =>
    `${project.change('shared')}; echo ${name} >${name}.md; abort; git stash -q; ${pull(other)}; git stash pop -q; commit ${name}`,
  // A revert takes a typed value back without numbump, and only up with it.
  revert: (project) =>
    `if [ -z "$(git rev-list -1 --merges HEAD~.. 2>/dev/null || echo root)" ] && ! git show -U0 | grep -q '^+.*\\(${project.isTyped}\\)'; then
      git revert --no-edit HEAD || :; fi`,
  merge: (_, name, other) => `fetch ${other}; git merge -q -m m${name} ${other}/main || git merge --abort`,
  pull: (_, __, other) => pull(other),
  rebaseMerges: (_, __, other) => `fetch ${other}; git rebase -q --rebase-merges ${other}/main || settle`,
  pick: (_, __, other) => pick(other),
  // A rebase must then skip the original, although it would not come out empty.
  pickAndRevert: (project, _, other) => `${pick(other)}; [ -z "$pick" ] || ${STEPS.revert(project)}`,
  pickRedundant: (_, __, other) => pick(other, '--keep-redundant-commits'),
  fixup: (project, name) => withTwo(project, name, squash('fixup')),
  squash: (project, name) => withTwo(project, name, squash('squash')),
  autosquash: (project, name) =>
    `if own 1; then ${project.change(name)}; git add -A; git commit -q --fixup HEAD; todo '' --autosquash HEAD~2; fi`,
  exec: (project, name) =>
    `if own 1; then cat >../exec <<'END'\n${project.change(name)}; git add -A; git commit -qm ${name}\nEND\ngit rebase -q -x 'sh ../exec' HEAD~; fi`,
  // The break comes after the first of one or two commits.
  break: (project, name) =>
    `if own 1; then count=1; ! own 2 || count=2; todo '1a\\\nbreak' HEAD~$count
      ${project.change(name)}; commit ${name}; git rebase --continue; fi`,
};

const WEIGHTS = { change: 4, merge: 4, pull: 5, pick: 3, revert: 3, rebaseMerges: 2, shared: 2, fixup: 2 };
const NAMES = Object.keys(STEPS).flatMap((name) => Array(WEIGHTS[name] ?? 1).fill(name));

const randomSteps = fc.constantFrom(2, 2, 3).chain((size) =>
  fc.array(
    fc
      .record({ step: fc.constantFrom(...NAMES), who: fc.nat(size - 1), apart: fc.integer({ min: 1, max: size - 1 }) })
      .map(({ step, who, apart }) => ({ step, clone: CLONES[who], other: CLONES[(who + apart) % size] })),
    { minLength: 2, maxLength: 4 },
  ),
);

/** Two people who type the same value have a conflict in the twin. So a sequence types each value once. */
function typingOnce(steps) {
  const kinds = steps.map(({ step }) => /^(type|require|submodule)/.exec(step)?.[0]);
  return steps.map((entry, at) => (kinds[at] && kinds.indexOf(kinds[at]) < at ? { ...entry, step: 'shared' } : entry));
}

/** Random steps seldom meet. So a sequence begins with work in two clones, and ends by bringing it together. */
const sequences = fc
  .record({
    first: fc.constantFrom('change', 'change', 'note', 'type', 'type', 'require', 'submodule'),
    second: fc.constantFrom('change', 'change', 'shared'),
    third: fc.constantFrom(...Object.keys(STEPS), 'pickAndRevert', 'pick', 'autosquash'),
    middle: randomSteps,
    last: fc.constantFrom('merge', 'pull', 'pull', 'rebaseMerges'),
  })
  .map(({ first, second, third, middle, last }) =>
    typingOnce([
      { step: first, clone: 'a' },
      { step: first === 'submodule' && second === 'shared' ? 'common' : second, clone: 'b' },
      third.startsWith('pick') ? { step: third, clone: 'b', other: 'a' } : { step: third, clone: 'a', other: 'b' },
      ...middle,
      { step: last, clone: 'a', other: 'b' },
    ]),
  );

export const sequenceOf = (seed) => fc.sample(sequences, { seed, numRuns: 1, unbiased: true })[0];

/** After each step, the script prints the branch's commit and whatever is left uncommitted. The rest goes to a log. */
export function scriptOf(project, steps) {
  const parts = steps.map(({ step, clone, other }, index) => {
    const date = `@${1_700_000_000 + index * 60} +0000`;
    return `cd ../${clone}; export GIT_AUTHOR_DATE='${date}' GIT_COMMITTER_DATE='${date}'
      { ${STEPS[step](project, `n${index}`, other)}
      } >../log-${index} 2>&1
      git status --porcelain=v2 --branch`;
  });
  return [PRELUDE, ...parts].join('\n');
}
