import type { Expression } from '../expression/index.ts';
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
