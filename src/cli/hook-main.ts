// The entry for a bare `numbump hook`. It runs on every commit, so it has a bundle with nothing else in it.
import { doWithoutSimpleGit } from '../git/run.ts';
import { run } from './commands/hook.ts';
import { failWith } from './describe-error.ts';

export function main(): Promise<number> {
  doWithoutSimpleGit();
  return run({ options: {}, operands: [] }).catch(failWith);
}
