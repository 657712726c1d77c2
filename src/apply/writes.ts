import type { Rewrite } from '../core/bump/rewrite.ts';
import type { IndexRewrite } from '../snapshots/store.ts';
import type { State } from '../state/folder.ts';

export interface FileRewrite extends Rewrite {
  /** Where the file really is, past any link. */
  location: string;
}

/** What a report needs of a rewrite. */
export interface Listed extends Pick<Rewrite, 'path' | 'count' | 'edits'> {
  /** The file is a lock file, which only repeats another file's value. */
  isLock?: boolean;
}

/** A rewrite that is too large to hold. Its old and new contents are files in the state folder. */
export interface SpooledRewrite extends Listed {
  location: string;
  /** The file's signature when it was read. */
  signature: string;
  original: string;
  result: string;
  /** The SHA-256 of the result. */
  digest: string;
}

/** All that a run would write. It is either shown or applied. */
export interface Writes {
  state: State;
  files: FileRewrite[];
  spooled?: SpooledRewrite[];
  indexes: IndexRewrite[];
  /** One rewrite for each file, to report. */
  shown: Listed[];
  /** The rewrites that make up the diff, under the paths that `git apply` needs. */
  patch: Rewrite[];
  /** Messages about bumps that may have been missed. They do not change the exit code. */
  warnings?: string[];
  /** Whether git is waiting for this run, as for a hook. Then no other git command can come between its steps. */
  gitWaits?: boolean;
  /** A last step. If it fails or is never reached, the writes are taken back. */
  finish?(): Promise<void>;
  /** Called under the lock once the plan is written, also if it writes nothing. */
  onWritten?(): void;
  /** For an undo, the location of the journal that it takes back. */
  undoes?: string;
}

export interface Bump {
  rule: string;
  file: string;
  line: number;
  from: string;
  to: string;
}

export const noWrites = (state: State): Writes => ({ state, files: [], indexes: [], shown: [], patch: [] });

export const filesOf = ({ files, spooled = [] }: Writes): (FileRewrite | SpooledRewrite)[] => [...files, ...spooled];

export function* bumpsOf(rewrites: Listed[]): Generator<Bump> {
  for (const { path, edits } of rewrites) {
    for (const { rule, line, from, to } of edits()) yield { rule, file: path, line, from, to };
  }
}

/** The first rewrite of each path. */
export function onePerPath(rewrites: Rewrite[]): Rewrite[] {
  const seen = new Set<string>();
  return rewrites.filter(({ path }) => !seen.has(path) && seen.add(path));
}
