// Imports point one way. docs/architecture.md says why.
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT } from './support/index.ts';

/** A folder may import from those before it. */
const CORE_LAYERS = `basics text paths formats schemes expression locators dependents ecosystems
  search bump bulk rules copies plan`.split(/\s+/);
const OUTER_LAYERS = `system git state config snapshots apply
  workflows one-off merge history release watch install init cli`.split(/\s+/);
const LAYERS = [...CORE_LAYERS.map((name) => `core/${name}/`), ...OUTER_LAYERS.map((name) => `${name}/`), 'index.ts'];
const PURE_MODULES = ['node:buffer', 'node:crypto', 'node:path', 'node:v8', 'node:vm'];

const sources = readdirSync(join(PROJECT, 'src'), { recursive: true })
  .map((path) => path.replaceAll('\\', '/'))
  .filter((path) => path.endsWith('.ts'));
const namesIn = (path) =>
  [
    ...readFileSync(join(PROJECT, 'src', path), 'utf8').matchAll(
      /(?:from |import\(|getBuiltinModule\()'([\w.:/@-]+)'/g,
    ),
  ].map(([, name]) => (name.startsWith('.') ? posix.join(posix.dirname(path), name) : name));
const imports = new Map(sources.map((path) => [path, namesIn(path)]));
const edges = [...imports].flatMap(([from, names]) => names.map((to) => [from, to]));
const layerOf = (path) => LAYERS.findIndex((layer) => path.startsWith(layer));

test('every folder has its layer, and imports from none above it', () => {
  expect(sources.filter((path) => layerOf(path) < 0)).toEqual([]);
  expect(edges.filter(([from, to]) => imports.has(to) && layerOf(to) > layerOf(from))).toEqual([]);
});

test('the core touches neither the disk nor git', () => {
  const isImpure = (name) => /^(node:|simple-git|chokidar)/.test(name) && !PURE_MODULES.includes(name);
  expect(edges.filter(([from, to]) => from.startsWith('core/') && isImpure(to))).toEqual([]);
});

test('no import leads round in a circle, not even of types', () => {
  const [done, circles] = [new Set(), []];
  const visit = (path, trail) => {
    if (trail.includes(path)) return circles.push([...trail.slice(trail.indexOf(path)), path].join(' → '));
    if (!done.has(path)) for (const next of imports.get(path) ?? []) visit(next, [...trail, path]);
    done.add(path);
  };
  for (const path of sources) visit(path, []);
  expect(circles).toEqual([]);
});
