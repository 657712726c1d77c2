// numbump beside the real git-lfs. Pushes go to a bare repository on disk.
import { existsSync, readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { PROJECT, sandbox } from '../support/index.ts';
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
