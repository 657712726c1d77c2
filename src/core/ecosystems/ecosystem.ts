// The shape of an ecosystem's module: where its numbers stand, and which rules they follow.

import type { Dependents } from '../dependents/workspace.ts';
import type { Node } from '../formats/tree.ts';
import type { Syntax } from '../locators/code.ts';
import type { Hit, Restart } from '../locators/types.ts';
import type { NumberRules } from '../schemes/number-rules.ts';
import type { NamedText } from '../text/position.ts';
import type { Lock } from './lock-files.ts';

/** Where a value stands in a file, and the rules that it follows there. */
export interface Lookup {
  rules?: NumberRules;
  /** Other rules, where the rest of the file calls for them. */
  rulesIn?(text: string): NumberRules | undefined;
  /** In a structured file: the first of `keys` that holds a number. Keys joined by a space are taken together. */
  format?: string;
  keys?: string[];
  /** The rules of single keys, where they differ from `rules`. */
  keyRules?: Record<string, NumberRules>;
  /** Replaces `keys`, where those cannot express the choice. It returns groups of places, the preferred group first. */
  findIn?(roots: Node[], text: string): Hit[][];
  /** In any text: a pattern whose group `n` is the value. It ignores case. */
  pattern?: string;
  /** In code: a pattern whose group `n` is the value, outside comments and strings. */
  code?: string;
  syntax?: Syntax;
  /** More patterns, whose values follow where they were equal. */
  echoes?: string[];
  /** Finds the value where neither keys nor patterns can. */
  find?(text: string): Hit[];
  /** What `code` or `find` looks for, in the words of a message. */
  setting?: string;
}

/** One kind of file, and where the version lives in it. */
export interface Preset extends Lookup {
  name: string;
  /** File names, each with at most one `*`. */
  files: string[];
  /** Most files of these names hold no version. Those count as files that no preset knows. */
  isBroad?: boolean;
  /** Tells a file of this kind by its content, where the name is unknown or a broad one. */
  claims?(file: NamedText): boolean;
  restart?: Restart;
  /** For an app, whose own lookup is its counter: the version beside that, which only a level moves. */
  version?: Lookup;
  /** The counters that go with that version, if the file may hold others too. */
  counter?: Lookup;
  /** The value of a file that has neither. */
  otherwise?: Lookup;
  /** Set by `presetUnder`. */
  isUnderLevel?: boolean;
  /** For a preset that takes one of an app's two numbers alone. */
  half?: 'version' | 'counter';
  /** Where the number probably is when it is not here. */
  hint?: string;
  lock?: Lock;
  dependents?: Dependents;
  bump?: string;
  /** The rest is for `init`. Of a broad preset's files, the paths that are worth a look. */
  likely?: RegExp;
  /** Where a file with no version of its own says that it is: paths from its folder, to be tried in order. */
  leadsTo?(file: NamedText): Promise<string[]> | string[];
  /** Matches the name of a tool that takes the version from git's tags. */
  tagTools?: RegExp;
}

export interface Ecosystem {
  /** As `preset` names it. */
  name: string;
  presets: Omit<Preset, 'name'>[];
  /** Other places where such a number is kept. No preset finds them, but their rules hold when a user's locator does. */
  alsoKeptIn?: (Lookup & Pick<Preset, 'files'>)[];
  /** The rest is for `init`. The files that list a workspace's folders, each of which has the first preset's file. */
  workspaces?: { file: string; keys: string[] }[];
  /** The ecosystems whose numbers this one's build writes. */
  generates?: string[];
  recognises?(text: string): boolean;
  /** The folder whose changes move a version in this folder, by default the same. With none, the file triggers itself. */
  watches?(folder: string): string | undefined;
}
