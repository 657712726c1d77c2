// A fault in one rule's files does not stop the planner. It is kept in the outcome, for the command to judge.
import { ignoreFault, type NumbumpError } from '../errors.ts';
import type { Outcome } from './types.ts';

export const keepAs =
  (field: 'fault' | 'doubt', outcome: Outcome) =>
  (error: unknown): undefined => {
    ignoreFault(error);
    outcome[field] ??= error as NumbumpError;
  };

/** The reads of a step run side by side, so that git is called once. The edits that they return follow in order. */
export async function forEachOutcome(
  outcomes: Outcome[],
  read: (outcome: Outcome) => Promise<(() => void) | undefined>,
): Promise<void> {
  const sound = outcomes.filter(({ fault }) => !fault);
  const edits = await Promise.all(sound.map((outcome) => read(outcome).catch(keepAs('fault', outcome))));
  sound.forEach((outcome, index) => {
    try {
      edits[index]?.();
    } catch (error) {
      keepAs('fault', outcome)(error);
    }
  });
}

export function throwFaults(outcomes: Outcome[], field: 'fault' | 'doubt' = 'fault'): void {
  for (const outcome of outcomes) if (outcome[field]) throw outcome[field];
}

export const warningsOf = (outcomes: Outcome[]): string[] => [
  ...new Set(outcomes.flatMap(({ warnings }) => [...warnings])),
];
