// What `init` proposes, before it is written as a config.
import type { FoundPlace, Locating } from './places/place.ts';

export interface ChosenPlace {
  place: FoundPlace;
  /** Why it was chosen, for a comment. */
  why: string;
  /** The expression for a copy that is computed. */
  to?: string;
  /** History shows that it goes with the version. */
  hasMoved?: boolean;
}

/** A file or setting that gets no rule, with the reason for the user. */
export interface LeftOut {
  path: string;
  why: string;
}

/** How a rule did on the last commits. */
export interface Score {
  /** How often the number went up together with a change that may have been the reason. */
  bumps: number;
  /** How often it stayed, though the rule was triggered. */
  misses: number;
  /** The same two, weighted so that each commit counts once and an old one less. */
  agrees: number;
  forgotten: number;
}

/** One rule. */
export interface Proposal {
  name: string;
  /** The places of the rule's own values, as against their copies. They all have the same locator. */
  homes: FoundPlace[];
  why: string;
  each?: string[];
  /** The folder whose changes count. Undefined where each file triggers itself. */
  watches?: string;
  /**
   * The globs that were learnt from the history. Without them, `when` is everything in `watches` but docs, tests and
   * tools' settings.
   */
  when?: string[];
  copies: ChosenPlace[];
  /** For a counter: what it goes up by. */
  step?: number;
  raisesAllDependents?: boolean;
  tag?: string;
  restart?: Locating & { at: number };
  score?: Score;
}

export interface Findings {
  proposals: Proposal[];
  leftOut: LeftOut[];
}

/** The `when` of a rule that no change triggers. */
export const ONLY_IN_RELEASES: string[] = ['!**'];

export const placesOfRule = ({ homes, copies }: Proposal): FoundPlace[] => [
  ...homes,
  ...copies.map(({ place }) => place),
];
