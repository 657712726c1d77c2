// A config's rule, ready to run. Every path is from the repository's root, with `/`.
import type { Recipe } from '../bump/bumper.ts';
import type { Expression } from '../expression/index.ts';
import type { PathSet } from '../paths/path-set.ts';
import type { Finder } from '../search/index.ts';

export type Mode = 'hook' | 'watch' | 'run';

/** Files, and how to find the number in them. */
export interface Place {
  files: PathSet;
  finder: Finder;
}

export interface SyncPlace extends Place {
  to?: Expression;
}

/** Where to look for the files that a rule's values name, as `app.js?v=7` names app.js. */
export interface References {
  /** The paths of `when`, each with `{file}` in it. With none, a file is looked for from the referring file upwards. */
  templates: string[];
  /** The files that those paths can match. */
  within?: PathSet;
}

export interface Rule extends Place {
  /** Its position in the config, which a rule keeps when a flag changes it. */
  index: number;
  /** Its name, or `rule N`. */
  label: string;
  /** Its `file:line` in the config. */
  source: string;
  /** The config's folder. */
  folder: string;
  each?: PathSet;
  /** The paths that all its values watch. Without these or `references`, each file triggers itself. */
  when?: PathSet;
  references?: References;
  /** Whether its values may watch files that their text names. If so, a change anywhere may trigger it. */
  namesFiles?: boolean;
  /** Whether other rules' numbers count as changes. */
  cascade?: boolean;
  /** Whether its level comes from the package's own unreleased commits. If so, a cascade takes that level too. */
  hasOwnLevel?: boolean;
  restart?: { at: string; finder: Finder };
  recipe: Recipe;
  sync: SyncPlace[];
  dependents: 'needed' | 'all' | 'none';
  /** For `--tag`: the pattern for the tag's name, and the changelog, relative to the rule's folder. */
  tag?: string;
  changelog?: PathSet;
  per: 'commit' | 'branch' | 'save';
  modes: Mode[];
  branches?: PathSet;
}

/** A rule in one of its folders. */
export interface RuleInFolder {
  rule: Rule;
  folder: string;
}
