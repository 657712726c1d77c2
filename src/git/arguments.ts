import { type Ancestor, ancestors, isGit } from '../system/processes.ts';

/** A git command's arguments without its message. If the message's end is not known, all after it is dropped too. */
function withoutMessage({ args, isSplitAtSpaces }: Ancestor): string[] {
  if (!isSplitAtSpaces)
    return args.filter((arg, at) => !/\s/.test(arg) && !(args.includes('merge') && args[at - 1] === '-m'));
  // For `rebase` and `cherry-pick`, -m does not give a message.
  const start = args.includes('merge') ? args.findIndex((arg) => /^-[envq]*m|^--m/.test(arg)) : -1;
  return start < 0 ? args : args.slice(0, start);
}

/** The arguments of the git commands that this process runs under. */
export const gitArguments = (): string[] => [...ancestors()].filter(isGit).flatMap(withoutMessage);
