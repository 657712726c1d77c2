// A model of a repository with one counter, and the git and numbump commands that it predicts.
//
// app.ini holds the counter `n` and, further down, a `note` that stands for the user's work in the same file. Each
// branch has a source file of its own, so the counter is the only thing that two branches can both change.
// It is about the index and the work tree, so renumbering is off. team.ts is about history.
import fc from 'fast-check';

export const CONFIG = 'renumber: false\nrules: [{when: "src/**", files: app.ini, key: n}]\n';
const BRANCHES = ['main', 'topic'];
export const FIRST = { n: 8, note: 0, main: 0, topic: 0 };

export const render = ({ n, note, main, topic }) => ({
  'app.ini': `n=${n}\n\n\n\n\n\nnote=${note}\n`,
  'src/main': `${main}\n`,
  'src/topic': `${topic}\n`,
});

const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
const sourcesDiffer = (a, b) => BRANCHES.some((name) => a[name] !== b[name]);
const appDiffers = (a, b) => a.n !== b.n || a.note !== b.note;

/** A three-way merge. git calls the driver only if both sides changed the file, and differently. */
function merged(base, ours, theirs) {
  const result = Object.fromEntries(
    Object.keys(base).map((key) => [key, ours[key] === base[key] ? theirs[key] : ours[key]]),
  );
  const bothMoved = ours.n !== base.n && theirs.n !== base.n;
  return bothMoved && appDiffers(ours, theirs) ? { ...result, n: Math.max(ours.n, theirs.n) + 1 } : result;
}

/** One step from the new parent, unless the commit set a higher value by hand. */
function picked(base, ours, theirs) {
  const result = merged(base, ours, theirs);
  const isByHand = theirs.n !== base.n + 1 && theirs.n > ours.n;
  return result.n > Math.max(ours.n, theirs.n) ? { ...result, n: isByHand ? theirs.n : ours.n + 1 } : result;
}

export class Model {
  branch = 'main';
  /** Each branch's commits, oldest first. `fork` is the last state that the two had in common. */
  history = { main: [FIRST], topic: [FIRST] };
  fork = FIRST;
  /** How many commits each branch has made since. */
  ahead = { main: 0, topic: 0 };
  index = FIRST;
  work = FIRST;
  stash = undefined;
  /** The hook's last bump, until someone else writes app.ini. */
  provisional = undefined;
  clock = 0;

  get head() {
    return this.history[this.branch].at(-1);
  }

  get other() {
    return BRANCHES.find((name) => name !== this.branch);
  }

  get isClean() {
    return same(this.head, this.index) && same(this.head, this.work);
  }

  /** The pre-commit hook on the state that is about to be committed. Returns that state. */
  hook(staged, base, head = base) {
    const isOnRecord = (n) => this.provisional?.committed === head.n && this.provisional.to === n;
    const candidate = isOnRecord(staged.n) ? { ...staged, n: this.provisional.from } : staged;
    if (!sourcesDiffer(candidate, base) || (candidate.n !== base.n && candidate.n !== base.n + 1)) return candidate;
    const to = base.n + 1;
    const isRecorded = candidate.n !== to && (this.work.n !== to || isOnRecord(to));
    if (this.work.n === base.n || this.work.n === staged.n) this.work = { ...this.work, n: to };
    if (isRecorded) this.provisional = { committed: head.n, from: candidate.n, to };
    return { ...candidate, n: to };
  }

  commit(state) {
    this.history[this.branch].push(state);
    this.ahead[this.branch]++;
  }

  land(history) {
    this.history = { main: [...history], topic: [...history] };
    this.ahead = { main: 0, topic: 0 };
    this.fork = this.index = this.work = history.at(-1);
  }
}

/** Each returns the shell script to run, or nothing if it does not apply to the state. */
const STEPS = {
  edit(m) {
    m.work = { ...m.work, [m.branch]: ++m.clock };
    return `echo ${m.clock} >src/${m.branch}`;
  },
  editNote(m) {
    if (m.branch !== 'main') return;
    m.work = { ...m.work, note: ++m.clock };
    m.provisional = undefined;
    return `printf '${render(m.work)['app.ini']}' >app.ini`;
  },
  setByHand(m) {
    m.work = { ...m.work, n: Math.max(m.work.n, m.head.n, m.index.n) + 20 };
    m.provisional = undefined;
    return `printf '${render(m.work)['app.ini']}' >app.ini`;
  },
  addSource(m) {
    m.index = { ...m.index, [m.branch]: m.work[m.branch] };
    return 'git add src';
  },
  addApp(m) {
    m.index = { ...m.index, n: m.work.n, note: m.work.note };
    return 'git add app.ini';
  },
  addNoteHunk(m) {
    m.index = { ...m.index, note: m.work.note };
    return `git update-index --cacheinfo "100644,$(printf '${render(m.index)['app.ini']}' | git hash-object -w --stdin),app.ini"`;
  },
  commit(m) {
    m.index = m.hook(m.index, m.head);
    m.commit(m.index);
    return 'git commit -q --allow-empty -m plain';
  },
  commitAll(m) {
    m.index = m.hook(m.work, m.head);
    m.commit(m.index);
    return 'git commit -qa --allow-empty -m all';
  },
  commitPath(m) {
    const base = m.head;
    const state = m.hook({ ...base, [m.branch]: m.work[m.branch] }, base);
    m.index = { ...m.index, [m.branch]: state[m.branch], n: m.index.n === base.n ? state.n : m.index.n };
    m.commit(state);
    return 'git commit -q --allow-empty -m path src';
  },
  amend(m) {
    if (!m.ahead[m.branch]) return;
    const amended = m.history[m.branch].pop();
    m.index = m.hook(m.index, m.head, amended);
    m.history[m.branch].push(m.index);
    return 'git commit -q --allow-empty --amend --no-edit';
  },
  abort(m) {
    m.index = m.hook(m.index, m.head);
    return 'if GIT_EDITOR=false git commit -q --allow-empty; then exit 1; fi';
  },
  abortAll(m) {
    m.hook(m.work, m.head);
    return 'if GIT_EDITOR=false git commit -qa --allow-empty; then exit 1; fi';
  },
  run(m) {
    const { n } = m.head;
    if (sourcesDiffer(m.work, m.head) && (m.work.n === n || m.work.n === n + 1)) {
      m.work = { ...m.work, n: n + 1 };
      if (m.index.n === n) m.index = { ...m.index, n: n + 1 };
    }
    return 'numbump run';
  },
  stash(m) {
    if (m.stash || same(m.work, m.head)) return;
    m.stash = { base: m.head, work: m.work };
    m.index = m.work = m.head;
    m.provisional = undefined;
    return 'git stash -q';
  },
  pop(m) {
    if (!m.stash || !m.isClean) return;
    const { base, work } = m.stash;
    if (Object.keys(base).some((key) => key !== 'n' && work[key] !== base[key] && m.head[key] !== base[key])) return;
    if (work[m.other] !== base[m.other] || (m.branch !== 'main' && work.note !== base.note)) return;
    m.work = picked(base, m.head, work);
    m.stash = undefined;
    return 'git stash pop -q';
  },
  switch(m) {
    if (!m.isClean) return;
    m.branch = m.other;
    m.index = m.work = m.head;
    return `git checkout -q ${m.branch}`;
  },
  merge(m) {
    if (!m.isClean || !m.ahead[m.other]) return;
    m.land([merged(m.fork, m.head, m.history[m.other].at(-1))]);
    return `git merge -q --no-edit ${m.other}; git branch -f ${m.other}`;
  },
  rebase(m) {
    if (!m.isClean || !m.ahead[m.other] || !m.ahead[m.branch]) return;
    const own = m.history[m.branch].slice(-m.ahead[m.branch] - 1);
    m.land([own.slice(1).reduce((onto, state, i) => picked(own[i], onto, state), m.history[m.other].at(-1))]);
    return `git rebase -q --reapply-cherry-picks --empty=keep ${m.other}; git branch -f ${m.other}`;
  },
};

// Single steps seldom leave the work tree clean, so some come in the runs that people make.
const RUNS = [
  ...Object.keys(STEPS).map((name) => [name]),
  ['edit', 'addSource'],
  ['edit', 'commitAll'],
  ['edit', 'commitAll', 'switch'],
  ['edit', 'commitAll', 'switch', 'edit', 'commitAll'],
  ['edit', 'run', 'stash', 'editNote', 'commitAll', 'pop'],
  ['edit', 'commitAll', 'edit', 'addSource', 'amend'],
  ['edit', 'commitPath'],
  ['edit', 'abortAll', 'addApp', 'commit'],
  ...['merge', 'rebase'].map((join) => ['edit', 'commitAll', 'switch', 'edit', 'commitAll', join]),
  ['commitAll', 'merge'],
  ['commitAll', 'rebase'],
];

export const sequences = fc.array(fc.constantFrom(...RUNS), { minLength: 6, maxLength: 12 }).map((runs) => runs.flat());

export const takeStep = (model, name) => STEPS[name](model);
