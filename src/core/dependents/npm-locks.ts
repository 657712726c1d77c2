// Reads the requirements between a workspace's packages from the JSON lock files of npm and bun.

import type { NamedText } from '../basics/position.ts';
import type { Node } from '../formats/tree.ts';
import { selectKey } from '../locators/key.ts';
import { childrenNamed, entriesWhere, fieldOf, scalarOf } from '../locators/key-path.ts';
import { ancestorsOf, childOf } from '../paths/glob.ts';
import { entriesOf, hitOf, pathFrom, requirement } from './manifests.ts';
import { dependenciesOf, type Edge, keepInstalled, SECTIONS, settingsOf } from './npm-edges.ts';
import type { Requirement } from './workspace.ts';

/** Where a package manager takes a package from. A registry may have one with the name of a member. */
export type Source = 'workspace' | 'registry';

export interface LockView {
  /** The lock file's copies of the workspace's own requirements. */
  edges: Edge[];
  /** The other places that depend on a member's version. */
  others: Requirement[];
  /** Where a requested package is taken from. Undefined if the lock file does not say. */
  sourceOf(edge: Edge): Source | undefined;
}

export interface LockContext {
  /** The lock file's folder. */
  folder: string;
  json(file: NamedText): Node[];
  /** The names of the workspace's packages, by folder. */
  members: Map<string, string | undefined>;
  /** The names of those that have a version. */
  names: Set<string>;
  /** The workspace's catalogs and overrides. */
  settings: Edge[];
}

/** An installed package's requirements on the workspace's members. `isLinked` tells if it really uses the member. */
function installedRanges(
  owner: string,
  entry: Node,
  { names, settings }: LockContext,
  isLinked: (name: string) => boolean,
): Requirement[] {
  const isOverridden = (name: string): boolean => settings.some(({ id, isOverride }) => isOverride && id === name);
  return SECTIONS.filter((section) => section !== 'devDependencies')
    .flatMap((section) => childrenNamed(entry, section))
    .flatMap((table) => entriesWhere(table, (name) => names.has(name) && isLinked(name) && !isOverridden(name)))
    .filter(({ node }) => /\d/.test(scalarOf(node)?.raw ?? ''))
    .flatMap(({ name, node }) => requirement(hitOf(node), name, keepInstalled(owner)));
}

/**
 * The keys of the entries that have a range on a member. `landmark` is a text that is found only in or right after an
 * entry's key. A lock file has thousands of entries, and searching its text is much quicker than looking into each.
 */
function keysMentioning(text: string, names: Set<string>, landmark: string): Set<string> {
  const anyName = [...names].map((name) => name.replace(/\W/g, '\\$&')).join('|');
  const mentions = [...text.matchAll(new RegExp(`"(?:${anyName})": *"`, 'g'))];
  return new Set(
    mentions.map(({ index }) => {
      const start = text.lastIndexOf('"', text.lastIndexOf(landmark, index) - 1) + 1;
      return text.slice(start, text.indexOf('"', start));
    }),
  );
}

/** Whether a path of installed packages, such as `a/node_modules/@b/c`, ends in one of the names. */
const endsInName = (path: string, names: Set<string>): boolean => names.has(/(@[^/]+\/)?[^/]+$/.exec(path)?.[0] ?? '');

const entriesAt = (roots: Node[], key: string, wanted: (name: string) => boolean): [string, Node][] =>
  selectKey(roots, key)
    .flatMap((table) => entriesWhere(table, wanted))
    .map(({ name, node }) => [name, node]);

export function npmLock(file: NamedText, context: LockContext): LockView {
  const { folder, json, members, names } = context;
  const users = keysMentioning(file.text, names, 'node_modules/');
  const isWanted = (path: string): boolean =>
    !path.includes('node_modules/') || users.has(path) || endsInName(path, names);
  const packages = new Map(
    entriesAt(json(file), 'packages', isWanted).map(([path, entry]) => [pathFrom(folder, path), entry]),
  );
  // Node looks for a package in each node_modules folder on the way up.
  const sourceOf = ({ folder: from, name }: Pick<Edge, 'folder' | 'name'>): Source | undefined => {
    const entry = [from, ...ancestorsOf(from)]
      .map((above) => packages.get(childOf(above, `node_modules/${name}`)))
      .find(Boolean);
    return entry && (fieldOf(entry, 'link') === 'true' ? 'workspace' : 'registry');
  };
  // Lock file format 2 repeats everything in the layout of format 1.
  const memberNames = new Set(members.values());
  const legacy = entriesAt(json(file), 'dependencies', (name) => memberNames.has(name)).flatMap(([, entry]) => {
    const path = /^file:(.*)/.exec(fieldOf(entry, 'version') ?? '')?.[1];
    return path && members.has(pathFrom(folder, path))
      ? dependenciesOf(entry, pathFrom(folder, path), ['requires'])
      : [];
  });
  return {
    edges: [
      ...[...packages].flatMap(([path, entry]) => (members.has(path) ? dependenciesOf(entry, path) : [])),
      ...legacy,
    ],
    others: [...packages].flatMap(([path, entry]) =>
      path.includes('node_modules/')
        ? installedRanges(path, entry, context, (name) => sourceOf({ folder: path, name }) === 'workspace')
        : [],
    ),
    sourceOf,
  };
}

export function bunLock(file: NamedText, context: LockContext): LockView {
  const { folder, json, members, names } = context;
  const own = selectKey(json(file), 'workspaces')
    .flatMap(entriesOf)
    .flatMap(([path, entry]) => dependenciesOf(entry, pathFrom(folder, path)));
  const withAliases = new Set([...names, ...own.filter(({ id }) => names.has(id)).map(({ name }) => name)]);
  const users = keysMentioning(file.text, names, '": ["');
  const entries = entriesAt(json(file), 'packages', (key) => users.has(key) || endsInName(key, withAliases));
  const packages = new Map(entries.map(([key, entry]) => [key, entry.kind === 'list' ? entry.items : []]));
  const sourceFor = (owner: string | undefined, name: string): Source | undefined => {
    const resolution = scalarOf((packages.get(`${owner}/${name}`) ?? packages.get(name))?.[0])?.raw;
    return resolution === undefined ? undefined : /@(workspace|root):/.test(resolution) ? 'workspace' : 'registry';
  };
  return {
    edges: [...own, ...settingsOf(json(file), folder)],
    others: [...packages].flatMap(([key, items]) =>
      items.flatMap((item) => installedRanges(key, item, context, (name) => sourceFor(key, name) === 'workspace')),
    ),
    sourceOf: (edge) => sourceFor(members.get(edge.folder), edge.name),
  };
}
