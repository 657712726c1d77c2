// Makes a clone ready for the demo, the tests and the benchmarks: installs the dependencies if needed, and builds dist/.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
const locked = readJson('package-lock.json').packages;

function hasLockedVersion(name) {
  const folder = `node_modules/${name}`;
  return existsSync(`${folder}/package.json`) && readJson(`${folder}/package.json`).version === locked[folder].version;
}

const { dependencies, devDependencies } = locked[''];
if (!Object.keys({ ...dependencies, ...devDependencies }).every(hasLockedVersion)) {
  // Without --ignore-scripts, `prepare` would build a second time.
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', { stdio: 'inherit' });
}
await import('./build.js');
