// The types that an ecosystem's module fills in: where its numbers are, and which rules they follow.

import type { NamedText } from '../basics/position.ts';
import type { Lock } from '../dependents/lock-files.ts';
import type { Dependents } from '../dependents/workspace.ts';
import type { Node } from '../formats/tree.ts';
import type { Syntax } from '../locators/code.ts';
import type { Hit, Restart } from '../locators/types.ts';
import type { NumberRules } from '../schemes/number-rules.ts';

/** Where a value is in a file, and the rules that it follows there. */
export interface Lookup {
  rules?: NumberRules;
  /** Rules that replace `rules` for some files, such as a private package. A file that gets neither is skipped. */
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
  /** Patterns for repeats of the value. A repeat changes with the value if the two were equal. */
  echoes?: string[];
  /** Finds the value where neither keys nor patterns can. */
  find?(text: string): Hit[];
  /** What `code` or `find` looks for, as an error message names it. */
  setting?: string;
}

/** One kind of file, and where the version lives in it. */
export interface Preset extends Lookup {
  name: string;
  /** File names, each with at most one `*`. */
  files: string[];
  /** Set for names such as `*.py`, where most files hold no version. Such a file counts as having no preset. */
  isBroad?: boolean;
  /** Recognises a file of this kind by its content, if its name is unknown or is used by other kinds too. */
  claims?(file: NamedText): boolean;
  restart?: Restart;
  /** The version of the software that a distribution packages. No bump moves it, but a copy of a version goes there. */
  upstream?: Lookup;
  /** An app's version, which only bumps such as `minor` move. The preset's own lookup then finds the app's counter. */
  version?: Lookup;
  /** The counters that go with that version, if the file may hold others too. */
  counter?: Lookup;
  /** The value of a file that has neither an app's version nor its counter. */
  otherwise?: Lookup;
  /** Set by `presetUnder` when the bump is a level, so that the version and the counter both move. */
  isUnderLevel?: boolean;
  /** For a preset that takes one of an app's two numbers alone. */
  half?: 'version' | 'counter';
  /** Where the number probably is when it is not here. */
  hint?: string;
  lock?: Lock;
  dependents?: Dependents;
  bump?: string;
  /** For `init`, like the fields below: the paths among a broad preset's files that are likely to hold a version. */
  likely?: RegExp;
  /** For a file that reads its version from another: that file's possible paths, relative to this one's folder. */
  leadsTo?(file: NamedText): Promise<string[]> | string[];
  /** Matches the name of a tool that takes the version from git's tags. */
  tagTools?: RegExp;
}

export interface Ecosystem {
  /** The name that a rule's `preset` field uses. */
  name: string;
  presets: Omit<Preset, 'name'>[];
  /**
   * Other places where such a number is kept. No preset finds them, but their rules hold when a user's locator does.
   */
  alsoKeptIn?: (Lookup & Pick<Preset, 'files'>)[];
  /**
   * For `init`, like the fields below: the files that list a workspace's folders. Each folder has the first preset's
   * file.
   */
  workspaces?: { file: string; keys: string[] }[];
  /** The ecosystems whose numbers this one's build writes. */
  generates?: string[];
  /** Confirms by its content that a file belongs to this ecosystem, where other files have the same name. */
  recognises?(text: string): boolean;
  /** The folder to watch for a version in this folder, by default the same. If undefined, the file triggers itself. */
  watches?(folder: string): string | undefined;
}
