// A whole `git commit` under husky: the hooks that `numbump install` writes, against a hand-written Node hook.
import { join } from 'node:path';
import { PROJECT } from '../support/sandbox.js';
import { check, fill, note, race, row, timed } from './measure.js';

export const ROUNDS = 21;
// The code cache fills over the first few commits.
export const WARM_UPS = 5;
const BUMP_SCRIPT = `const fs = require('fs');
const text = fs.readFileSync('build.json', 'utf8');
fs.writeFileSync('build.json', text.replace(/\\d+/, (n) => Number(n) + 1));
`;
export const COUNTER_RULE = '  - name: build\n    when: "src/**"\n    files: build.json\n    key: build\n';
const HAND_WRITTEN = 'node bump.cjs && git add build.json\n';

/** `hook` is a husky script; without one, numbump is installed. */
export function repository(box, hook, rule, files = {}) {
  box.writeAll({
    'package.json': '{ "name": "bench" }\n',
    'build.json': '{ "build": 0 }\n',
    'bump.cjs': BUMP_SCRIPT,
    notes: '',
    '.numbumprc': `rules:\n${rule}`,
    ...files,
  });
  box.sh('git init -q');
  if (hook) box.write('.husky/pre-commit', hook).must('node', [join(PROJECT, 'node_modules/husky/bin.js')]);
  else box.numbump('install');
  // A second later git trusts every time stamp, as it does in a repository that is not brand new.
  box.sh('git add -A; git commit -qnm base; sleep 1; git update-index -q --really-refresh --force-write-index');
  return box;
}

function committer(box, edited, counter, step, flags = []) {
  const value = () => Number(/(\d+)"?\s*\}/.exec(box.head(counter))[1]);
  return () => {
    const before = value();
    box.edit(edited).git('add', edited);
    const elapsed = timed(box, 'git', ['commit', '-qm', 'change', ...flags]);
    check(value(), before + step, 'the counter');
    return elapsed;
  };
}

const SOURCE = 'src/d0/d0/f0.js';

function withFiles(newBox, count, hook) {
  const box = newBox();
  fill(box, count);
  return repository(box, hook, COUNTER_RULE);
}

function withAndWithoutHook(box, source, counter) {
  const [ours, bare] = [committer(box, source, counter, 1), committer(box, source, counter, 0, ['--no-verify'])];
  return race({ ours, bare }, 11, WARM_UPS);
}

function withPackages(newBox, count) {
  const box = newBox();
  for (let i = 0; i < count; i++) {
    box.write(`packages/p${i}/package.json`, `{ "name": "p${i}", "version": "1.0.0" }\n`);
    fill(box, 9, `packages/p${i}/src`);
  }
  repository(box, undefined, '  - each: packages/*\n    when: "src/**"\n    files: package.json\n');
  return withAndWithoutHook(box, 'packages/p1/src/d0/d0/f0.js', 'packages/p1/package.json');
}

function growth(label, small, large) {
  const share = ({ ours, bare }) => ours - bare;
  const grown = (from, to) => `${from.toFixed(0)} → ${to.toFixed(0)} ms, ${(to / from).toFixed(2)}×`;
  note(label, `our share ${grown(share(small), share(large))}; git's ${grown(small.bare, large.bare)}`);
}

export function commit(newBox) {
  const [ours, peer, idlePeer] = [undefined, HAND_WRITTEN, 'node -e 0\n'].map((hook) => withFiles(newBox, 5000, hook));
  const contestants = {
    ours: committer(ours, SOURCE, 'build.json', 1),
    peer: committer(peer, SOURCE, 'build.json', 1),
    idle: committer(ours, 'notes', 'build.json', 0),
    idlePeer: committer(idlePeer, 'notes', 'build.json', 0),
  };
  const times = race(contestants, ROUNDS, WARM_UPS);
  row('5000 files, one counter', times.ours, times.peer, { target: 1.25 });
  row('5000 files, nothing triggered', times.idle, times.idlePeer, { target: 0.9 });
}

export function scale(newBox) {
  const files = (count) => withAndWithoutHook(withFiles(newBox, count), SOURCE, 'build.json');
  growth('5000 → 50000 files', files(5000), files(50_000));
  growth('5 → 500 packages under "each"', withPackages(newBox, 5), withPackages(newBox, 500));
}
