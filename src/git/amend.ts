// Nothing tells pre-commit that the commit is an amendment, except the arguments of the git process that runs it.
import { ancestorArguments } from '../system/processes.ts';
import type { Repository } from './repository.ts';
import { askGit } from './run.ts';

const GIT_TAKES_VALUE = /^(-[cC]|--(git-dir|work-tree|namespace|config-env|super-prefix|attr-source))$/;
const LONG_WITH_VALUE = [
  ...['message', 'file', 'author', 'date', 'reuse-message', 'reedit-message'],
  ...['fixup', 'squash', 'template', 'cleanup', 'trailer', 'pathspec-from-file'],
];

/** Undefined if this is no `git commit`. A message that reads `--amend` is only a message. */
export function saysAmend([program = '', ...args]: string[]): boolean | undefined {
  const name = /(?:^|[\\/])git(-commit)?(?:\.exe)?$/.exec(program);
  if (!name) return undefined;
  let at = 0;
  if (!name[1]) {
    while (args[at]?.startsWith('-')) at += GIT_TAKES_VALUE.test(args[at]) ? 2 : 1;
    if (args[at++] !== 'commit') return undefined;
  }
  let amends = false;
  for (; at < args.length && args[at] !== '--'; at++) {
    const arg = args[at];
    // git accepts any unambiguous prefix of a long option.
    if (/^--(no-)?am(e|en|end)?$/.test(arg)) amends = !arg.startsWith('--no-');
    else if (
      /^-[^-mFCctSu]*[mFCct]$/.test(arg) ||
      LONG_WITH_VALUE.some((option) => arg.length > 3 && `--${option}`.startsWith(arg))
    )
      at++;
  }
  return amends;
}

export async function isAmending(repository: Repository): Promise<boolean> {
  // git sets this for every hook of a commit. Without it, the hook was run by hand.
  const authorDate = process.env.GIT_AUTHOR_DATE;
  if (!authorDate) return false;
  let sawAncestors = false;
  for (const args of ancestorArguments()) {
    sawAncestors = true;
    const amends = saysAmend(args);
    if (amends !== undefined) return amends;
  }
  if (sawAncestors) return false;
  // An amendment keeps the author date. This misses --reset-author, and mistakes two commits within one second.
  const headDate = await askGit(repository, ['log', '-1', '--no-show-signature', '--format=@%ad', '--date=raw']);
  return headDate === authorDate;
}
