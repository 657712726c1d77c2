// The packages of one repository that may require one another, as each ecosystem describes them.
import { posix } from 'node:path';
import { ignoreFault, unlessFault } from '../errors.ts';
import type { Node } from '../formats/tree.ts';
import { nameOf, parentOf } from '../glob.ts';
import { loadReader, selectKey } from '../locators/key.ts';
import { scalarOf } from '../locators/key-path.ts';
import type { Hit } from '../locators/types.ts';
import { remembering } from '../remember.ts';
import { readText, type Snapshot, type Tree } from '../snapshot.ts';
import type { NamedText } from '../text/position.ts';

export type Files = Snapshot & Tree;

/** A place that says which versions of a package will do. */
export interface Requirement extends Hit {
  id: string;
}

export interface Move {
  version: string;
  /** The version before, if it has moved. */
  former?: string;
  /** Also where a requirement admits the version already. */
  all: boolean;
}

/** Returns the new text of a requirement. Throws if no text would keep the workspace valid. */
export type Raise = (text: string, move: Move) => string;

/** A manifest or a lock file that may hold requirements. */
export interface RequiringFile {
  /** Those in one state of the file. */
  requirements(file: NamedText): Requirement[];
  /** What the text of one becomes. */
  raise(text: string, move: Move): string;
  checksum?: Checksum;
}

/** A lock file's hash over its requirements and its manifest's. */
export interface Checksum {
  /** Its path. */
  manifest: string;
  find(lock: NamedText): Hit[];
  /** `files` are the manifest and the lock file. `textAt` gives what a place in them will hold. */
  compute<File extends NamedText>(files: File[], textAt: (file: File, hit: Hit) => string): string;
}

/** Where a package's version stands. For one that inherits it, that is another manifest. */
export interface Home {
  path: string;
  start: number;
}

export interface Workspace {
  /** By the package's id, whose form is the ecosystem's own. */
  homes: Map<string, Home>;
  /** By path. */
  holders: Map<string, RequiringFile>;
}

export interface Dependents {
  manifest: string;
  /** The lock files that repeat requirements. */
  locks: string[];
  /** The folder that holds a manifest's workspace. Undefined, after a cheap look, for a package that is alone. */
  rootOf(manifest: string, files: Files): Promise<string | undefined>;
  /** `open` may leave out what does not concern `movers`, the manifests whose dependents are wanted. */
  load(): Promise<{ open(root: string, files: Files, movers?: string[]): Promise<Workspace> }>;
}

export interface Manifest {
  path: string;
  folder: string;
  file: NamedText;
  roots: Node[];
}

export const textOf = (files: Files, path: string): Promise<NamedText | undefined> =>
  readText(files, path).catch(ignoreFault);

/** A template or a test's fixture need not be valid, and is then no package. */
export async function readManifests(paths: string[], format: string, files: Files): Promise<Manifest[]> {
  const [read, ...texts] = await Promise.all([loadReader(format), ...paths.map((path) => textOf(files, path))]);
  return paths.flatMap((path, at) => {
    const file = texts[at];
    const roots = file && unlessFault(() => read(file));
    return file && roots ? { path, folder: parentOf(path), file, roots } : [];
  });
}

export const pathsNamed = (name: string, paths: string[]): string[] =>
  paths.filter((path) => nameOf(path) === name && !/(^|\/)node_modules\//.test(path));

/** The folder that a relative path leads to. */
export const folderAt = (folder: string, relative: string): string =>
  posix.join(folder, relative.replaceAll('\\', '/'), '.').replace(/\/$/, '').replace(/^\.$/, '');

export function hitAt(roots: Node[], key: string): Hit | undefined {
  const scalar = scalarOf(selectKey(roots, key)[0]);
  return scalar && { start: scalar.start, value: scalar.raw };
}

export const entriesOf = (node: Node): [string, Node][] =>
  node.kind === 'map' ? node.entries.map((entry) => [entry.name, entry.node]) : [];

/** Any folder may hold a dependent, unless the manifest is the repository's own and names no other. */
export const wholeRepositoryIf =
  (namesOthers: RegExp): Dependents['rootOf'] =>
  async (manifest, files) =>
    manifest.includes('/') || namesOthers.test((await textOf(files, manifest))?.text ?? '') ? '' : undefined;

const opened = remembering((_: Files) => remembering((_: object) => new Map<string, Promise<Workspace>>()));

/** It is read once, however many of its packages ask with the same `movers`. */
export async function workspaceOf(
  dependents: Dependents,
  manifest: string,
  files: Files,
  movers?: string[],
): Promise<Workspace | undefined> {
  const root = await dependents.rootOf(manifest, files);
  if (root === undefined) return undefined;
  const [known, key] = [opened(files)(movers ?? dependents), `${dependents.manifest} ${root}`];
  if (!known.has(key))
    known.set(
      key,
      dependents.load().then(({ open }) => open(root, files, movers)),
    );
  return known.get(key);
}
