// What programs may rely on since release 0.1 (c054953). A later release may add to it; never edit an expectation.
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as library from '../../dist/index.js';
import { BINARY, PROJECT, sandbox } from '../support/index.ts';

const COMMON = '--config FILE,--json,-q --quiet,-h --help,--version';
const DRY = '-n --dry-run';
const CHANGE = { rule: 'rule 1', file: 'BUILD', line: 1, from: '5', to: '6' };
const text = expect.any(String);
const json = (box, ...args) => JSON.parse(box.attempt(...args, '--json').stdout);

test.each(
  Object.entries({
    init: `-y --yes,${DRY}`,
    run: `--rule NAME,--force,--base REF,--bump BUMP,--by N,--all,--key PATH,--match REGEX,--marker TEXT,--preset NAME,--rules FILE,--to EXPR,--format FORMAT,--preid ID,--max VALUE,--stage,--no-stage,--print,${DRY}`,
    status: '--rule NAME',
    check: '--base REF,--rule NAME',
    undo: DRY,
    watch: `--daemon,--stage,--no-stage,-f --follow,${DRY}`,
    install: DRY,
    uninstall: DRY,
    hook: DRY,
    'merge-driver': COMMON,
  }),
)('%s keeps its flags', (command, flags) => {
  const lines = [
    ...sandbox()
      .numbump(command, '--help')
      .matchAll(/^ +((?:-\w, )?--[\w-]+(?: [A-Z]+)?) /gm),
  ];
  expect(lines.map(([, flag]) => flag.replace(',', ''))).toEqual(
    expect.arrayContaining(`${flags},${COMMON}`.split(',')),
  );
});

test('exit codes', () => {
  const box = sandbox().repo();
  const codes = (...commands) => commands.map((command) => box.attempt(...command.split(' ')).status);
  expect(codes('check', 'run', 'hook', 'status', 'undo', 'watch stop', '--version')).toEqual(Array(7).fill(0));
  box.edit();
  expect(codes('check', 'watch status')).toEqual([1, 1]);
  expect(codes('nonsense', 'run --nonsense', 'run missing', 'init', 'check --base gone')).toEqual(Array(5).fill(2));
});

test('--json of the commands that plan', () => {
  const box = sandbox({ 'p/a/V': '1' }).repo('{when: src, files: BUILD}', '{each: "p/*", files: V}', '{files: gone}');
  box.edit().write('p/a/V', '7');
  expect(json(box, 'status')).toMatchObject({
    changes: [CHANGE],
    config: '.numbumprc',
    hook: { installed: false, live: false, detail: text },
    mergeDriver: { installed: false, detail: text },
    watcher: { running: false },
    rules: [
      {
        rule: 'rule 1',
        triggers: ['src/a.txt'],
        reason: text,
        values: [{ file: 'BUILD', line: 1, value: '5', base: '5', to: '6' }],
      },
      { rule: 'rule 2', folder: 'p/a', triggers: [], values: [{ value: '7', base: '1', note: text }] },
      { rule: 'rule 3', error: text },
    ],
  });
  box.config('{when: src, files: BUILD}');
  expect(json(box, 'check')).toMatchObject({ changes: [CHANGE], ok: false, fix: 'numbump run' });
  expect(json(box, 'run')).toMatchObject({ changes: [CHANGE] });
  expect(json(box, 'check')).toMatchObject({ changes: [], ok: true });
  expect(json(box, 'undo')).toMatchObject({ changes: [{ ...CHANGE, from: '6', to: '5' }] });
  box.git('add', 'src');
  expect(json(box, 'hook')).toMatchObject({ changes: [CHANGE] });
  expect(json(box, 'run', 'BUILD')).toMatchObject({ changes: [{ ...CHANGE, rule: 'value', from: '6', to: '7' }] });
});

test('--json of the commands that set up', () => {
  const box = sandbox({ VERSION: '1.0.0' });
  box.git('init', '-q');
  for (const command of ['init', 'uninstall', 'install'])
    expect(json(box, command)).toMatchObject({
      changes: [],
      steps: expect.arrayContaining([text]),
      notes: expect.any(Array),
    });
});

test('--json of the watcher', async () => {
  const box = sandbox().repo();
  const watcher = box.start(BINARY, ['watch', '--json']);
  const events = () => watcher.output.split('\n').flatMap((line) => (line ? JSON.parse(line) : []));
  await expect.poll(events).toMatchObject([{ event: 'watching', changes: [] }]);
  box.edit();
  await expect.poll(() => events()[1]).toMatchObject({ event: 'bump', changes: [CHANGE] });
  box.config('{when: lib, files: BUILD}');
  await expect.poll(() => events()[2]).toMatchObject({ event: 'reload' });
  expect(json(box, 'watch', 'status')).toMatchObject({ running: true, pid: watcher.pid });
  watcher.kill();
  expect([await watcher.exited, json(box, 'watch', 'status').running]).toEqual([0, false]);
});

test('every config field', () => {
  const names = ['C', 'D', 'E', 'F', 'G', 'H', 'I', 'J'];
  const box = sandbox({
    ...Object.fromEntries(names.map((name) => [name, 'n=1 # here\n'])),
    'p/a/v.json': '{"v": "1.2.3"}',
    'copy.json': '{"v": "1.2.3"}',
    A: '{"version": "25.1.0"}',
    B: '{"version": "25.1.0"}',
    'rules.txt': '\\d+\n$& + 4\n',
    '.numbumprc': `$schema: x
version: 1
base: main
stage: false
debounce: 10
rules:
  - {name: a, each: "p/*", when: ../../src, files: v.json, key: v, bump: prerelease, preid: rc, per: branch,
     sync: [{files: ../../copy.json, key: v}]}
  - {when: src, files: A, preset: npm, bump: calver, format: YY.MM.MICRO, modes: [hook, watch, run], branches: main,
     sync: [{files: B, preset: npm}]}
  - {when: src, files: C, match: 'n=(\\d+)', to: $n * 7, max: 7, per: commit,
     sync: [{files: D, match: 'n=(\\d+)', to: $n + 1}, {files: E, marker: here}, {files: F, all: true}]}
  - {when: src, files: [G], marker: here, bump: 2, per: save}
  - {when: src, files: H, all: true}
  - {when: src, files: I, rulesFile: rules.txt}
`,
  });
  box.env.SOURCE_DATE_EPOCH = String(Date.UTC(2025, 2, 10) / 1000);
  const { changes } = json(box.repo().edit(), 'run');
  expect(Object.fromEntries(changes.map(({ file, to }) => [file, to]))).toEqual({
    'p/a/v.json': '1.2.4-rc.0',
    'copy.json': '1.2.4-rc.0',
    ...{ A: '25.3.0', B: '25.3.0', C: '7', D: '8', E: '7', F: '7', G: '3', H: '2', I: '5' },
  });
  expect(box.git('diff', '--cached')).toBe('');
});

test('the names of the presets', () => {
  const { properties } = JSON.parse(readFileSync(join(PROJECT, 'config/schema.json'), 'utf8'));
  expect(properties.rules.items.properties.preset.enum).toEqual(
    expect.arrayContaining(
      'npm cargo python maven helm flutter android xcode dotnet windows-rc webextension zone'.split(' '),
    ),
  );
});

test("the library's exports and types", () => {
  expect(Object.keys(library)).toEqual(expect.arrayContaining(['NumbumpError', 'apply', 'bump', 'loadConfig', 'plan']));
  const box = sandbox({ 'consumer.mts': readFileSync(join(PROJECT, 'test/fixtures/release-0.1/consumer.ts')) });
  mkdirSync(box.path('node_modules'));
  symlinkSync(PROJECT, box.path('node_modules/numbump'), 'junction');
  const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2023', 'consumer.mts'];
  const tsc = join(PROJECT, 'node_modules/typescript/bin/tsc');
  expect(box.try(process.execPath, [tsc, ...flags])).toMatchObject({ status: 0, output: '' });
});
