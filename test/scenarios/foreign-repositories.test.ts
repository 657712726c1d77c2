// Repositories that are not numbump's to write to: a submodule, and another user's.
import { describe, expect, test } from 'vitest';
import { sandbox } from '../support/index.ts';

function withSubmodule(rule) {
  const box = sandbox({ '../lib/BUILD': '5\n' }).repo(rule);
  box.sh('cd ../lib; git init -q; git add -A; git commit -qm lib');
  box.sh('git -c protocol.file.allow=always submodule -q add ../lib lib; git commit -qm lib');
  return box.hook();
}

test.each(['{when: src, files: lib/BUILD}', '{when: src, files: BUILD, sync: [lib/BUILD]}'])(
  '%s is refused',
  (rule) => {
    const box = withSubmodule(rule).edit();
    expect(box.try('git', ['commit', '-am', 'x']).stderr).toMatch(/lib\/BUILD: this file is in the submodule lib/);
    expect(box.refusal('run')).toMatch(/submodule lib/);
    expect([box.read('BUILD'), box.read('lib/BUILD')]).toEqual(['5\n', '5\n']);
  },
);

test.each([
  ['lib/BUILD', '--stage'],
  ['lib/BUILD', '--commit'],
  ['lib/B*', '--tag'],
])('run %s %s says to go into the submodule, and that works', (file, flag) => {
  const box = withSubmodule('{when: src, files: BUILD}');
  expect(box.refusal('run', file, flag)).toMatch(/in the submodule lib, .* Change to the folder lib, .* on BUILD\n/);
  expect([box.read('lib/BUILD'), box.status()]).toEqual(['5\n', '']);
  box.cd('lib').numbump('run', 'BUILD', flag);
  expect(box.staged('BUILD')).toBe('6\n');
});

test('a glob that reaches into a submodule is warned of', () => {
  const box = withSubmodule('{when: src, files: "**/BUILD"}');
  expect(box.numbump('install')).toMatch(/lib\/BUILD, which is in a submodule/);
  expect([box.work('b').head('BUILD'), box.read('lib/BUILD')]).toEqual(['6\n', '5\n']);
});

test('a folder with a .git of its own is no submodule if its files are tracked here', () => {
  const box = sandbox({ 'lib/BUILD': '5\n' }).repo('{when: src, files: lib/BUILD}').hook();
  box.git('init', '-q', 'lib');
  expect(box.work('b').head('lib/BUILD')).toBe('6\n');
});

describe.skipIf(process.getuid?.() !== 0)("root, in another user's repository", () => {
  function theirs() {
    const box = sandbox().repo().edit();
    box.sh('chown -R 54321:54321 .');
    return box;
  }

  test('leaves nothing there while git refuses it', () => {
    const box = theirs();
    for (const command of ['run', 'hook', 'install', 'uninstall', 'watch --daemon'])
      expect(box.refusal(...command.split(' '))).toContain('safe.directory');
    box.numbump('run', 'BUILD');
    expect(box.read('BUILD')).toBe('6\n');
    box.numbump('undo');
    expect([box.read('BUILD'), box.has('.git/numbump'), box.sh('find . -user 0')]).toEqual(['5\n', false, '']);
  });

  test('gives its state to the owner where git lets it in', () => {
    const box = theirs();
    box.sh('SUDO_UID=54321 numbump run');
    expect([box.read('BUILD'), box.sh('find .git/numbump -user 0')]).toEqual(['6\n', '']);
  });
});
