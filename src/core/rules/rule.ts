// What the planner is given. Every path is from the repository's root, with `/`.
import type { Recipe } from '../bumper.ts';
import type { Expression } from '../expression/index.ts';
import type { Finder } from '../locators/index.ts';
import type { TextFile } from '../text/encoding.ts';
import type { PathSet } from './path-set.ts';

export type Mode = 'hook' | 'watch' | 'run';

/** Files, and how to find the number in them. */
export interface Place {
  files: PathSet;
  finder: Finder;
}

export interface SyncPlace extends Place {
  to?: Expression;
}

export interface Rule extends Place {
  /** Its name, or `rule N`. */
  label: string;
  /** Its `file:line` in the config. */
  source: string;
  /** The config's folder. */
  folder: string;
  each?: PathSet;
  when?: PathSet;
  recipe: Recipe;
  sync: SyncPlace[];
  per: 'commit' | 'branch' | 'save';
  modes: Mode[];
  branches?: PathSet;
}

/** A rule in one of its folders. */
export interface RuleInFolder {
  rule: Rule;
  folder: string;
}

export interface FileChange {
  path: string;
  /** `mode` is a change of permissions or type, whatever became of the content. */
  kind: 'added' | 'deleted' | 'modified' | 'mode';
}

/** One state of all files: a commit, an index or the work tree. */
export interface Snapshot {
  kind: 'commit' | 'index' | 'work tree';
  /** The same object for the same path. `'binary'` if the file is there but is no text. */
  read(path: string): Promise<TextFile | 'binary' | undefined>;
}

/** A commit to count from, and what differs in the subject. */
export interface Baseline {
  snapshot: Snapshot;
  changes: FileChange[];
  /** Where `changes` are those of a few paths only. */
  allChanges?(): Promise<FileChange[]>;
}

export interface Tree {
  /** The files in and below a folder. */
  list(folder: string): Promise<string[]>;
  /** The path that a link leads to. Throws if that is outside the work tree. */
  resolve(path: string): string;
}

export interface Workspace extends Tree {
  /** The state that is judged: the index for the hook, else the work tree. */
  subject: Snapshot;
  /** The other states, which receive the subject's numbers and nothing else. */
  mirrors: Snapshot[];
  workTree: Snapshot;
  /** Undefined before the first commit. */
  baseline(rule: Rule): Baseline | undefined;
  /** With `--base`: the commit that values must be ahead of. */
  tip?: Snapshot;
  /** A cheap look, which spares asking git for lock files that are not there. */
  exists(path: string): boolean;
}

export interface Request {
  /** The rules to apply. The others still own their values. */
  active: Rule[];
  /** Those among them whose values are only to be read. */
  idle?: Set<Rule>;
  now: Date;
  /** Replaces each rule's own bump. */
  bump?: string;
  /** Bump from the current value, changed or not. */
  force?: boolean;
  /** From the watcher: the files whose content a save has just changed. No other change triggers. */
  saves?: Set<string>;
  /**
   * How far to look beyond what changed. `mend` also sets `sync` copies that have drifted. `audit` does so and lets no
   * fault pass. `survey` reads every value and reports faults in the findings.
   */
  depth?: 'mend' | 'audit' | 'survey';
}

export async function readText(snapshot: Snapshot | undefined, path: string): Promise<TextFile | undefined> {
  const file = await snapshot?.read(path);
  return file === 'binary' ? undefined : file;
}
