// What `init` proposes, before it is written as a config.
import type { FoundPlace } from './places/place.ts';

export interface ChosenPlace {
  place: FoundPlace;
  /** Why it was chosen, for a comment. */
  why: string;
  /** The expression for a copy that is computed. */
  to?: string;
  /** History shows that it goes with the version. */
  hasMoved?: boolean;
}

export interface LeftOut {
  path: string;
  why: string;
}

/** One rule. */
export interface Proposal {
  name: string;
  /** Where its values live. They are all found in one way. */
  homes: FoundPlace[];
  why: string;
  /** The folder globs of a workspace. */
  each?: string[];
  /** The folder whose changes count. Undefined where each file triggers itself. */
  watches?: string;
  copies: ChosenPlace[];
  /** For a counter: what it goes up by. */
  step?: number;
  raisesAllDependents?: boolean;
  tag?: string;
}

export interface Findings {
  proposals: Proposal[];
  leftOut: LeftOut[];
}
