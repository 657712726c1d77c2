// Charts that require one another from a `file://` repository, or from their own charts/ folder. A chart's id is its folder.
import { createHash } from 'node:crypto';
import type { Node } from '../formats/tree.ts';
import { childOf } from '../glob.ts';
import { loadReader, selectKey } from '../locators/key.ts';
import { childrenNamed, fieldOf } from '../locators/key-path.ts';
import { entriesOf, hitAt, type Manifest, pathFrom, pathsNamed, readManifests } from './manifests.ts';
import { helmAdmits } from './range-rules.ts';
import { raiseRange } from './ranges.ts';
import type { Checksum, Home, Move, Requirement, RequiringFile, Scope, Workspace } from './workspace.ts';

/** Helm hashes these fields of each dependency, in this order. */
const HASHED = ['name', 'version', 'repository', 'condition', 'tags', 'enabled', 'import-values', 'alias'];

const dependenciesOf = (roots: Node[]): Node[] => selectKey(roots, 'dependencies[*]');
const raise = (range: string, move: Move): string => raiseRange(range, move, helmAdmits);

/** The lock file names the version itself, but repeats the range of a chart that has no repository. */
const raiseLocked = (text: string, move: Move): string =>
  /^v?\d+\.\d+\.\d\S*$/.test(text) ? move.version : raise(text, move);

function requirementsOf(roots: Node[], folder: string): Omit<Requirement, 'raise'>[] {
  return dependenciesOf(roots).flatMap((node) => {
    const repository = fieldOf(node, 'repository') || `file://charts/${fieldOf(node, 'name')}`;
    const version = repository.startsWith('file://') && hitAt([node], 'version');
    return version ? { ...version, id: pathFrom(folder, repository.slice('file://'.length)) } : [];
  });
}

/** Go writes a map's keys in order. */
function plainValue(node: Node | undefined): unknown {
  if (node?.kind === 'list') return node.items.map(plainValue);
  if (node?.kind !== 'map') return node?.kind === 'scalar' ? node.value : undefined;
  const entries = entriesOf(node).sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(entries.map(([name, value]) => [name, plainValue(value)]));
}

/** `version` is the text that it is about to have. */
interface Dependency {
  node: Node;
  version?: string;
}

function digestOf([required, locked]: Dependency[][]): string {
  const lists = [required, locked].map((list) =>
    list.map(({ node, version }, at) => {
      const fields = HASHED.map((name) => [name, plainValue(childrenNamed(node, name)[0]) || undefined]);
      const filled = fields.map(([name, value]) => [name, Array.isArray(value) && !value.length ? undefined : value]);
      // A repository's alias is hashed as its address, which the lock file has.
      const repository = fieldOf(locked[at]?.node ?? node, 'repository') ?? '';
      return { ...Object.fromEntries(filled), version, repository };
    }),
  );
  const json = JSON.stringify(lists).replace(/[<>&]/g, (char) => `\\u00${char.charCodeAt(0).toString(16)}`);
  return `sha256:${createHash('sha256').update(json).digest('hex')}`;
}

export async function open({ root: top, files }: Scope): Promise<Workspace> {
  const [paths, read] = await Promise.all([files.list(top), loadReader('yaml')]);
  const charts = await readManifests(pathsNamed(['Chart.yaml'], paths), 'yaml', files);
  const locks = new Set(pathsNamed(['Chart.lock'], paths));
  const compute: Checksum['compute'] = (both, textAt) =>
    digestOf(
      both.map((file) =>
        dependenciesOf(read(file)).map((node) => {
          const hit = hitAt([node], 'version');
          return { node, version: hit && textAt(file, hit) };
        }),
      ),
    );
  const find: Checksum['find'] = (lock) => [hitAt(read(lock), 'digest') ?? []].flat();
  const workspace = { homes: new Map<string, Home>(), holders: new Map<string, RequiringFile>() };
  for (const chart of charts) {
    const { path, folder } = chart;
    const [version, lock] = [hitAt(chart.roots, 'version'), childOf(folder, 'Chart.lock')];
    const requirements = (file: Manifest['file']): Omit<Requirement, 'raise'>[] => requirementsOf(read(file), folder);
    if (version) workspace.homes.set(folder, { path, hit: version });
    workspace.holders.set(path, { requirements: (file) => requirements(file).map((found) => ({ ...found, raise })) });
    if (locks.has(lock))
      workspace.holders.set(lock, {
        requirements: (file) => requirements(file).map((found) => ({ ...found, raise: raiseLocked })),
        checksum: { manifest: path, find, compute },
      });
  }
  return { ...workspace, homes: [...workspace.homes] };
}
