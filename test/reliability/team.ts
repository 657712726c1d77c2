// Random work by a team, done twice: in clones with numbump, and in twins without it. Each commit has a subject of its
// own, by which it is found in both. The oracle reads nothing but git's history, and shares no code with the planner.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';

export const RULE = `{when: src, files: app.ini, key: n, sync: [{files: README, match: 'build (\\d+)'}]}`;
export const FILES = { 'app.ini': 'n=8\n\n\n\n\nnote=\n', README: 'build 8\n\n\n\n\nwords\n' };
export const CLONES = ['a', 'b', 'c'];

const commit = (name) => `git add -A; git commit -qm ${name}`;
const change = (name) => `echo ${name} >src/${name}`;
/** Only a commit that nobody else has may be rewritten. */
const ifOwn = (script) =>
  `if [ -z "$(git branch -r --contains HEAD)" ] && ! git rev-parse -q --verify HEAD^2; then ${script}; fi`;
/** The first `command` to stop is given up, in both worlds alike. */
const orAbort = (command, args) => `git ${command} ${args} || git ${command} --abort`;

/** Each gives a shell script from a fresh name and another clone. `SAVED` stands for the watcher's turn. */
const STEPS = {
  change: (name) => `${change(name)}; ${commit(name)}`,
  save: (name) => `${change(name)}; SAVED; ${commit(name)}`,
  docs: (name) => `echo ${name} >${name}.md; ${commit(name)}`,
  // These share a file with the number, and may clash with each other.
  note: (name) =>
    `sed 's/^note=.*/note=${name}/' app.ini >../edited; cat ../edited >app.ini; ${change(name)}; ${commit(name)}`,
  amend: (name) => ifOwn(`${change(name)}; git add -A; git commit -q --amend --no-edit`),
  saveAndAmend: (name) => ifOwn(`${change(name)}; SAVED; git add -A; git commit -q --amend --no-edit`),
  revert: (name) =>
    `if git log -1 --format=%s | grep -q '^n[0-9]*$' && ! git rev-parse -q --verify HEAD^2; then git revert --no-edit HEAD; fi # ${name}`,
  merge: (name, other) => `git fetch -q ${other}; ${orAbort('merge', `-m m${name} ${other}/main`)}`,
  pull: (_, other) => `git pull -q --rebase ${other} main || git rebase --abort`,
  rebaseMerges: (_, other) => `git fetch -q ${other}; ${orAbort('rebase', `--rebase-merges ${other}/main`)}`,
  pick: (_, other) =>
    `git fetch -q ${other}; pick=$(git rev-list -1 --topo-order --no-merges HEAD..${other}/main); [ -z "$pick" ] || ${orAbort('cherry-pick', '$pick')}`,
  // Without numbump, git stops at a squash of changes that cancel out.
  squash: () =>
    ifOwn(`if [ "$(git rev-list --count --no-merges HEAD~2.. --not --remotes 2>/dev/null)" = 2 ] && ! git rev-parse -q --verify HEAD~^2 &&
      ! git diff --quiet HEAD~2 HEAD -- src '*.md'; then
      GIT_SEQUENCE_EDITOR='sed -i.old 2s/^pick/fixup/' ${orAbort('rebase', '-i HEAD~2')}; fi`),
};

const WEIGHTS = { change: 6, merge: 3, pull: 3, pick: 2, revert: 2 };
const names = Object.keys(STEPS).flatMap((name) => Array(WEIGHTS[name] ?? 1).fill(name));

const randomSteps = fc.integer({ min: 2, max: 3 }).chain((size) =>
  fc.array(
    fc
      .record({ step: fc.constantFrom(...names), who: fc.nat(size - 1), apart: fc.integer({ min: 1, max: size - 1 }) })
      .map(({ step, who, apart }) => ({ step, clone: CLONES[who], other: CLONES[(who + apart) % size] })),
    { minLength: 4, maxLength: 7 },
  ),
);

/** Random steps seldom leave two clones at the same number, so each sequence begins with a tie and a way to meet it. */
export const sequences = fc
  .tuple(fc.constantFrom('merge', 'merge', 'pull', 'pick', 'change'), randomSteps)
  .map(([step, rest]) => [
    { step: 'change', clone: 'a' },
    { step: 'change', clone: 'b' },
    { step, clone: 'a', other: 'b' },
    ...rest,
  ]);

export const scriptFor = ({ step, other }, index) => STEPS[step](`n${index}`, other);

/** Every commit of a clone's branch, with its parents and the content of each of its files. */
export function readHistory(box, folder) {
  const git = (args, input) => box.must('git', args, { cwd: folder, input });
  const log = git([
    'log',
    '--topo-order',
    '--reverse',
    '-m',
    '--root',
    '--raw',
    '--no-abbrev',
    '--no-renames',
    '--sparse',
    '--diff-merges=first-parent',
    '--format=%x00%H %P%n%s',
  ]);
  const commits = new Map();
  for (const entry of log.split('\0').slice(1)) {
    const [ids, subject, ...lines] = entry.split('\n');
    const [id, ...parents] = ids.trim().split(' ');
    const blobs = { ...commits.get(parents[0])?.blobs };
    for (const [, blob, status, path] of lines
      .map((line) => /^:\d+ \d+ \w+ (\w+) (\w)\t(.*)/.exec(line))
      .filter(Boolean)) {
      if (status === 'D') delete blobs[path];
      else blobs[path] = blob;
    }
    commits.set(id, { id, subject, blobs, parents: parents.map((parent) => commits.get(parent)) });
  }
  const wanted = [...commits.values()].flatMap(({ blobs }) => [blobs['app.ini'], blobs.README]);
  const texts = git(['cat-file', '--batch=@@'], `${wanted.join('\n')}\n`)
    .split('@@\n')
    .slice(1);
  return [...commits.values()].map((entry, at) =>
    Object.assign(entry, { app: texts[2 * at], readme: texts[2 * at + 1] }),
  );
}

const numberIn = (text) => Number(/\d+/.exec(text)[0]);
const sourcesOf = ({ blobs }) =>
  JSON.stringify(
    Object.entries(blobs)
      .filter(([path]) => path.startsWith('src/'))
      .sort(),
  );

/** One step above the highest parent where it is new to all, and else what the parent with the same sources holds. */
export function brokenPromises(history) {
  return history.flatMap((entry) => {
    const { subject, parents, app, readme } = entry;
    if (!parents.length) return [];
    const [value, values] = [numberIn(app), parents.map((parent) => numberIn(parent.app))];
    const differs = parents.map((parent) => sourcesOf(parent) !== sourcesOf(entry));
    const highest = Math.max(...values);
    const isAbove = values.every((held, at) => (differs[at] ? value > held : value >= held));
    // Where the sides' changes cancel out, both have still moved the number, and the merge may step past them.
    const isOneStep = differs.every(Boolean) ? value === highest + 1 : value <= highest + (parents.length - 1);
    return isAbove && isOneStep && numberIn(readme) === value
      ? []
      : `${subject}: ${value}, copy ${numberIn(readme)}, parents ${values}`;
  });
}

/** A history with the two numbers blanked, and without the ids that follow from them. */
export function butForNumbers(history) {
  const describe = ({ subject, blobs, app, readme }) => {
    const others = Object.entries(blobs).filter(([path]) => !(path in FILES));
    return JSON.stringify([subject, app.replace(/\d+/, ''), readme.replace(/\d+/, ''), others.sort()]);
  };
  return history.map((entry) => [entry, ...entry.parents].map(describe).join(' < ')).sort();
}

/** Remotes are named by relative paths, so that a whole world can be copied. */
export function addRemotes(folder, clone) {
  const remotes = CLONES.filter((other) => other !== clone).map(
    (other) => `[remote "${other}"]\nurl = ../${other}\nfetch = +refs/heads/*:refs/remotes/${other}/*\n`,
  );
  const config = join(folder, '.git/config');
  writeFileSync(config, readFileSync(config, 'utf8') + remotes.join(''));
}
