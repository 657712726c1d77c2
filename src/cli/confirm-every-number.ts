import { NumbumpError } from '../core/basics/errors.ts';
import { filesWithEveryNumberBumped } from '../one-off/every-number.ts';
import type { OneOffRun } from '../one-off/run.ts';
import type { Options } from './flags.ts';
import { isTerminal, plural } from './terminal.ts';

const ADVICE = 'Pick one number with --key, --match or --marker, or add --all to change them all';

/**
 * On a terminal, asks before `run FILE` changes every number in markup, code or data. Without a terminal, it returns a
 * notice to print after the run.
 */
export async function confirmEveryNumber(run: OneOffRun, options: Options): Promise<string | undefined> {
  const [first, ...more] = run.dryRun ? [] : await filesWithEveryNumberBumped(run);
  if (first === undefined) return undefined;
  const files = more.length ? `${first} and ${plural(more.length, 'other file')}` : first;
  if (!isTerminal(0) || !isTerminal(2))
    return options.quiet
      ? undefined
      : `every number in ${files} was changed; "numbump undo" takes that back. ${ADVICE}`;
  const { withQuestions } = await import('./ask.ts');
  const isConfirmed = await withQuestions((confirm) =>
    confirm(`No --key, --match or --marker was given. Change every number in ${files}?`),
  );
  if (!isConfirmed) throw new NumbumpError(`nothing was written. ${ADVICE}`);
  return undefined;
}
