// What the planner is given, and what it returns.
import type { Bumper } from '../bumper.ts';
import type { Checksum } from '../dependents/workspace.ts';
import type { NumbumpError } from '../errors.ts';
import type { Search } from '../locators/index.ts';
import type { Hit } from '../locators/types.ts';
import type { Owners } from '../rules/owners.ts';
import type { Rule, RuleInFolder } from '../rules/rule.ts';
import type { FileChange, Snapshot, Tree } from '../snapshot.ts';
import type { TextFile } from '../text/encoding.ts';
import type { EditList, Located } from './edit-list.ts';

/** The files that are to get their numbers. */
export interface Subject extends Snapshot, Tree {
  /** A later state of the same files, in which a value may have been counted further already. */
  later?: Snapshot;
  /** Whether a file that is missing or empty here only waits to be added. */
  isUntracked?(path: string): Promise<boolean>;
  restated?: Restatement;
}

/** Values that are to count as other than they are written. They are set so, unless a rule then takes them further. */
export interface Restatement {
  /** The files that may hold such values. By default, all of every rule. */
  paths?: string[];
  /** For each of a file's values, what it counts as. Undefined leaves one as it is. */
  valuesOf(values: Value[], plan: Plan): Promise<Restated[]>;
}

/** No rule takes a `final` value further. */
export type Restated = string | { final: string } | undefined;

export interface Parent {
  /** The rules that count from here. One that has no parent bumps nothing, but still owns its values. */
  rules: Rule[];
  /** It holds the bases. */
  snapshot: Snapshot;
  /** What differs in the subject. */
  changes: FileChange[];
  /** Where `changes` are those of a few paths only. */
  allChanges?(): Promise<FileChange[]>;
  /** A triggered value has to end above its partner here, whoever set it. */
  floor?: Snapshot;
  /** The versions that a file has had up to here, latest first. With none, no value counts as stale. */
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

export interface Value extends Located {
  search: Search;
  rule: Rule;
  bumper: Bumper;
  /** A path that it watches has changed, or it restarts. */
  isDue: boolean;
  /** Of a reference: the file that it names. */
  target?: string;
  /** Its upstream version differs from the base's. */
  restarts?: boolean;
  baseFile?: TextFile;
  base?: Hit;
  floors: Hit[];
  later?: Hit;
  restated?: string;
}

/** The places in one file that follow a value, or another copy. */
export interface Copy {
  rule: string;
  source: Located;
  path: string;
  search: Search;
  /** Those of the subject. Another snapshot may have some where it has none. */
  found: Located[];
  spell(value: string, hit: Hit): string;
  /** Its search in versions of the file in which the value was one of these. */
  searchAmong?(values: string[]): Promise<Search>;
  usesClock?: boolean;
  /** The hash in its file that covers it. */
  checksum?: Checksum;
}

/** What became of a rule in one of its folders. */
export interface Outcome extends RuleInFolder {
  /** A merge has several, and each has its own `triggers`. */
  parents: (Parent & { triggers: Set<string> })[];
  /** The changed paths that set it off. Where one is enough, the list may stop there. */
  triggers: string[];
  /** Those of the triggers in which only other rules' numbers changed. */
  cascades: Set<string>;
  /** The files in which another rule's edit has changed the upstream version. */
  restarts: Set<string>;
  values: Value[];
  /** Where a bump may have been missed, although nothing is wrong enough to stop for. */
  warnings: Set<string>;
  /** What keeps its numbers from being right. */
  fault?: NumbumpError;
  /** A file that could not be read, but is owed nothing. */
  doubt?: NumbumpError;
  /** Why it has no value at all, which is a fault only once it is triggered. */
  absence?: NumbumpError;
}

export interface Plan extends Question {
  owners: Owners;
  outcomes: Outcome[];
  /** Each comes after its source. */
  copies: Copy[];
  edits: EditList;
}
