// The small Perl-like language of `to` and of rules files.
import { NumbumpError } from '../basics/errors.ts';
import { isVersion } from '../schemes/version.ts';
import { Parser } from './parser.ts';
import { toText } from './value.ts';
import type { Groups, Variables } from './variables.ts';

export interface Expression {
  evaluate(variables: Variables): string;
  usesClock: boolean;
  /** The version, if the expression is nothing else. */
  literal?: string;
  /** The names of the variables that it reads, without their `$`. */
  variables?: ReadonlySet<string>;
}

const ALLOWED_MS = 2000;
const CREDIT_MS_PER_VALUE = 0.02;

/** Compiles an expression. Throws a TextError whose offset is the column of the mistake. */
export function compileExpression(source: string, groups: Groups = { count: 0, names: [] }): Expression {
  const literal = source.trim();
  // To Perl, `2.0.0` is 2.0 joined to 0, and `2.10` is 2.1. But `1.5-1` is a subtraction.
  if (/^v?\d+\.\d+(?:$|\.\d|[-.]?[a-z])/i.test(literal) && isVersion(literal))
    return { evaluate: () => literal, usesClock: false, literal };
  const parser = new Parser(source, groups);
  const evaluate = parser.parse();
  // One evaluation cannot take long, but a million can, so their time is added up. A new `now` means a new run.
  let run: Date | undefined;
  let spentMs = 0;
  return {
    usesClock: parser.usesClock,
    variables: parser.variables,
    evaluate(variables) {
      if (run !== variables.now) [run, spentMs] = [variables.now, 0];
      const started = Date.now();
      const result = toText(evaluate(variables));
      spentMs += Date.now() - started - CREDIT_MS_PER_VALUE;
      if (spentMs > ALLOWED_MS)
        throw new NumbumpError('the expression exceeded its time limit of 2 s. Compute with smaller numbers');
      return result;
    },
  };
}
