import { readlinkSync, rmSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { COUNTER, PROJECT, sandbox } from '../support/index.ts';

const MINE = '#!/bin/sh\necho "$(basename "$0")" >>../ran\nexit 0\n';
const MANIFEST = '{\r\n\t"name": "a",\r\n\t"version": "1.0.0"\r\n}\r\n';
const hookStatus = (box) => JSON.parse(box.numbump('status', '--json')).hook;

test.each([
  ['no package.json', {}],
  ['a package.json', { 'package.json': MANIFEST }],
  ['scripts', { 'package.json': '{"scripts": { "test": "x" }}', '.gitattributes': '*.png binary\n' }],
  ['a prepare script', { 'package.json': '{"scripts": {"prepare": "echo mine"}}' }],
])('with %s, install can be repeated and uninstall leaves no trace', (_, files) => {
  const box = sandbox(files).repo();
  const settings = box.read('.git/config');
  box.numbump('install');
  expect(box.numbump('install')).not.toMatch(/create|update|set /);
  expect([hookStatus(box).live, box.has('.husky/pre-commit')]).toEqual([true, 'package.json' in files]);
  box.edit().commit('src');
  expect(box.head('BUILD')).toBe('6\n');
  box.numbump('uninstall');
  expect([
    box.git('status', '--porcelain', '--ignored'),
    box.read('.git/config'),
    box.has('.git/hooks/pre-commit'),
  ]).toEqual(['', settings, false]);
  expect(hookStatus(box).installed).toBe(false);
});

test.each([
  ['.git/hooks', {}, ':'],
  ['.git/hooks', { 'package.json': MANIFEST }, ':'],
  ['.githooks', { 'package.json': MANIFEST }, 'git config core.hooksPath .githooks'],
  ['../shared hooks', {}, 'git config --global core.hooksPath "$PWD/../shared hooks"'],
  ['.husky', { 'package.json': MANIFEST }, `node "${PROJECT}/node_modules/husky/bin.js"`],
])('the hooks in %s keep running (%#)', (folder, files, setUp) => {
  const box = sandbox(files).repo();
  box.write(`${folder}/pre-commit`, MINE, 0o755).write(`${folder}/commit-msg`, MINE, 0o755).sh(setUp);
  box.sh('numbump install; numbump install');
  expect([box.work('b').head('BUILD'), box.read('../ran')]).toEqual(['6\n', 'pre-commit\ncommit-msg\n']);
  if (folder.startsWith('..')) expect(box.read(`${folder}/pre-commit`)).toBe(MINE);
  box.numbump('uninstall');
  expect([box.work('c').head('BUILD'), box.read('../ran')]).toEqual(['6\n', 'pre-commit\ncommit-msg\n'.repeat(2)]);
  expect(box.read(`${folder}/pre-commit`)).toBe(MINE);
});

test('a linked hook in another language still runs, and can still stop a commit', () => {
  const box = sandbox()
    .write('check.cjs', '#!/usr/bin/env node\nprocess.exit(require("fs").existsSync("stop") ? 1 : 0)\n', 0o755)
    .repo();
  symlinkSync('../../check.cjs', box.path('.git/hooks/pre-commit'));
  box.sh('numbump install; numbump install');
  expect(box.work('b').head('BUILD')).toBe('6\n');
  expect(box.write('stop', '').edit().try('git', ['commit', '-am', 'x']).status).toBe(1);
  box.numbump('uninstall');
  expect(readlinkSync(box.path('.git/hooks/pre-commit'))).toBe('../../check.cjs');
});

test('a hook that was switched off stays off', () => {
  const box = sandbox().repo().write('.git/hooks/pre-commit', MINE, 0o644);
  box.numbump('install');
  expect([box.work('b').head('BUILD'), box.has('../ran')]).toEqual(['6\n', false]);
});

test('a fresh clone gets hook and merge driver from "prepare", even with core.autocrlf', () => {
  const box = sandbox({ 'package.json': MANIFEST }).repo();
  box.sh('numbump install; git add -A; git commit -qm install; git clone -q -c core.autocrlf=true . ../clone');
  expect(hookStatus(box.cd('../clone'))).toMatchObject({ installed: true, live: false });
  box.must('npm', ['run', 'prepare']);
  expect([box.status(), box.work('b').head('BUILD')]).toEqual(['', '6\n']);
  expect(box.git('config', 'merge.numbump.driver')).toContain('merge-driver');
});

test('status tells that husky has not run in a new worktree', () => {
  const box = sandbox({ 'package.json': MANIFEST }).repo();
  box.sh('numbump install; git add -A; git commit -qm install; git worktree add -q ../linked');
  expect(hookStatus(box.cd('../linked')).detail).toMatch(/not live: husky has not run/);
  box.numbump('install');
  expect(box.work('b').head('BUILD')).toBe('6\n');
});

test('configs in subfolders each get their turn, whatever the folders are called', () => {
  const folders = ['app', "it's $(touch ran) 100%A é"];
  const box = sandbox().repo();
  for (const folder of folders) box.cd(folder).config(COUNTER).write('BUILD', '1\n').numbump('install') && box.cd('..');
  box.work('b');
  const touchAll = (name) => folders.map((folder) => box.edit(`${folder}/src/${name}`)) && box.work(name);
  box.git('checkout', '-qb', 'topic');
  touchAll('c');
  touchAll('d').git('checkout', '-q', 'main');
  touchAll('e').git('merge', '--no-edit', 'topic');
  expect([...folders.map((folder) => box.head(`${folder}/BUILD`)), box.head('BUILD'), box.has('ran')]).toEqual([
    '4\n',
    '4\n',
    '5\n',
    false,
  ]);
  box.cd('app').numbump('uninstall');
  box.cd('..');
  touchAll('f');
  expect(folders.map((folder) => box.head(`${folder}/BUILD`))).toEqual(['4\n', '5\n']);
});

test('the hook says what to do when node or numbump is missing', () => {
  const box = sandbox().repo();
  box.numbump('install');
  const git = box.sh('command -v git').trim();
  const commit = (folders, env) =>
    box
      .edit()
      .try(git, ['commit', '-qam', 'x'], { env: { PATH: folders.join(delimiter), GIT_EXEC_PATH: box.bin, ...env } });
  expect(commit([box.bin])).toMatchObject({ status: 1, stderr: expect.stringMatching(/node was not found/) });
  rmSync(join(box.bin, 'numbump'));
  expect(commit([dirname(process.execPath), dirname(git)])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/numbump: not found.*npm install/),
  });
  expect(commit([], { NUMBUMP: '0' }).status).toBe(0);
});

test.each([
  ['lefthook.yml', '#!/bin/sh\n# lefthook\n', 'run: "numbump hook"'],
  ['.pre-commit-config.yaml', '#!/bin/sh\n# File generated by pre-commit\n', 'entry: "numbump hook"'],
])('where %s owns the hooks, the lines to add are printed', (config, hook, line) => {
  const box = sandbox({ [config]: '' })
    .repo()
    .write('.git/hooks/pre-commit', hook, 0o755);
  expect(box.numbump('install')).toContain(line);
  expect(box.read('.git/hooks/pre-commit')).toBe(hook);
});

test('it lives beside lint-staged, partial staging included', () => {
  const manifest = { name: 'a', 'lint-staged': { 'src/*': 'node upper.cjs' } };
  const upper =
    'const fs = require("fs"); for (const f of process.argv.slice(2)) fs.writeFileSync(f, fs.readFileSync(f, "utf8").toUpperCase());';
  const box = sandbox({
    'package.json': JSON.stringify(manifest),
    'upper.cjs': upper,
    'app.ini': 'n=1\n\n\n\nnote=a\n',
  });
  box
    .write('.husky/pre-commit', `node "${PROJECT}/node_modules/lint-staged/bin/lint-staged.js"\n`)
    .repo('{when: src, files: app.ini, key: n}');
  box.numbump('install');
  box.write('src/a.txt', 'b\n').git('add', '-A');
  box.write('app.ini', 'n=1\n\n\n\nnote=draft\n').commit();
  expect([box.head('src/a.txt'), box.head('app.ini'), box.read('app.ini')]).toEqual([
    'B\n',
    'n=2\n\n\n\nnote=a\n',
    'n=2\n\n\n\nnote=draft\n',
  ]);
});

test('a dry run is a patch, and changes nothing', () => {
  const box = sandbox({ 'package.json': MANIFEST }).repo();
  const settings = box.read('.git/config');
  const patch = box.numbump('install', '-n');
  expect([box.status(), box.read('.git/config')]).toEqual(['', settings]);
  box.must('git', ['apply'], { input: patch });
  expect(box.numbump('install', '-n')).toBe('');
  box.sh('numbump uninstall -n | git apply');
  expect(box.status()).toBe('');
});
