// The real hook managers.
import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { sandbox } from '../support/index.ts';
import { isOnPath, withTool } from '../support/tools.ts';

const MINE = 'echo x >>../ran';
const LEFTHOOK = `# top\npre-commit:\n    commands:\n        mine: # why\n            run: |\n                ${MINE}\n                # end\n\n# tail\n`;
const TOOL = `repos:\n-   repo: local # why\n    hooks:\n    -   {id: a, name: a, language: system, entry: sh -c "${MINE}"}\nfail_fast: true\n`;
const SIMPLE = `{\n\t"simple-git-hooks": {\n\t\t"pre-commit": "${MINE}",\n\t\t"post-merge": "cd ..; exit"\n\t}\n}\n`;
const ACTIVATE = {
  lefthook: 'lefthook install',
  'pre-commit': 'pre-commit install',
  'simple-git-hooks': 'simple-git-hooks',
};

function liveHooks(box) {
  const { hook, afterHooks } = JSON.parse(box.numbump('status', '--json'));
  return [hook, ...Object.values(afterHooks)].filter(({ live }) => live).length;
}
const save = 'git add -A; git commit -qm save';

describe.each([
  ['lefthook', { 'lefthook.yml': LEFTHOOK }],
  ['pre-commit', { '.pre-commit-config.yaml': TOOL }],
  ['simple-git-hooks', { 'package.json': SIMPLE }],
])('under %s', (tool, files) => {
  const run = test.skipIf(tool === 'pre-commit' && !isOnPath(tool));
  const project = () => withTool(sandbox(files), tool).repo();

  run('commits bump before and after it rewrites its hooks, and in a clone', () => {
    const box = project();
    box.sh(`${ACTIVATE[tool]}; numbump install; ${save}; rm -f ../ran`);
    expect([liveHooks(box), box.work('b').head('BUILD'), box.read('../ran')]).toEqual([5, '6\n', 'x\n']);
    box.sh(ACTIVATE[tool]);
    expect([liveHooks(box), box.work('c').head('BUILD')]).toEqual([5, '7\n']);
    expect(box.numbump('install')).not.toMatch(/create|update|set /);

    box.git('clone', '-qc', 'core.autocrlf=true', '.', '../clone');
    expect(JSON.parse(box.cd('../clone').numbump('status', '--json')).hook).toMatchObject({
      live: false,
      detail: expect.stringContaining(ACTIVATE[tool]),
    });
    box.sh(ACTIVATE[tool]);
    expect([liveHooks(box), box.work('d').head('BUILD')]).toEqual([tool === 'pre-commit' ? 1 : 5, '8\n']);
  });

  run('numbump runs once for a commit and once for a merge or rebase, though it was installed first', () => {
    const box = project();
    box.sh(`numbump install; ${save}; git branch topic`);
    expect(box.work('b').head('BUILD')).toBe('6\n');
    box.sh(ACTIVATE[tool]);
    rmSync(`${box.bin}/numbump`);
    box.write(`${box.bin}/numbump`, '#!/bin/sh\necho "$*" >>../calls\n', 0o755).git('checkout', '-q', 'topic');
    box.work('c').sh('git commit -q --amend -m again --no-verify; git merge --no-edit main; git rebase main');
    expect(box.read('../calls')).toBe('hook\nrenumber --after post-merge\nrenumber --after post-rewrite\n');
  });
});

test.each([
  ['lefthook.yml', LEFTHOOK],
  ['lefthook.yml', `\ufeff${LEFTHOOK.replaceAll('\n', '\r\n')}`],
  ['.config/lefthook.yaml', '---\npre-commit:\n  jobs:\n  - run: "true"\ncolors: false\n'],
  ['lefthook.yml', '# nothing yet\n'],
  ['lefthook.jsonc', '{\n  // why\n  "pre-commit": { "parallel": true }\n}\n'],
  ['.lefthook.toml', '# why\n[pre-commit.commands.a]\nrun = "true"\n'],
])('%s takes the entries, and is as it was after uninstall (%#)', (name, text) => {
  const box = withTool(sandbox({ [name]: text }), 'lefthook').repo();
  box.sh('numbump install; lefthook install');
  expect([liveHooks(box), box.work('b').head('BUILD')]).toEqual([5, '6\n']);
  box.numbump('uninstall');
  expect([box.read(name), box.has('.numbump'), box.work('c').head('BUILD')]).toEqual([text, false, '6\n']);
});

test.each([
  ['.pre-commit-config.yaml', TOOL],
  ['.pre-commit-config.yaml', 'repos: []\n'],
  ['package.json', SIMPLE],
  ['.simple-git-hooks.json', '{ "pre-commit": "a; b" }'],
])('install edits %s, and uninstall leaves no trace (%#)', (name, text) => {
  const box = sandbox({ [name]: text }).repo();
  box.numbump('install');
  expect(box.read(name)).toContain('sh .numbump/pre-commit');
  box.numbump('uninstall');
  expect([box.status(), box.has('.git/hooks/pre-commit')]).toEqual(['', false]);
});

test.each([
  ['lefthook', 'lefthook.yml', '{pre-commit: {commands: {a: {run: "true"}}}}\n'],
  ['simple-git-hooks', '.simple-git-hooks.cjs', 'module.exports = { "pre-commit": "true" };\n'],
])(
  'where the config of %s cannot be edited, the entries are printed and status follows the facts',
  (tool, name, text) => {
    const box = withTool(sandbox({ [name]: text }), tool).repo();
    expect(box.numbump('install')).toContain('sh .numbump/pre-commit');
    expect([box.read(name), box.work('b').head('BUILD')]).toEqual([text, '6\n']);
    box.sh(ACTIVATE[tool]);
    expect([JSON.parse(box.numbump('status', '--json')).hook.live, box.work('c').head('BUILD')]).toEqual([
      false,
      '6\n',
    ]);
  },
);

test('a hook of the user that lefthook does not know keeps running', () => {
  const box = withTool(sandbox({ 'lefthook.yml': '' }), 'lefthook').repo();
  box.write('.git/hooks/post-commit', `#!/bin/sh\n${MINE}\n`, 0o755).sh('numbump install; lefthook install');
  expect([box.work('b').read('../ran'), liveHooks(box)]).toEqual(['x\n', 5]);
});

test('status sees an entry that is switched off', () => {
  const box = withTool(sandbox({ 'lefthook.yml': '' }), 'lefthook').repo();
  box.sh('numbump install; lefthook install');
  box.write('lefthook-local.yml', 'pre-commit: {skip: true}');
  expect([liveHooks(box), box.work('b').head('BUILD')]).toEqual([4, '5\n']);
});

test('status sees that simple-git-hooks has written over husky, and install fixes it', () => {
  const box = withTool(sandbox({ 'package.json': '{}' }), 'simple-git-hooks').repo();
  box.numbump('install');
  box.write('.simple-git-hooks.json', '{"pre-commit": "true"}').sh('simple-git-hooks');
  expect(liveHooks(box)).toBe(0);
  box.sh('numbump install; simple-git-hooks');
  expect([liveHooks(box), box.work('b').head('BUILD')]).toEqual([5, '6\n']);
});

test("a hook in git's config is live only if this git runs it", () => {
  const box = sandbox().repo();
  box.sh('git config hook.bump.event pre-commit; git config hook.bump.command "numbump hook"');
  const runsThem = box.try('git', ['hook', 'list', 'pre-commit']).status === 0;
  expect([liveHooks(box), box.work('b').head('BUILD')]).toEqual(runsThem ? [1, '6\n'] : [0, '5\n']);
  box.numbump('install');
  expect([liveHooks(box), box.has('.git/hooks/pre-commit')]).toEqual([5, !runsThem]);
});
