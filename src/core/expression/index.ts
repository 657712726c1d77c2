// The small Perl-like language of `to` and of rules files.
import { NumbumpError } from '../errors.ts';
import { Parser } from './parser.ts';
import { toText } from './value.ts';
import type { Groups, Variables } from './variables.ts';

export interface Expression {
  evaluate(variables: Variables): string;
  usesClock: boolean;
}

const ALLOWED_MS = 2000;
const CREDIT_MS_PER_VALUE = 0.02;

/** Throws a TextError whose offset is the column at fault. */
export function compileExpression(source: string, groups: Groups = { count: 0, names: [] }): Expression {
  const parser = new Parser(source, groups);
  const evaluate = parser.parse();
  // One evaluation is bounded, but a costly one on a million values is not. Each run has its own `now`.
  let run: Date | undefined;
  let debt = 0;
  return {
    usesClock: parser.usesClock,
    evaluate(variables) {
      if (run !== variables.now) [run, debt] = [variables.now, 0];
      const started = Date.now();
      const result = toText(evaluate(variables));
      debt += Date.now() - started - CREDIT_MS_PER_VALUE;
      if (debt > ALLOWED_MS)
        throw new NumbumpError('the expression passed its time limit of 2 s. Compute with smaller numbers');
      return result;
    },
  };
}
