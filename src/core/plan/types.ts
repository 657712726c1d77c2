// What the planner is given, and what it returns.

import type { NumbumpError } from '../basics/errors.ts';
import type { Bumper } from '../bump/bumper.ts';
import type { Checksum } from '../dependents/workspace.ts';
import type { Hit } from '../locators/types.ts';
import type { FileChange, Snapshot, Tree } from '../paths/snapshot.ts';
import type { Owners } from '../rules/owners.ts';
import type { Rule, RuleInFolder } from '../rules/rule.ts';
import type { Search } from '../search/index.ts';
import type { TextFile } from '../text/encoding.ts';
import type { EditList, Located } from './edit-list.ts';

/** The files that are to get their numbers. */
export interface Subject extends Snapshot, Tree {
  /** A later state of the same files, in which a value may be higher already. For the index, this is the work tree. */
  later?: Snapshot;
  /** Whether a file that is missing or empty here is in the work tree, but has not been added yet. */
  isUntracked?(path: string): Promise<boolean>;
  /** Whether git ignores a file and does not track it. */
  isIgnored?(path: string): Promise<boolean>;
  restated?: Restatement;
}

/**
 * Overrides for values, such as "this bump counts as not made". The plan writes them, unless a rule then bumps them.
 */
export interface Restatement {
  /** The files that may hold such values. By default, all the files of every rule. */
  paths?: string[];
  /** The commit that a rebase or a cherry-pick made the subject from. What it adds was written for the values there. */
  original?: Snapshot;
  /** The override for each of a file's values. Undefined leaves one as it is. */
  valuesOf(values: Value[], plan: Plan): Promise<Restated[]>;
}

/** An override. No rule bumps a `final` one. */
export type Restated = string | { final: string } | undefined;

/** A snapshot to count from, such as the last commit. A value in it is the base of that value in the subject. */
export interface Parent {
  /** The rules that count from this parent. A rule without a parent bumps nothing, but still owns its values. */
  rules: Rule[];
  /** The files that hold the bases. */
  snapshot: Snapshot;
  /** The files that differ in the subject. */
  changes: FileChange[];
  /** All the changes, if `changes` lists only those of a few paths. */
  allChanges?(): Promise<FileChange[]>;
  /** A snapshot whose values each triggered value must pass, even one that was set by hand. */
  floor?: Snapshot;
  /** The versions that a file has had up to here, latest first. Without this, no value counts as stale. */
  earlier?(path: string): AsyncIterable<TextFile>;
  /** The versions that a file has had in the commits between here and the subject. */
  since?(path: string): AsyncIterable<TextFile>;
}

export interface Question {
  rules: Rule[];
  parents: Parent[];
  subject: Subject;
  now: Date;
}

/** A rule's number in the subject, with the same number in the other snapshots. */
export interface Value extends Located {
  search: Search;
  rule: Rule;
  bumper: Bumper;
  /** Whether a path that it watches has changed, or it restarts. */
  isDue: boolean;
  /** For a reference such as `app.js?v=7`, the file that it names. */
  target?: string;
  /** Whether its upstream version differs from the base's. */
  restarts?: boolean;
  /** Whether another rule of this plan has changed its upstream version, so that `file` still shows the old one. */
  isUpstreamEdited?: boolean;
  baseFile?: TextFile;
  base?: Hit;
  /** The numbers that it must exceed, even if it was set by hand. */
  floors: Hit[];
  later?: Hit;
  /** The same value on each side of a merge, or in a pick's parent and original. A side that lacks it has no hit. */
  sides?: { snapshot: Snapshot; hit?: Hit }[];
  /** The number that it counts as, if that is not the written one. */
  restated?: string;
}

/** The places in one file that follow a value, or another copy. */
export interface Copy {
  rule: string;
  source: Located;
  path: string;
  search: Search;
  /** The places in the subject. Another snapshot may have some even if this list is empty. */
  found: Located[];
  spell(value: string, hit: Hit): string;
  /** A search that finds the copy in other versions of its file, in which the value was one of these. */
  searchAmong?(values: string[]): Promise<Search>;
  /** Whether the copy holds a date or a time. */
  usesClock?: boolean;
  /** A hash in the same file, which must be computed again when the copy changes. */
  checksum?: Checksum;
}

/** What the planner found for a rule in one of its folders. */
export interface Outcome extends RuleInFolder {
  /** The parents that it counts from, each with the triggers against that parent. A merge has several. */
  parents: (Parent & { triggers: Set<string> })[];
  /** The changed paths that trigger it. Under `when`, the list may stop at the first. */
  triggers: string[];
  /** Those of the triggers in which only other rules' numbers changed. */
  cascades: Set<string>;
  /** The files in which another rule's edit has changed the upstream version. */
  restarts: Set<string>;
  values: Value[];
  /** Messages about bumps that may have been missed. They do not stop the run. */
  warnings: Set<string>;
  /** The error that kept its numbers from being planned. */
  fault?: NumbumpError;
  /** The error of a file that could not be read, but in which no bump is due. */
  readError?: NumbumpError;
  /** The error that says why it has no value at all. It becomes a fault once the rule is triggered. */
  noValueError?: NumbumpError;
}

export interface Plan extends Question {
  owners: Owners;
  outcomes: Outcome[];
  /** The copies, each after the copy that it follows. */
  copies: Copy[];
  edits: EditList;
}
