// Advice in errors names the fields of a rule. A command that is given files has no rule, and takes flags instead.
import { NumbumpError } from '../basics/errors.ts';

const FIELD = String.raw`(?:key|match|marker|preset|preid|max|all)\b`;
const FIELDS = new RegExp(
  String.raw`(?<=\b(?:with|[Uu]se|Set|Raise) )(?:the (?=preset|max))?${FIELD}(?:(?:,| or) ${FIELD})*`,
  'g',
);

const inFlags = (advice: string): string =>
  advice
    .replace(FIELDS, (fields) => fields.replace('the ', '').replace(new RegExp(FIELD, 'g'), '--$&'))
    .replace(', or set "dependents: none" on the rule', '')
    .replace('"all: true"', '--all')
    .replace('"bump: next"', '--bump next')
    .replace('Use calver with the format', 'Use --bump calver --format')
    .replace(/\bthe rule\b/, 'the command');

/** Rewords an error's advice, which follows its first sentence, for such a command. */
export function withFlagAdvice(error: unknown): unknown {
  if (error instanceof NumbumpError) error.message = error.message.replace(/(?<=\. )[A-Z].*/, inFlags);
  return error;
}

export function rethrowWithFlagAdvice(error: unknown): never {
  throw withFlagAdvice(error);
}
