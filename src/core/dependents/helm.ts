// Charts that require one another from a `file://` repository, or from their own charts/ folder. A chart's id is its folder.
import { createHash } from 'node:crypto';
import type { Node } from '../formats/tree.ts';
import { childOf } from '../glob.ts';
import { loadReader, selectKey } from '../locators/key.ts';
import { childrenNamed, fieldOf } from '../locators/key-path.ts';
import type { Hit } from '../locators/types.ts';
import { raiseRange } from './ranges.ts';
import {
  entriesOf,
  type Files,
  folderAt,
  hitAt,
  type Manifest,
  type Move,
  pathsNamed,
  type Requirement,
  readManifests,
  type Workspace,
} from './workspace.ts';

/** Helm hashes these fields of each dependency, in this order. */
const HASHED = ['name', 'version', 'repository', 'condition', 'tags', 'enabled', 'import-values', 'alias'];

const dependenciesOf = (roots: Node[]): Node[] => selectKey(roots, 'dependencies[*]');
const raise = (range: string, move: Move): string => raiseRange(range, move, (text) => text.replace(/\s*,\s*/g, ' '));

/** The lock file names the version itself, but repeats the range of a chart that has no repository. */
const raiseLocked = (text: string, move: Move): string =>
  /^v?\d+\.\d+\.\d\S*$/.test(text) ? move.version : raise(text, move);

function requirementsOf(roots: Node[], folder: string): Requirement[] {
  return dependenciesOf(roots).flatMap((node) => {
    const repository = fieldOf(node, 'repository') || `file://charts/${fieldOf(node, 'name')}`;
    const version = repository.startsWith('file://') && hitAt([node], 'version');
    return version ? { ...version, id: folderAt(folder, repository.slice('file://'.length)) } : [];
  });
}

/** Go writes a map's keys in order. */
function plainValue(node: Node | undefined): unknown {
  if (node?.kind === 'list') return node.items.map(plainValue);
  if (node?.kind !== 'map') return node?.kind === 'scalar' ? node.value : undefined;
  const entries = entriesOf(node).sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(entries.map(([name, value]) => [name, plainValue(value)]));
}

function digestOf(manifests: Manifest[], textAt: (path: string, hit: Hit) => string): string {
  const locked = dependenciesOf(manifests[1].roots);
  const lists = manifests.map(({ path, roots }) =>
    dependenciesOf(roots).map((node, at) => {
      const version = hitAt([node], 'version');
      const fields = HASHED.map((name) => [name, plainValue(childrenNamed(node, name)[0]) || undefined]);
      const filled = fields.map(([name, value]) => [name, Array.isArray(value) && !value.length ? undefined : value]);
      // A repository's alias is hashed as its address, which the lock file has.
      const repository = fieldOf(locked[at] ?? node, 'repository') ?? '';
      return { ...Object.fromEntries(filled), version: version && textAt(path, version), repository };
    }),
  );
  const json = JSON.stringify(lists).replace(/[<>&]/g, (char) => `\\u00${char.charCodeAt(0).toString(16)}`);
  return `sha256:${createHash('sha256').update(json).digest('hex')}`;
}

export async function open(top: string, files: Files): Promise<Workspace> {
  const [paths, read] = await Promise.all([files.list(top), loadReader('yaml')]);
  const [charts, locks] = await Promise.all(
    ['Chart.yaml', 'Chart.lock'].map((name) => readManifests(pathsNamed(name, paths), 'yaml', files)),
  );
  const lockAt = new Map(locks.map((lock) => [lock.path, lock]));
  const workspace: Workspace = { homes: new Map(), holders: new Map() };
  for (const chart of charts) {
    const { path, folder } = chart;
    const [version, lock] = [hitAt(chart.roots, 'version'), lockAt.get(childOf(folder, 'Chart.lock'))];
    const requirements = (file: Manifest['file']): Requirement[] => requirementsOf(read(file), folder);
    if (version) workspace.homes.set(folder, { path, start: version.start });
    workspace.holders.set(path, { requirements, raise });
    if (!lock) continue;
    const wasCurrent = (): boolean =>
      digestOf([chart, lock], (_, { value }) => value) === hitAt(lock.roots, 'digest')?.value;
    workspace.holders.set(lock.path, {
      requirements,
      raise: raiseLocked,
      checksum: {
        find: (file) => [hitAt(read(file), 'digest') ?? []].flat(),
        compute: (textAt) => (wasCurrent() ? digestOf([chart, lock], textAt) : undefined),
      },
    });
  }
  return workspace;
}
