// The package as users get it, installed outside the checkout. npm takes what it needs from its cache or registry.
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { PROJECT, sandbox } from '../support/index.ts';

const SLOW = { timeout: 600_000 };
const VERSION = /\d+\.\d+\.\d+\n$/;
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
  /** Runs the shell block that follows a heading in docs/setup.md. Global packages go to the sandbox. */
  const paste = (heading) => {
    const page = readFileSync(join(PROJECT, 'docs/setup.md'), 'utf8');
    const [, commands] = /```sh\n(.*?)```/s.exec(page.split(heading)[1]);
    const global = join(box.base, 'global');
    const settings = { npm_config_prefix: global, npm_config_prefer_offline: 'true', npm_config_audit: 'false' };
    box.env.PATH = `${join(global, 'bin')}:${box.env.PATH}`;
    const env = { ...Object.fromEntries(inherited), ...settings, GIT_CONFIG_GLOBAL: join(box.home, '.gitconfig') };
    return box.sh(commands, { env: { ...env, TMPDIR: box.base, URL: pathToFileURL(source).href } });
  };
  return { box, source, npm, paste };
}

function expectBumpedCommit(box, numbump = 'numbump') {
  box.sh(`${numbump} init --yes; git add -A; git commit -qm adopt`);
  expect([JSON.parse(box.head('package.json')).version, box.status()]).toEqual(['1.0.1', '']);
}

test('globally from a tarball, which has its types', SLOW, () => {
  const { box, npm, paste } = checkout();
  const project = box.cwd;
  box.cd('..');
  expect(paste('**Globally, from a tarball')).toMatch(VERSION);
  box.must(tool('publint'), ['--strict', '--pack', 'false', 'numbump']);
  const tarball = box.sh('ls "$PWD"/numbump/numbump-*.tgz').trim();
  expectBumpedCommit(box.cd(project));

  npm(['install', '--save-dev', tarball]);
  box.write(
    'use.mts',
    "import { bump, type Plan } from 'numbump';\nconst plan: Plan = { changes: [] };\n// @ts-expect-error\nbump(plan);\n",
  );
  box.must(tool('tsc'), ['--noEmit', '--strict', '--module', 'nodenext', 'use.mts']);
  expect(box.must('node', ['--input-type=module', '-e', "console.log((await import('numbump')).bump('1.9'))"])).toBe(
    '1.10\n',
  );
});

test('globally from a git URL', SLOW, () => {
  const { box, paste } = checkout();
  expect(paste('**Globally, from git')).toMatch(VERSION);
  expectBumpedCommit(box);
});

test("in devDependencies, so that a teammate's `npm ci` installs the hooks", SLOW, () => {
  const { box, npm, paste } = checkout();
  paste("**In a project's `devDependencies`");
  const versions = ['package.json', 'package-lock.json'].map((name) => JSON.parse(box.head(name)).version);
  expect([...versions, box.status()]).toEqual(['1.0.1', '1.0.1', '']);

  box.sh('rm -rf ../source; git clone -q . ../elsewhere/clone');
  npm(['ci'], box.cd('../elsewhere/clone').cwd);
  expect(JSON.parse(box.work('a').head('package.json')).version).toBe('1.0.2');
});

test('in devDependencies, from a git URL', SLOW, () => {
  const { box, source, npm } = checkout();
  npm(['install', '--save-dev', `git+${pathToFileURL(source)}`]);
  expectBumpedCommit(box, 'npx numbump');
  expect(JSON.parse(box.head('package-lock.json')).version).toBe('1.0.1');
});
