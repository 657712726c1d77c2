// numbump beside the real git-lfs. Pushes go to a bare repository on disk.
import { existsSync, readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BINARY, PROJECT, sandbox } from '../support/index.ts';
import { isOnPath } from '../support/tools.ts';

const POINTER = `version https://git-lfs.github.com/spec/v1\noid sha256:${'5e'.repeat(32)}\nsize 4\n`;
const NODE = { 'package.json': '{}\n' };
const SAVE = 'git add -A; git commit -qm save';

test.each([POINTER, POINTER.replaceAll('\n', '\r\n')])('a pointer is refused by every way of bumping (%#)', (data) => {
  const box = sandbox({ data }).repo('{when: src, files: data, all: true}').hook().edit();
  expect(box.refusal('run')).toMatch(/data: .*git lfs pull/);
  expect(box.refusal('run', 'data')).toMatch(/pointer/);
  expect(box.try('git', ['commit', '-am', 'x'])).toMatchObject({ status: 1, stderr: expect.stringMatching(/pointer/) });
  box.numbump('run', '*');
  expect([box.read('data'), box.staged('data'), box.read('BUILD')]).toEqual([data, data, '6\n']);
});

describe('a file that is not text', () => {
  const JSON_BUILD = '{"build": 1}\n';
  const IMAGES = { 'data/logo.png': POINTER, 'data/model.blend': POINTER, 'data/tool': '\x7fELF\0\0\x01' };

  /** The exit code and the warnings of `check`, `run` and the hook, after a change to these files. */
  function results(files, rule, changes = { 'src/new': 'x\n' }) {
    const box = sandbox(files).repo(rule).hook();
    for (const [path, text] of Object.entries(changes)) box.write(path, text);
    box.git('add', '-A');
    const runs = [box.try(BINARY, ['check']), box.try(BINARY, ['run', '-n']), box.try('git', ['commit', '-m', 'x'])];
    return runs.map(({ status, stderr }) => [status, stderr.split('\n').filter((line) => line.includes('warning'))]);
  }
  const warnedOnce = (pattern, checkStatus = 1) =>
    [checkStatus, 0, 0].map((status) => [status, [expect.stringMatching(pattern)]]);

  test.each([
    [
      'a glob for all files',
      { ...IMAGES, 'data/a.json': JSON_BUILD, 'data/b.json': POINTER, 'data/c.json': POINTER },
      '{when: src, files: "data/**", key: build}',
      /skipped data\/b.json and 1 more.*git lfs pull/,
    ],
    [
      'a glob for its kind',
      { 'a.dat': '1\n', 'b.dat': POINTER },
      '{when: src, files: "*.dat"}',
      /skipped b.dat, which is a git-lfs pointer/,
    ],
    [
      'a glob of copies',
      { ...IMAGES, V: '1.2.3\n', 'data/a.md': 'Get 1.2.3\n', 'data/b.md': POINTER },
      '{when: src, files: V, sync: ["data/*"]}',
      /skipped data\/b.md, which/,
    ],
    [
      'its manifest',
      { 'package.json': '{"version": "1.0.0"}\n', 'package-lock.json': POINTER },
      '{when: src, files: package.json}',
      /lock file was not updated. package-lock.json: /,
    ],
  ])('is warned of in one line, if %s brings it', (_, files, rule, warning) => {
    expect(results(files, rule)).toEqual(warnedOnce(warning));
  });

  test.each([
    [
      'the file of a package',
      { 'p/a/N': POINTER, 'p/b/N': '1\n' },
      '{each: "p/*", when: src, files: N}',
      { 'p/a/src/x': 'x\n' },
      /skipped p\/a\/N,/,
    ],
    [
      'its own trigger',
      { 'data/a.txt': POINTER },
      '{files: "data/*", marker: bump}',
      { 'data/a.txt': POINTER.replace('size 4', 'size 5') },
      /skipped data\/a.txt,/,
    ],
    [
      'a page that may have cache-busters',
      { 'a.html': POINTER, 'app.js': 'a\n' },
      '{files: "*.html", preset: cache-buster}',
      { 'app.js': 'b\n' },
      /skipped a.html,/,
    ],
    [
      'a file that had a number',
      { 'a.json': JSON_BUILD },
      '{files: "*.json", key: build}',
      { 'a.json': POINTER },
      /a.json had a number/,
    ],
    [
      'the base',
      { 'a.json': POINTER },
      '{when: src, files: a.json, key: build}',
      { 'a.json': JSON_BUILD, 'src/new': 'x\n' },
      /a.json was not bumped.*pointer/,
    ],
  ])('is warned of in one line, if it is %s', (_, files, rule, changes, warning) => {
    expect(results(files, rule, changes)).toEqual(warnedOnce(warning, 0));
  });

  test('is warned of like a base that cannot be parsed', () => {
    const changes = { 'a.json': JSON_BUILD, 'src/new': 'x\n' };
    expect(results({ 'a.json': '{"build": 1' }, '{when: src, files: a.json, key: build}', changes)).toEqual(
      warnedOnce(/a.json was not bumped.*cannot be parsed/, 0),
    );
  });

  test.each([
    ['no bump is due', '{when: src, files: "data/*", key: build}', { other: 'x\n' }],
    [
      'only an image has changed',
      '{files: "data/*", marker: bump}',
      { 'data/logo.png': POINTER.replace('e 4', 'e 5') },
    ],
  ])('is not warned of if %s', (_, rule, changes) => {
    const files = { ...IMAGES, 'data/a.json': JSON_BUILD, 'data/b.json': POINTER };
    expect(results(files, rule, changes)).toEqual(Array(3).fill([0, []]));
  });
});

describe.skipIf(!isOnPath('git-lfs'))('with git-lfs', () => {
  function project(files = {}) {
    const box = sandbox(files).repo();
    box.sh('git lfs install --skip-repo; git init -q --bare ../remote; git remote add origin "file://$PWD/../remote"');
    return box;
  }
  const addLargeFile = (box) => box.sh(`git lfs track '*.bin'; echo content >src/a.bin; ${SAVE}`);
  const isUploaded = (box) => {
    box.git('push', '-q', 'origin', 'main');
    const objects = box.path('../remote/lfs/objects');
    return existsSync(objects) && readdirSync(objects).length > 0;
  };
  const status = (box) => JSON.parse(box.numbump('status', '--json'));

  test.each([
    ['before, with no package.json', {}, 'git lfs install; numbump install'],
    ['before, in a Node project', NODE, 'git lfs install; numbump install'],
    ['after, with no package.json', {}, 'numbump install'],
    ['after, under husky', NODE, 'numbump install'],
    ["by force, over husky's hooks", NODE, 'numbump install; git lfs update --force; numbump install'],
  ])('all four of its hooks run, and numbers go up, when it came %s', (_, files, setUp) => {
    const box = project(files);
    box.sh(setUp);
    addLargeFile(box);
    const { stderr } = box.try(
      'sh',
      ['-ec', 'git switch -c topic; git commit --allow-empty -m x; git switch main; git merge topic'],
      {
        env: { GIT_TRACE: '1' },
      },
    );
    for (const hook of ['post-checkout', 'post-commit', 'post-merge']) expect(stderr).toContain(`git-lfs ${hook}`);
    const { afterHooks, warnings } = status(box);
    expect([isUploaded(box), box.head('BUILD'), afterHooks['post-commit'].live, warnings]).toEqual([
      true,
      '6\n',
      true,
      [],
    ]);
  });

  test("the team's pre-push still reads the refs, and can stop the push", () => {
    const box = project({ ...NODE, '.husky/pre-push': 'cut -d" " -f1 >../refs\n[ ! -e ../stop ]\n' });
    box.numbump('install');
    addLargeFile(box);
    expect([isUploaded(box), box.read('../refs')]).toEqual([true, 'refs/heads/main\n']);
    expect(box.work('b').write('../stop', '').try('git', ['push', 'origin', 'main']).status).toBe(1);
  });

  test("install keeps its pre-push byte for byte, and says that the team's does not run", () => {
    const box = project({ ...NODE, '.husky/pre-push': 'npm test\n' });
    box.sh('numbump install; git lfs update --force; rm .husky/_/h');
    const before = box.read('.husky/_/pre-push');
    expect(box.numbump('install')).toContain('.husky/pre-push does not run');
    expect([box.read('.husky/_/pre-push'), box.work('b').head('BUILD')]).toEqual([before, '6\n']);
  });

  test('status tells that husky has written over its hooks, and install fixes that', () => {
    const box = project(NODE);
    box.numbump('install');
    addLargeFile(box);
    box.must('node', [`${PROJECT}/node_modules/husky/bin.js`]);
    expect(status(box).warnings).toEqual([expect.stringMatching(/no LFS content.*numbump install/)]);
    box.numbump('install');
    expect([status(box).warnings, isUploaded(box)]).toEqual([[], true]);
  });

  test.each([
    ['husky goes', NODE, ':'],
    ['husky goes, and held its hooks', NODE, 'git lfs update --force'],
    ['husky stays', { 'package.json': '{"devDependencies": {"husky": "9"}}' }, ':'],
  ])('a push right after uninstall uploads the content, where %s', (_, files, step) => {
    const box = project(files);
    box.sh(`numbump install; ${step}`);
    addLargeFile(box);
    box.numbump('uninstall');
    expect(isUploaded(box)).toBe(true);
  });

  test('a number in a file that it stores goes up, unless the clone holds only the pointer', () => {
    const box = project().write('.gitattributes', 'BUILD filter=lfs -text\n');
    box.sh(`git lfs install; git add --renormalize .; numbump install; ${SAVE}`);
    expect([box.work('b').read('BUILD'), box.git('cat-file', '--filters', 'HEAD:BUILD')]).toEqual(['6\n', '6\n']);
    const pointer = box.head('BUILD');
    box.write('BUILD', pointer).edit();
    expect([box.try('git', ['commit', '-am', 'x']).stderr, box.read('BUILD')]).toEqual([
      expect.stringMatching(/pointer/),
      pointer,
    ]);
  });
});
