// A whole `git commit` under husky: numbump against a hand-written Node hook.
import { join } from 'node:path';
import { PROJECT } from '../support/sandbox.js';
import { check, fill, note, race, row, timed } from './measure.js';

const ROUNDS = 41;
// The code cache fills over the first few commits.
const WARM_UPS = 5;
const BUMP_SCRIPT = `const fs = require('fs');
const text = fs.readFileSync('build.json', 'utf8');
fs.writeFileSync('build.json', text.replace(/\\d+/, (n) => Number(n) + 1));
`;
const HAND_WRITTEN = 'node bump.cjs && git add build.json\n';
const LINT_STAGED = `node "${join(PROJECT, 'node_modules/lint-staged/bin/lint-staged.js')}" --quiet\n`;

/** `hook` is a husky script; without one, numbump is installed. */
function repository(box, hook, rule) {
  const manifest = { name: 'bench', 'lint-staged': { 'src/**': ['node bump.cjs', 'sh -c "git add build.json"'] } };
  box.writeAll({
    'package.json': JSON.stringify(manifest),
    'build.json': '{ "build": 0 }\n',
    'bump.cjs': BUMP_SCRIPT,
    notes: '',
    '.numbumprc': `rules:\n${rule}`,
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

function withFiles(newBox, count) {
  const make = (hook) => {
    const box = newBox();
    fill(box, count);
    return repository(box, hook, '  - name: build\n    when: "src/**"\n    files: build.json\n    key: build\n');
  };
  const [ours, peer] = [make(), make(HAND_WRITTEN)];
  const source = 'src/d0/d0/f0.js';
  const times = race(
    {
      ours: committer(ours, source, 'build.json', 1),
      idle: committer(ours, 'notes', 'build.json', 0),
      peer: committer(peer, source, 'build.json', 1),
      bare: committer(peer, source, 'build.json', 0, ['--no-verify']),
      ...(count <= 5000 && { lintStaged: committer(make(LINT_STAGED), source, 'build.json', 1) }),
    },
    ROUNDS,
    WARM_UPS,
  );
  row(`${count} files, one counter`, times.ours, times.peer, { target: 1.5 });
  row(`${count} files, nothing triggered`, times.idle, times.peer);
  if (times.lintStaged) row(`${count} files, lint-staged with the script`, times.lintStaged, times.peer);
  return times;
}

function withPackages(newBox, count) {
  const box = newBox();
  for (let i = 0; i < count; i++) {
    box.write(`packages/p${i}/package.json`, `{ "name": "p${i}", "version": "1.0.0" }\n`);
    fill(box, 9, `packages/p${i}/src`);
  }
  repository(box, undefined, '  - each: packages/*\n    when: "src/**"\n    files: package.json\n');
  const [source, counter] = ['packages/p1/src/d0/d0/f0.js', 'packages/p1/package.json'];
  return race(
    { ours: committer(box, source, counter, 1), bare: committer(box, source, counter, 0, ['--no-verify']) },
    ROUNDS,
    WARM_UPS,
  );
}

function growth(label, small, large) {
  const share = ({ ours, bare }) => ours - bare;
  const grown = (from, to) => `${from.toFixed(0)} → ${to.toFixed(0)} ms, ${(to / from).toFixed(2)}×`;
  note(label, `our share ${grown(share(small), share(large))}; git's ${grown(small.bare, large.bare)}`);
}

export default function commit(newBox) {
  growth('5000 → 50000 files', withFiles(newBox, 5000), withFiles(newBox, 50_000));
  growth('5 → 500 packages under "each"', withPackages(newBox, 5), withPackages(newBox, 500));
}
