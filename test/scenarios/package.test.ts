// The package as users get it, by the README's own commands. npm takes what it needs from its cache or registry.
import { cpSync, existsSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { PROJECT, sandbox } from '../support/index.ts';
import { blocks, page } from '../support/pages.ts';
import { Sandbox } from '../support/sandbox.js';

const SLOW = { timeout: 600_000 };
const VERSION = /\d+\.\d+\.\d+\n$/;
const tool = (name) => join(PROJECT, 'node_modules', '.bin', name);
const commandsAfter = (words) => blocks(page('README.md').split(words)[1], 'sh')[0];

/** Runs commands with the user's own npm settings and cache. Global packages go to the sandbox. */
function paste(box, commands, { cwd = box.cwd, env } = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_(registry|cache|userconfig))|GIT_|NODE_ENV|PATH$)/i.test(name),
  );
  const global = join(box.base, 'global');
  box.env.PATH = [join(global, 'bin'), ...box.systemPath].join(':');
  const settings = {
    npm_config_prefix: global,
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
    GIT_CONFIG_GLOBAL: join(box.home, '.gitconfig'),
  };
  return box.sh(commands, { cwd, env: { ...Object.fromEntries(inherited), ...settings, ...env } });
}

// A fresh clone of the project's files as they are now. It is packed once, for both routes that take a tarball.
let clone: Sandbox;
let tarball: string;

beforeAll(() => {
  clone = new Sandbox();
  const listing = ['-c', 'safe.directory=*', 'ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  const paths = clone.must('git', listing, { cwd: PROJECT }).split('\0');
  for (const path of paths.filter((name) => name && existsSync(join(PROJECT, name))))
    cpSync(join(PROJECT, path), clone.path(path));
  clone.sh('git init -q; git add -A; git commit -qm source');
  tarball = paste(clone, `${commandsAfter('## Install')}echo "$TARBALL"`)
    .trim()
    .split('\n')
    .at(-1);
}, SLOW.timeout);

afterAll(() => clone.remove());

function nodeProject() {
  const box = sandbox({
    'package.json': '{\n  "name": "app",\n  "version": "1.0.0"\n}\n',
    '.gitignore': 'node_modules\n',
  });
  box.sh('git init -q; git add -A; git commit -qm base');
  return box;
}

function expectBumpedCommit(box, numbump = 'numbump') {
  box.sh(`${numbump} init --yes; git add -A; git commit -qm adopt`);
  expect([JSON.parse(box.head('package.json')).version, box.status()]).toEqual(['1.0.1', '']);
}

test('globally from a tarball, which has its types', SLOW, () => {
  const box = nodeProject();
  const env = { TARBALL: tarball };
  expect(paste(box, commandsAfter('**Globally'), { env })).toMatch(VERSION);
  box.must(tool('publint'), ['--strict', '--pack', 'false', clone.cwd]);
  expectBumpedCommit(box);

  paste(box, 'npm install --save-dev "$TARBALL"', { env });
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
  const box = nodeProject();
  expect(paste(box, commandsAfter('**From git'), { cwd: clone.cwd })).toMatch(VERSION);
  expectBumpedCommit(box);
});

test("in devDependencies, so that a teammate's `npm ci` installs the hooks", SLOW, () => {
  const box = nodeProject();
  const onlyHere = join(box.base, basename(tarball));
  cpSync(tarball, onlyHere);
  paste(box, commandsAfter('**In a Node project'), { env: { TARBALL: onlyHere } });
  const versions = ['package.json', 'package-lock.json'].map((name) => JSON.parse(box.head(name)).version);
  expect([...versions, box.status()]).toEqual(['1.0.1', '1.0.1', '']);

  rmSync(onlyHere);
  box.git('clone', '-q', '.', '../elsewhere/clone');
  paste(box.cd('../elsewhere/clone'), 'npm ci');
  expect(JSON.parse(box.work('a').head('package.json')).version).toBe('1.0.2');
});

test('in devDependencies, from a git URL', SLOW, () => {
  const box = nodeProject();
  paste(box, `npm install --save-dev git+${pathToFileURL(clone.cwd)}`);
  expectBumpedCommit(box, 'npx numbump');
  expect(JSON.parse(box.head('package-lock.json')).version).toBe('1.0.1');
});
