// The interfaces through which the core reads files. Every path is from the repository's root, with `/`.
import { ignoreFault } from '../basics/errors.ts';
import type { TextFile } from '../text/encoding.ts';

/** One state of all files. */
export interface Snapshot {
  kind: 'commit' | 'index' | 'work tree';
  /**
   * Reads a file, and returns the same object each time. The result is `'binary'` if the file exists but is not text.
   */
  read(path: string): Promise<TextFile | 'binary' | undefined>;
}

/** Lists files, and follows links. */
export interface Tree {
  /** The files in and below a folder. */
  list(folder: string): Promise<string[]>;
  /** The path that a link leads to. Throws if that is outside the work tree. */
  resolve(path: string): string;
  /** Whether a file exists. This quick check avoids asking git for lock files that are not there. */
  exists(path: string): boolean;
  /** The files of this name that contain one of the words. Set only where that is quicker than reading them. */
  grep?(words: string[], name: string): Promise<string[]>;
}

export interface FileChange {
  path: string;
  /**
   * `mode` is a change of permissions or type, with or without new content. A `modified` file has to be read, to
   * tell whether only its `values` changed or other `content` too.
   */
  kind: 'added' | 'deleted' | 'mode' | 'modified' | 'values' | 'content';
}

/** A change of the root, which triggers every rule. */
export const EVERYTHING: FileChange = { path: '', kind: 'content' };

export const NO_FILES: Snapshot = { kind: 'commit', read: async () => undefined };

export async function readText(snapshot: Snapshot | undefined, path: string): Promise<TextFile | undefined> {
  const file = await snapshot?.read(path);
  return file === 'binary' ? undefined : file;
}

/** Like `readText`, but also returns undefined for a file that cannot be read, such as one that is too large. */
export const tryReadText = (snapshot: Snapshot | undefined, path: string): Promise<TextFile | undefined> =>
  readText(snapshot, path).catch(ignoreFault);
