// One start of the merge driver prepares the next picks of a rebase. The history must be as if it had started for each.
import { expect, test } from 'vitest';
import { editTodo, forked, last, work } from '../support/branches.ts';
import { BINARY, sandbox } from '../support/index.ts';

/** Rebases topic onto main. Returns how often the driver started Node. `renumber: false` shows the driver's results. */
function countStarts(box, script = 'git rebase -q main topic') {
  const command = `${box.bin}/numbump`;
  box.sh(`rm ${command}; : >"$HOME/starts"`);
  box.write(command, `#!/bin/sh\necho "$1" >>"$HOME/starts"\nexec node '${BINARY}' "$@"\n`, 0o755).sh(script);
  return box.read(`${box.home}/starts`).match(/merge-driver/g)?.length ?? 0;
}

const withoutRenumbering = (files = {}, rule = '{when: src, files: BUILD}') =>
  sandbox({ '.numbumprc': `renumber: false\nrules:\n  - ${rule}\n`, ...files }).repo();

test('Node starts once for a whole rebase, and each commit takes one step', () => {
  const box = forked('abcd', 'xy', withoutRenumbering());
  expect([countStarts(box), last(box, 5), box.status()]).toEqual([1, '7 8 9 10 11', '']);
  expect(box.has('.git/rebase-merge')).toBe(false);
});

test('other lines, a typed value and a commit without a bump come out as with a start for each commit', () => {
  const text = (n, top, bottom) => `${top}\n\n\n\nn=${n}\n\n\n\n${bottom}\n`;
  const rule = "{when: src, files: 'a b.txt', match: 'n=(\\d+)'}";
  const box = forked('a', 'xy', withoutRenumbering({ 'a b.txt': text(5, 'top', 'bottom') }, rule));
  box.write('a b.txt', text(7, 'ours', 'bottom')).sh('NUMBUMP=0 git commit -qam top; git checkout -q topic');
  box.write('a b.txt', text(6, 'top', 'theirs')).sh('NUMBUMP=0 git commit -qam bottom');
  box.sh('echo x >notes; git add notes; git commit -qm notes');
  box.write('a b.txt', text(50, 'top', 'theirs')).sh('git commit -qam typed');
  work(box, 'bc').sh('git branch twin');
  expect([countStarts(box), box.head('a b.txt')]).toEqual([1, text(52, 'ours', 'theirs')]);
  const driver = box.git('config', 'merge.numbump.driver').replace(/^export NUMBUMP_PREPARED.*/m, '');
  box.git('config', 'merge.numbump.driver', driver);
  expect(countStarts(box, 'git rebase -q main twin')).toBeGreaterThan(2);
  const trees = (branch) => box.git('log', '--format=%T', branch);
  expect(trees('topic')).toBe(trees('twin'));
});

test('a commit that changes the config ends what is prepared', () => {
  const box = forked('ab', 'xy', withoutRenumbering());
  box.sh("git checkout -q topic; sed -i.old 's/BUILD/BUILD, bump: 10/' .numbumprc; git commit -qam tens; rm .*.old");
  work(box, 'cd');
  expect([countStarts(box), last(box, 5)]).toEqual([2, '8 9 9 19 29']);
});

test('a value typed while the rebase has stopped is built on', () => {
  const box = forked('abcd', 'xy', withoutRenumbering());
  const script = `${editTodo('2s/^pick/edit/')} main topic; echo 50 >BUILD; git commit -qa --amend --no-edit
    git rebase --continue`;
  countStarts(box, script);
  expect(last(box, 4)).toBe('8 50 51 52');
});

test('a prepared result is not taken for other sides than its own', () => {
  const box = forked('abcd', 'xyz', withoutRenumbering());
  box.sh('echo clash >src/b; git add src; NUMBUMP=0 git commit -qm clash');
  countStarts(box, 'git rebase -q main topic || git rebase --skip');
  expect(last(box, 3)).toBe('9 10 11');
});
