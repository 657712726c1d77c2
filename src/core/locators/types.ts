import type { Expression } from '../expression/index.ts';
import type { Field } from '../schemes/number-rules.ts';
import type { Span } from '../text/align.ts';
import type { NamedText } from '../text/position.ts';

/** One value in a text. */
export interface Hit {
  start: number;
  value: string;
  /** For `$1` and the like. */
  match?: RegExpExecArray;
  /** The line of a rules file that rewrites this hit. */
  rewrite?: { expression: Expression; place: string };
  /** Other spellings of the value in the same file, which change with it. */
  echoes?: Echo[];
  /** For a version whose parts stand apart, as in three defines. `value` is then these joined, and is not in the text. */
  parts?: Span[];
  /** A counter beside a version. It takes its own step when the version takes a level. */
  isCounter?: boolean;
  /** Set where an ecosystem has rules for this place. */
  field?: Field;
  /** The file that it stands for, as the text spells that: `app.js` in `app.js?v=7`. */
  refersTo?: string;
}

/** A counter that starts again when another text in its file changes, such as the upstream version. */
export interface Restart {
  at: string;
  textIn(file: NamedText): string;
}

interface Echo {
  start: number;
  value: string;
  separator: string;
}

/** Turns a text into values. */
export interface Locator {
  /** The hits in ascending order. Throws for a malformed file. */
  find(file: NamedText): Iterable<Hit>;
  /** Why `find` gave nothing, and what to do about it. */
  explainMiss(file: NamedText): { cause: string; offset?: number };
  /** The file has a syntax that a new value could break. */
  structured?: boolean;
}

/** The characters that a hit stands for. */
export const spansOf = (hit: Hit): Span[] => [...(hit.parts ?? [hit]), ...(hit.echoes ?? [])];
