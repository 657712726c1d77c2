// The entry for a bare `numbump hook`. It runs on every commit, so it has a bundle with nothing else in it.
import { run } from './commands/hook.ts';
import { failWith } from './describe-error.ts';

export const main = (): Promise<number> => run({ options: {}, operands: [] }).catch(failWith);
