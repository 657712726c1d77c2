// Nothing tells pre-commit that the commit is an amendment, or may be empty, except the arguments of the git process
// that runs it.
import { ancestors, isGit } from '../system/processes.ts';
import type { Repository } from './repository.ts';
import { askGit } from './run.ts';

const GIT_TAKES_VALUE = /^(-[cC]|--(git-dir|work-tree|namespace|config-env|super-prefix|attr-source))$/;
// git accepts any unambiguous prefix of a long option.
const AMEND = /^--(no-)?am(e|en|end)?$/;
const ALLOW_EMPTY = /^--(no-)?allow-empty$|^--fix(up?)?=(amend|reword):/;
const LONG_WITH_VALUE = [
  ...['message', 'file', 'author', 'date', 'reuse-message', 'reedit-message'],
  ...['fixup', 'squash', 'template', 'cleanup', 'trailer', 'pathspec-from-file'],
];

/** The flags of a `git commit`, or undefined for another command. A message that reads `--amend` is not among them. */
function commitFlags([program = '', ...args]: string[]): string[] | undefined {
  const name = /(?:^|[\\/])git(-commit)?(?:\.exe)?$/.exec(program);
  if (!name) return undefined;
  let at = 0;
  if (!name[1]) {
    while (args[at]?.startsWith('-')) at += GIT_TAKES_VALUE.test(args[at]) ? 2 : 1;
    if (args[at++] !== 'commit') return undefined;
  }
  const flags: string[] = [];
  for (; at < args.length && args[at] !== '--'; at++) {
    const arg = args[at];
    const takesValue =
      /^-[^-mFCctSu]*[mFCct]$/.test(arg) ||
      LONG_WITH_VALUE.some((option) => arg.length > 3 && `--${option}`.startsWith(arg));
    flags.push(takesValue ? `${arg}=${args[++at]}` : arg);
  }
  return flags;
}

/** Of a flag and its `--no-` form, the last one counts. */
const isSet = (flags: string[], flag: RegExp): boolean =>
  flags.findLast((arg) => flag.test(arg))?.startsWith('--no-') === false;

/** Whether a command line has `--amend`. Undefined if it is not a `git commit`. */
export function saysAmend(command: string[]): boolean | undefined {
  const flags = commitFlags(command);
  return flags && isSet(flags, AMEND);
}

/** Whether the commit may be empty. False where the system does not show git's arguments. */
export function allowsEmpty(): boolean {
  // git sets this for every hook of a commit. Without it, the hook was run by hand and there is no commit to refuse.
  if (!process.env.GIT_AUTHOR_DATE) return true;
  for (const ancestor of ancestors()) {
    const flags = ancestor.isSplitAtSpaces && isGit(ancestor) ? ancestor.args : commitFlags(ancestor.args);
    if (flags) return isSet(flags, ALLOW_EMPTY);
  }
  return false;
}

/** An amendment keeps the author date. This misses --reset-author, and mistakes two commits within one second. */
async function keepsAuthorDate(repository: Repository): Promise<boolean> {
  const headDate = await askGit(repository, ['log', '-1', '--no-show-signature', '--format=@%ad', '--date=raw']);
  return headDate === process.env.GIT_AUTHOR_DATE;
}

/** Where arguments are split at spaces, a word that follows the start of a message may be a part of it. */
async function wordsSayAmend(repository: Repository, words: string[]): Promise<boolean> {
  const at = words.findLastIndex((word) => AMEND.test(word));
  if (at < 0) return false;
  const followsText = words.slice(0, at).some((word) => /^-[a-zA-Z]*m|^--(m|au|tr)/.test(word));
  if (!followsText) return !words[at].startsWith('--no-');
  return words.some((word) => /^--(reset-author|date)(=|$)/.test(word)) || keepsAuthorDate(repository);
}

/** Whether `isAmending` has nothing but the author date to go by, as on Windows. */
export const mustGuessAmendment = (): boolean => Boolean(ancestors().next().done);

export async function isAmending(repository: Repository): Promise<boolean> {
  // git sets this for every hook of a commit. Without it, the hook was run by hand.
  if (!process.env.GIT_AUTHOR_DATE) return false;
  let isSure = false;
  for (const ancestor of ancestors()) {
    const { args, isSplitAtSpaces } = ancestor;
    // Where arguments are split at spaces, a git with a space in its path is not recognised.
    isSure = !isSplitAtSpaces;
    if (isSplitAtSpaces && isGit(ancestor) && args.some((word) => /(^|git-)commit$/.test(word)))
      return wordsSayAmend(repository, args);
    const amends = saysAmend(args);
    if (amends !== undefined) return amends;
  }
  return !isSure && keepsAuthorDate(repository);
}
