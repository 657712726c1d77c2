// The real hook managers and package managers of test/tools. They are kept apart from the project's dependencies,
// because their install scripts would write hooks into this repository, and an install from a git URL would fetch them.
import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { PROJECT } from './sandbox.js';

const LIST = join(PROJECT, 'test/tools');

function installTools() {
  const stamp = createHash('sha256')
    .update(fs.readFileSync(join(LIST, 'package-lock.json')))
    .digest('hex');
  const folder = join(PROJECT, 'node_modules/.cache', `test-tools-${stamp.slice(0, 8)}`);
  if (!fs.existsSync(folder)) {
    const fresh = `${folder}-${process.pid}`;
    fs.cpSync(LIST, fresh, { recursive: true });
    execFileSync('npm', ['ci', '--prefix', fresh, '--ignore-scripts', '--no-bin-links', '--prefer-offline'], {
      cwd: fresh,
    });
    try {
      fs.renameSync(fresh, folder);
    } catch {
      // Another test file was quicker.
      fs.rmSync(fresh, { recursive: true });
    }
  }
  return join(folder, 'node_modules');
}

const COMMANDS = {
  lefthook: (modules) => ['lefthook', `"${modules}/lefthook-${process.platform}-${process.arch}/bin/lefthook"`],
  'simple-git-hooks': (modules) => ['simple-git-hooks', `node "${modules}/simple-git-hooks/cli.js"`],
  pnpm: (modules) => ['pnpm', `node "${modules}/pnpm/bin/pnpm.cjs"`],
  'yarn 1': (modules) => ['yarn', `node "${modules}/yarn/bin/yarn.js"`],
  'yarn 4': (modules) => ['yarn', `node "${modules}/@yarnpkg/cli-dist/bin/yarn.js"`],
  bun: (modules) => ['bun', `"${modules}/@oven/${fs.readdirSync(`${modules}/@oven`)[0]}/bin/bun"`],
};

/** Puts a tool on a sandbox's PATH. Any other name is taken for a command that is there already. */
export function withTool(box, tool) {
  if (!COMMANDS[tool]) return box;
  const [name, command] = COMMANDS[tool](installTools());
  return box.write(join(box.bin, name), `#!/bin/sh\nexec ${command} "$@"\n`, 0o755);
}

export const isOnPath = (command) => !spawnSync(command, ['--version']).error;
