// Commits in npm projects: one with a large lock file, and a workspace whose every package changes.
import { createHash } from 'node:crypto';
import { ROUNDS, repository, WARM_UPS } from './commit.js';
import { check, fill, race, row, timed } from './measure.js';

const BUMP_SCRIPT = `const fs = require('fs');
const [manifest, lock] = ['package.json', 'package-lock.json'].map((name) => JSON.parse(fs.readFileSync(name, 'utf8')));
manifest.version = lock.version = lock.packages[''].version = manifest.version.replace(/\\d+$/, (n) => Number(n) + 1);
fs.writeFileSync('package.json', JSON.stringify(manifest, null, 2) + '\\n');
fs.writeFileSync('package-lock.json', JSON.stringify(lock, null, 2) + '\\n');
`;

const json = (data) => `${JSON.stringify(data, null, 2)}\n`;
const lockOf = (root, packages) =>
  json({ name: root.name, version: root.version, lockfileVersion: 3, packages: { '': root, ...packages } });

/** About 450 bytes. */
const installed = (i) => ({
  version: `1.${i % 30}.0`,
  resolved: `https://example.invalid/p${i}/-/p${i}-1.${i % 30}.0.tgz`,
  integrity: `sha512-${createHash('sha512').update(String(i)).digest('base64')}`,
  dev: true,
  license: 'MIT',
  dependencies: { [`p${i + 1}`]: '^1.0.0', [`p${i + 2}`]: '^1.2.0', [`p${i + 3}`]: '^1.2.0' },
  engines: { node: '>=18' },
});

/** `isRight` gets the lock file's packages, and the version that is due. */
function committer(box, sources, isRight) {
  let commits = 0;
  return () => {
    for (const source of sources) box.edit(source);
    box.git('add', '-A');
    const elapsed = timed(box, 'git', ['commit', '-qm', 'change']);
    check(isRight(JSON.parse(box.head('package-lock.json')).packages, `1.0.${++commits}`), true, 'the lock file');
    return elapsed;
  };
}

export function lock(newBox) {
  const root = { name: 'bench', version: '1.0.0' };
  const packages = Object.fromEntries(Array.from({ length: 4400 }, (_, i) => [`node_modules/p${i}`, installed(i)]));
  const files = { 'package.json': json(root), 'package-lock.json': lockOf(root, packages), 'bump.cjs': BUMP_SCRIPT };
  const [ours, peer] = [undefined, 'node bump.cjs && git add package.json package-lock.json\n'].map((hook) => {
    const box = newBox();
    fill(box, 500);
    repository(box, hook, '  - when: "src/**"\n    files: package.json\n', files);
    return committer(box, ['src/d0/d0/f0.js'], (locked, due) => locked[''].version === due);
  });
  const times = race({ ours, peer }, ROUNDS, WARM_UPS);
  row('package.json and a 2 MB package-lock.json', times.ours, times.peer, { target: 1.1 });
}

/**
 * Each package pins the one before it, so every commit rewrites a requirement in each. A commit changes the sources of
 * the first `changed` packages. With `cascade`, the others are bumped in turn.
 */
function workspace(newBox, count, { cascade = false, changed = count } = {}) {
  const root = { name: 'bench', version: '1.0.0', workspaces: ['packages/*'] };
  const [box, packages, sources] = [newBox(), {}, []];
  for (let i = 0; i < count; i++) {
    const manifest = { name: `p${i}`, version: '1.0.0', ...(i && { dependencies: { [`p${i - 1}`]: '1.0.0' } }) };
    packages[`node_modules/p${i}`] = { resolved: `packages/p${i}`, link: true };
    packages[`packages/p${i}`] = manifest;
    sources.push(`packages/p${i}/src/index.js`);
    box.write(`packages/p${i}/package.json`, json(manifest)).write(sources[i], '');
  }
  const files = { 'package.json': json(root), 'package-lock.json': lockOf(root, packages) };
  const rule = `  - each: packages/*\n    when: "src/**"\n    files: package.json\n    cascade: ${cascade}\n`;
  repository(box, undefined, rule, files);
  return committer(box, sources.slice(0, changed), (locked, due) => {
    const { version, dependencies } = locked[`packages/p${count - 1}`];
    return version === due && dependencies[`p${count - 2}`] === due;
  });
}

export function packages(newBox) {
  const growth = (label, target, options) => {
    const contestants = { few: workspace(newBox, 50, options), many: workspace(newBox, 500, options) };
    const { few, many } = race(contestants, 7, WARM_UPS - 1);
    row(label, many, few, { target });
  };
  growth('all of 500 packages against 50, with dependents', 4.7);
  growth('all of 500 packages against 50, with cascade', 10, { cascade: true });
  growth('a cascade through 500 packages against 50', 10, { cascade: true, changed: 1 });
}
