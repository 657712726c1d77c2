import type { NamedText } from '../basics/position.ts';
import type { Expression } from '../expression/index.ts';
import type { Field } from '../schemes/number-rules.ts';
import type { Span } from '../text/align.ts';

/** One value in a text. */
export interface Hit {
  start: number;
  value: string;
  /** The pattern's match, from which an expression reads `$1` and other groups. */
  match?: RegExpExecArray;
  /** The expression of a rules file that rewrites this hit, and its `file:line`. */
  rewrite?: { expression: Expression; place: string };
  /** Other spellings of the value in the same file, which change with it. */
  echoes?: Echo[];
  /** The parts of a version that is split, as over three defines. `value` is then the parts joined with dots. */
  parts?: Span[];
  /** Whether this is a counter beside a version. With a bump such as `minor`, a counter goes up by its own step. */
  isCounter?: boolean;
  /** The ecosystem's rules for this place, if it has any. */
  field?: Field;
  /** The file that the value refers to, as it is written: `app.js` in `app.js?v=7`. */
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
  /** Computes the new text, if that is not the whole new value. */
  derive?(to: string): string;
}

/** Finds the values in a text. */
export interface Locator {
  /** The hits in ascending order. Throws for a malformed file. */
  find(file: NamedText): Iterable<Hit>;
  /** Why `find` gave nothing, and what to do about it. */
  explainMiss(file: NamedText): { cause: string; offset?: number };
  /** Whether the file has a syntax that a new value could break. */
  structured?: boolean;
}

/** All the places in the text that change with a hit. */
export const spansOf = (hit: Hit): Span[] => [...(hit.parts ?? [hit]), ...(hit.echoes ?? [])];
