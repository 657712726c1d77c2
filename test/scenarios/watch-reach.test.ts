// What the watcher sees, and that it stays out of the way of git.
import { expect, test } from 'vitest';
import { findRepository } from '../../src/git/repository.ts';
import { ignoredFolders } from '../../src/watch/ignores.ts';
import { BINARY, sandbox } from '../support/index.ts';

const until = (read) => expect.poll(read);

async function watch(box, preload) {
  const env = preload ? { NODE_OPTIONS: `-r ${box.write('../preload.cjs', preload).path('../preload.cjs')}` } : {};
  const watcher = box.start(BINARY, ['watch'], { env });
  await until(() => watcher.output).toContain('watching');
  return watcher;
}

test('a folder is left out exactly where git sees no file in it', async () => {
  const folders = ['out', 'a', 'a/out', 'a/out/deep', 'a/out/out', 'b', 'b/out', 'b/in', 'b/in/deep', 'b/no'];
  const more = ['vendor', 'vendor/kept', 'vendor/other', 'private', 'c', 'c/private'];
  const box = sandbox({
    ...Object.fromEntries([...folders, ...more].map((folder) => [`${folder}/file`, ''])),
    '.gitignore': '\ufeffout/\r\nvendor\r\n',
    'a/.gitignore': '!/out\n',
    'b/.gitignore': '/*/\n!in\n',
    'c/.gitignore': '!private/\n',
  });
  box.sh('git init -q; echo private >.git/info/exclude; git add -f vendor/kept');
  const seen = box.git('ls-files', '--cached', '--others', '--exclude-standard').split('\n');
  const isIgnored = await ignoredFolders(findRepository(box.cwd));
  const all = [...folders, ...more];
  expect(all.filter(isIgnored)).toEqual(all.filter((folder) => !seen.some((path) => path.startsWith(`${folder}/`))));
});

test('it sees a tracked file in an ignored folder, and a folder that info/exclude no longer lists', async () => {
  const box = sandbox({ 'src/vendor/x': '' }).repo('{when: src, files: BUILD, per: save}');
  box.write('.git/info/exclude', 'vendor\nlate\n').write('src/late/x', '');
  await watch(box);
  box.edit('src/vendor/x');
  await until(() => box.read('BUILD')).toBe('6\n');
  box.write('.git/info/exclude', '');
  await expect.poll(() => box.edit('src/late/x').read('BUILD'), { interval: 300 }).not.toBe('6\n');
});

test('a folder that is moved away counts as the removal of its files', async () => {
  const box = sandbox({ 'src/lib/deep/x.js': '' }).repo('{when: "src/**/*.js", files: BUILD}');
  await watch(box);
  box.sh('mv src/lib ../gone');
  await until(() => box.read('BUILD')).toBe('6\n');
  box.sh('mv ../gone src/lib');
  await until(() => box.read('BUILD')).toBe('5\n');
});

test('under a recursive watch, files in .git and in ignored folders never reach git', async () => {
  const box = sandbox({ '.gitignore': 'out\n', 'out/x': '' }).repo('{when: "**", files: BUILD, per: save}');
  const watcher = await watch(
    box,
    `Object.defineProperty(process, 'platform', { value: 'darwin' });
    const children = require('child_process'), { spawn } = children;
    children.spawn = (name, args, options) => (console.error('git', ...args), spawn(name, args, options));`,
  );
  for (const build of ['6', '7']) {
    box.edit('out/x').edit();
    await until(() => watcher.output).toContain(`→ ${build}`);
  }
  const asked = watcher.output.split('\n').filter((line) => line.startsWith('git status'));
  expect(asked.join()).toContain('src/a.txt');
  expect(asked.join()).not.toMatch(/\.git\/|out\/x/);
});

test('while it holds index.lock, it only renames files and looks at their time stamps', async () => {
  const box = sandbox().repo();
  const watcher = await watch(
    box,
    `const fs = require('fs');
    let calls;
    for (const name of Object.keys(fs).filter((key) => key.endsWith('Sync'))) {
      const real = fs[name];
      fs[name] = Object.assign((...args) => {
        calls?.add(name);
        if (name === 'linkSync' && args[1].endsWith('index.lock')) calls = new Set();
        if (name === 'renameSync' && args[0].endsWith('index.lock')) {
          const made = [...calls].sort();
          calls = undefined;
          console.error('under the lock:', made.join());
        }
        return real(...args);
      }, real);
    }`,
  );
  box.edit();
  await until(() => watcher.output).toContain('under the lock: renameSync,statSync\n');
});

test('a start that git refuses ends the process', async () => {
  const box = sandbox(Object.fromEntries(Array.from({ length: 300 }, (_, at) => [`src/${at}/x`, '']))).repo();
  // The questions that come before chokidar's start are answered. The one that runs beside it is not.
  const git = box.sh('command -v git').trim();
  box.write('../bin/git', `#!/bin/sh\n[ "$1" != status ] || { echo broken >&2; exit 128; }\nexec ${git} "$@"\n`, 0o755);
  const watcher = box.start(BINARY, ['watch']);
  expect([await watcher.exited, watcher.output]).toEqual([2, 'numbump: git status failed: broken\n']);
});
