// The packages of one repository, and the places where they require one another. Each ecosystem fills this in.

import type { NamedText } from '../basics/position.ts';
import { getOrAdd, remembering } from '../basics/remember.ts';
import type { Hit } from '../locators/types.ts';
import { nameOf } from '../paths/glob.ts';
import type { Snapshot, Tree } from '../paths/snapshot.ts';

export type Files = Snapshot & Tree;

/** What has happened to a package's version. */
export interface Move {
  version: string;
  /** The version before, if it has moved. */
  former?: string;
  /** Whether to rewrite even a requirement that still admits the version. */
  all: boolean;
}

/** Returns the new text of a requirement. Throws if no text would keep the workspace valid. */
export type Raise = (text: string, move: Move) => string;

/** A place that says which versions of a package are accepted. */
export interface Requirement extends Hit {
  /** The required package. Each ecosystem has its own form of id. */
  id: string;
  raise: Raise;
  /** Whether this place is the package's own version, as a Maven property may be. It then follows nothing. */
  isHome?: boolean;
}

/** A manifest or a lock file that may hold requirements. */
export interface RequiringFile {
  /** Finds the requirements in any revision of the file. */
  requirements(file: NamedText): Requirement[];
  checksum?: Checksum;
}

/** A lock file's hash over its requirements and those of its manifest. */
export interface Checksum {
  /** The manifest's path. */
  manifest: string;
  find(lock: NamedText): Hit[];
  /** `files` are the manifest and the lock file. `textAt` gives the text that a place in them will hold. */
  compute<File extends NamedText>(files: File[], textAt: (file: File, hit: Hit) => string): string;
}

/** The file that holds a package's version. For a package that inherits its version, this is another manifest. */
export interface Home {
  path: string;
  /** If this is not set, any version in the file is the package's. */
  hit?: Hit;
}

/** A requirement that has no number of its own, but takes another package's version, as `${project.version}` does. */
export interface Tie {
  /** The file that holds it. */
  path: string;
  /** The ids of the required package, and of the package whose version it takes. */
  id: string;
  follows: string;
}

export interface Workspace {
  /** Pairs of a package's id and its home. A package has several if it is not known which file holds its version. */
  homes: [string, Home][];
  /** The files that hold requirements, by path. */
  holders: Map<string, RequiringFile>;
  ties?: Tie[];
}

/** What an ecosystem's module is given to read a workspace. */
export interface Scope extends Pick<Dependents, 'versionFiles'> {
  root: string;
  files: Files;
  /** The manifests whose dependents are wanted. Packages that have nothing to do with them may be left out. */
  movers?: string[];
}

/** How to find the requirements on an ecosystem's packages. A file name may hold one `*`. */
export interface Dependents {
  manifest: string;
  /** The lock files that repeat requirements. */
  locks: string[];
  /** The start of the keys that may hold a package's version, besides the preset's own keys. */
  versionKeyPrefix?: string;
  /** The other files that may hold requirements. */
  otherFiles?: string[];
  /**
   * The folder of a manifest's workspace, or undefined if it has none. By default, the whole repository is searched.
   */
  rootOf?(manifest: string, files: Files): Promise<string | undefined>;
  /** The files that may hold a version which the manifest does not state, as paths from the manifest's folder. */
  versionFiles?(manifest: NamedText): Promise<string[]> | string[];
  load(): Promise<{ open(scope: Scope): Promise<Workspace> }>;
}

export const fileNamesOf = ({ manifest, locks, otherFiles = [] }: Dependents): string[] => [
  manifest,
  ...locks,
  ...otherFiles,
];

export function hasName(path: string, name: string): boolean {
  const star = name.indexOf('*');
  if (star < 0) return path === name || path.endsWith(`/${name}`);
  return path.endsWith(name.slice(star + 1)) && nameOf(path).startsWith(name.slice(0, star));
}

const opened = remembering((_: Files) => remembering((_: object) => new Map<string, Promise<Workspace>>()));

/** A workspace is read once, however many of its packages ask with the same `movers`. */
export async function workspaceOf(
  dependents: Dependents,
  manifest: string,
  files: Files,
  movers?: string[],
): Promise<Workspace | undefined> {
  const { rootOf, versionFiles, load } = dependents;
  const root = rootOf ? await rootOf(manifest, files) : '';
  if (root === undefined) return undefined;
  const [known, key] = [opened(files)(movers ?? dependents), `${dependents.manifest} ${root}`];
  return getOrAdd(known, key, async () => (await load()).open({ root, files, movers, versionFiles }));
}
