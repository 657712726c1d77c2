import { utimesSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { PROJECT, sandbox } from '../support/index.ts';
import { isOnPath, withTool } from '../support/tools.ts';

const FILE = 'é "a".ini';
const text = (n, remark = 'old', first = 'a', last = 'z') =>
  `${first}=\n\n\n\n\nn=${n} ; ${remark}\n\n\n\n\n${last}=\n`;
const MANAGERS = {
  lefthook: [{ 'lefthook.yml': 'pre-commit: {commands: {a: {run: numbump hook}}}' }, 'lefthook install'],
  'pre-commit': [
    {
      '.pre-commit-config.yaml':
        'repos: [{repo: local, hooks: [{id: a, name: a, language: system, entry: sh -c "numbump hook; exit $?"}]}]',
    },
    'pre-commit install',
  ],
  'lint-staged': [
    { '.lintstagedrc.mjs': 'export default () => "numbump hook"' },
    `echo 'node "${PROJECT}/node_modules/lint-staged/bin/lint-staged.js"' >.git/hooks/pre-commit; chmod +x .git/hooks/pre-commit`,
  ],
};

function under(manager) {
  const [files, install] = MANAGERS[manager];
  const box = withTool(sandbox({ ...files, [FILE]: text(5) }), manager).repo(`{when: src, files: '${FILE}', key: n}`);
  box.sh(install);
  return box;
}

describe.for(Object.keys(MANAGERS))('under %s', (manager) => {
  test.skipIf(manager === 'pre-commit' && !isOnPath(manager))('no unstaged work is lost', () => {
    const box = under(manager);
    box
      .edit()
      .write(FILE, text(5, 'old', 'b'))
      .git('add', '-A');
    box.write(FILE, text(5, 'old', 'b', 'y')).commit();
    expect([box.head(FILE), box.read(FILE)]).toEqual([text(6, 'old', 'b'), text(6, 'old', 'b', 'y')]);

    box.edit().git('add', '-A');
    const refused = box.write(FILE, text(6, 'mine', 'b', 'y')).try('git', ['commit', '-m', 'x']);
    expect([refused.status, box.read(FILE)]).toEqual([1, text(6, 'mine', 'b', 'y')]);
    expect(refused.output).toContain(`${manager} could not put your unstaged edits back`);

    box.numbump('run', '--stage');
    box.commit();
    expect([box.head(FILE), box.read(FILE), box.git('stash', 'list')]).toEqual([
      text(7, 'old', 'b', 'y'),
      text(7, 'mine', 'b', 'y'),
      '',
    ]);
  });
});

test('a patch that an earlier failure left behind stops no commit', () => {
  const box = sandbox().repo().hook();
  box.write('.git/info/lefthook-unstaged.patch', 'diff --git a/BUILD b/BUILD\n@@ -1 +1 @@\n-5\n+5 mine\n');
  utimesSync(box.path('.git/info/lefthook-unstaged.patch'), new Date(), new Date(Date.now() - 60_000));
  expect(box.work('b').head('BUILD')).toBe('6\n');
});
