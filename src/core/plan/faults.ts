// An error in one rule's files does not stop the planner. It is kept in the outcome, for the command to handle.
import { ignoreFault, type NumbumpError } from '../basics/errors.ts';
import type { Outcome } from './types.ts';

/** Makes a `catch` handler that stores an error in a field of the outcome. */
export const keepAs =
  (field: 'fault' | 'readError', outcome: Outcome) =>
  (error: unknown): undefined => {
    ignoreFault(error);
    outcome[field] ??= error as NumbumpError;
  };

/**
 * Runs a step for each outcome without a fault. All the reading is done at once, so that git is called only once. The
 * functions that `read` returns then make their edits in order.
 */
export async function forEachOutcome(
  outcomes: Outcome[],
  read: (outcome: Outcome) => Promise<(() => void) | undefined>,
): Promise<void> {
  const faultless = outcomes.filter(({ fault }) => !fault);
  const edits = await Promise.all(faultless.map((outcome) => read(outcome).catch(keepAs('fault', outcome))));
  faultless.forEach((outcome, index) => {
    try {
      edits[index]?.();
    } catch (error) {
      keepAs('fault', outcome)(error);
    }
  });
}

export function throwFaults(outcomes: Outcome[], field: 'fault' | 'readError' = 'fault'): void {
  for (const outcome of outcomes) if (outcome[field]) throw outcome[field];
}

export const warningsOf = (outcomes: Outcome[]): string[] => [
  ...new Set(outcomes.flatMap(({ warnings }) => [...warnings])),
];
