// The `prepare` script. bun runs it for a git URL without installing the development dependencies, so there they are
// borrowed for the build.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const run = (command) => execSync(command, { stdio: ['ignore', process.stderr, 'inherit'] });
const npm = (command) => run(`npm ${command} --prefix . --global=false --ignore-scripts --no-audit --no-fund`);

const lacksTools = !existsSync('node_modules/esbuild');
if (lacksTools) npm('install --include=dev --no-save');
await import('./build.js');
if (lacksTools) npm('prune --omit=dev --no-save');
