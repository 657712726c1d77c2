// Reads manifests, and makes the parts of a workspace from them. Every ecosystem's module is built on this.
import { posix } from 'node:path';
import { unlessFault } from '../basics/errors.ts';
import type { NamedText } from '../basics/position.ts';
import type { Node } from '../formats/tree.ts';
import { loadReader, selectKey } from '../locators/key.ts';
import { scalarOf } from '../locators/key-path.ts';
import type { Hit } from '../locators/types.ts';
import { parentOf } from '../paths/glob.ts';
import { tryReadText } from '../paths/snapshot.ts';
import {
  type Files,
  type Home,
  hasName,
  type Raise,
  type Requirement,
  type RequiringFile,
  type Scope,
} from './workspace.ts';

export interface Manifest {
  path: string;
  folder: string;
  file: NamedText;
  roots: Node[];
  /** Parses another revision of the file. */
  read(file: NamedText): Node[];
}

/** Reads manifests, and skips the missing and the invalid, such as templates. Without a format, none is parsed. */
export async function readManifests(paths: string[], format: string | undefined, files: Files): Promise<Manifest[]> {
  const reader = format ? loadReader(format) : () => [];
  const [read, ...texts] = await Promise.all([reader, ...paths.map((path) => tryReadText(files, path))]);
  return paths.flatMap((path, at) => {
    const file = texts[at];
    const roots = file && unlessFault(() => read(file));
    return file && roots ? { path, folder: parentOf(path), file, roots, read } : [];
  });
}

export const isInstalled = (path: string): boolean => /(^|\/)(node_modules|site-packages|vendor\/bundle)\//.test(path);

/** The paths that have one of these names, except in installed packages. */
export const pathsNamed = (names: string[], paths: string[]): string[] =>
  paths.filter((path) => names.some((name) => hasName(path, name)) && !isInstalled(path));

/** Reads all the files in the workspace that have one of these names. */
export const findManifests = async ({ root, files }: Scope, names: string[], format?: string): Promise<Manifest[]> =>
  readManifests(pathsNamed(names, await files.list(root)), format, files);

/** The path from the repository's root to which a relative path leads. */
export const pathFrom = (folder: string, relative: string): string =>
  posix.join(folder, relative.replaceAll('\\', '/'), '.').replace(/\/$/, '').replace(/^\.$/, '');

/** The place of a scalar. For a YAML alias, it is the place of its anchor. */
export function hitOf(node: Node | undefined): Hit | undefined {
  const scalar = scalarOf(node?.kind === 'alias' ? node.target : node);
  return scalar && { start: scalar.start, value: scalar.raw };
}

export const hitAt = (roots: Node[], key: string): Hit | undefined => hitOf(selectKey(roots, key)[0]);

export const textsAt = (roots: Node[], key: string): string[] =>
  selectKey(roots, key).flatMap((node) => scalarOf(node)?.raw ?? []);

export const entriesOf = (node: Node): [string, Node][] =>
  node.kind === 'map' ? node.entries.map((entry) => [entry.name, entry.node]) : [];

/** The values of the tables at a key. */
export const valuesIn = (roots: Node[], key: string): Node[] =>
  selectKey(roots, key)
    .flatMap(entriesOf)
    .map(([, value]) => value);

/** The home of a package whose version is at a key, as a list for `flatMap`. */
export function homeAt(id: string, manifest: Manifest | undefined, key: string): [string, Home][] {
  const hit = manifest && hitAt(manifest.roots, key);
  return hit ? [[id, { path: manifest.path, hit }]] : [];
}

/** The possible homes of a package whose version is kept in code. */
export async function homesInCode(id: string, { file, folder }: Manifest, scope: Scope): Promise<[string, Home][]> {
  const paths = (await scope.versionFiles?.(file)) ?? [];
  return [...new Set(paths)].map((path) => [id, { path: pathFrom(folder, path) }]);
}

/** A requirement, as a list for `flatMap`. There is none without a place and a package. */
export const requirement = (hit: Hit | undefined, id: string | undefined, raise: Raise): Requirement[] =>
  hit?.value && id !== undefined ? [{ start: hit.start, value: hit.value, id, raise }] : [];

/** An entry of a workspace's `holders`. */
export const holder = (
  { path, read }: Manifest,
  find: (roots: Node[], text: string) => Requirement[],
  checksum?: RequiringFile['checksum'],
): [string, RequiringFile] => [path, { requirements: (file) => find(read(file), file.text), checksum }];

/** The items that can be reached from some first ones, these included. */
export function reachableFrom<Item>(first: Item[], next: (item: Item) => Item[]): Set<Item> {
  const found = new Set(first);
  for (const item of found) for (const other of next(item)) found.add(other);
  return found;
}
