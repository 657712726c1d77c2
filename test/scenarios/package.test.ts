// The package as users get it, installed outside the checkout. npm takes what it needs from its cache or registry.
import { cpSync, existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { PROJECT, sandbox } from '../support/index.ts';

const SLOW = { timeout: 600_000 };
const tool = (name) => join(PROJECT, 'node_modules', '.bin', name);

/** A git repository of the project's files as they are now, and an npm that has the user's own settings. */
function checkout() {
  const box = sandbox({
    'package.json': '{\n  "name": "app",\n  "version": "1.0.0"\n}\n',
    '.gitignore': 'node_modules\n',
  });
  const source = join(box.base, 'source');
  const listed = box.must(
    'git',
    ['-c', 'safe.directory=*', 'ls-files', '-z', '--cached', '--others', '--exclude-standard'],
    { cwd: PROJECT },
  );
  for (const path of listed.split('\0').filter((name) => name && existsSync(join(PROJECT, name))))
    cpSync(join(PROJECT, path), join(source, path));
  box.sh('git init -q; git add -A; git commit -qm source', { cwd: source });
  box.sh('git init -q; git add -A; git commit -qm base');
  box.env.PATH = box.systemPath.join(':');
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_(registry|cache|userconfig))|GIT_|NODE_ENV|PATH$)/i.test(name),
  );
  const npm = (args, cwd = box.cwd) =>
    box.must('npm', [...args, '--prefer-offline', '--no-audit', '--no-fund'], {
      cwd,
      env: Object.fromEntries(inherited),
    });
  return { box, source, npm };
}

function expectBumpedCommit(box) {
  box.sh('node_modules/.bin/numbump init --yes; git add -A; git commit -qm adopt');
  expect([
    JSON.parse(box.head('package.json')).version,
    JSON.parse(box.head('package-lock.json')).version,
    box.status(),
  ]).toEqual(['1.0.1', '1.0.1', '']);
}

test('from a tarball, with its types', SLOW, () => {
  const { box, source, npm } = checkout();
  npm(['ci'], source);
  box.must(tool('publint'), ['--strict', '--pack', 'false', source]);
  const tarball = npm(['pack', '--silent', '--pack-destination', dirname(source)], source)
    .trim()
    .split('\n')
    .at(-1);
  npm(['install', '--save-dev', join(dirname(source), tarball)]);
  expectBumpedCommit(box);

  box.write(
    'use.mts',
    "import { bump, type Plan } from 'numbump';\nconst plan: Plan = { changes: [] };\n// @ts-expect-error\nbump(plan);\n",
  );
  box.must(tool('tsc'), ['--noEmit', '--strict', '--module', 'nodenext', 'use.mts']);
  expect(box.must('node', ['--input-type=module', '-e', "console.log((await import('numbump')).bump('1.9'))"])).toBe(
    '1.10\n',
  );

  box.git('clone', '-q', '.', '../clone');
  npm(['ci'], box.cd('../clone').cwd);
  expect(JSON.parse(box.work('a').head('package.json')).version).toBe('1.0.2');
});

test('from a git URL', SLOW, () => {
  const { box, source, npm } = checkout();
  npm(['install', '--save-dev', `git+${pathToFileURL(source)}`]);
  expectBumpedCommit(box);
});
