// What an ecosystem's module may say.
import type { Hit } from '../locators/types.ts';
import type { Dialect, VersionOptions } from '../schemes/semver.ts';
import type { Lock } from './lock-files.ts';

/** One kind of file, and where the version lives in it. */
export interface Preset extends Pick<VersionOptions, 'dialect'> {
  name: string;
  /** File names, each with at most one `*`. */
  files: string[];
  /** In a structured file: the first of `keys` that holds a number. Keys joined by a space are taken together. */
  format?: string;
  keys?: string[];
  /** In a C-like file: a pattern whose group `n` is the value, outside comments and strings. */
  code?: string;
  lineCommentsOnly?: boolean;
  /** More patterns, whose values follow where they were equal. */
  echoes?: string[];
  /** For any other kind of file. */
  find?(text: string): Hit[];
  /** What `code` or `find` looks for, in the words of a message. */
  setting?: string;
  /** Where the number probably is when it is not here. */
  hint?: string;
  /** The dialects of other keys, for a rule or a copy that names them. */
  keyDialects?: Record<string, Dialect>;
  lock?: Lock;
  bump?: string;
  max?: string;
  maxPart?: number;
}

export interface Ecosystem {
  /** As `preset` names it. */
  name: string;
  presets: Omit<Preset, 'name'>[];
  /** The rest is for `init`. The files that list a workspace's folders, each of which has the first preset's file. */
  workspaces?: { file: string; keys: string[] }[];
  /** Manifests that repeat their parent's version at `key`. They are known by the keys that are `alike` in the two. */
  modules?: { key: string; alike: Record<string, string> };
  /** The ecosystems whose numbers this one's build writes. */
  generates?: string[];
  recognises?(text: string): boolean;
  /** The folder whose changes move a version in this folder, by default the same. With none, the file triggers itself. */
  watches?(folder: string): string | undefined;
}
