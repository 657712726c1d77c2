// A regular expression cannot be interrupted from JavaScript, but `vm`'s timeout stops whatever runs under it.
import { Script } from 'node:vm';
import { NumbumpError } from './errors.ts';
import { MIB } from './limits.ts';

const TASK = Symbol.for('numbump.timedTask');
const host = globalThis as { [TASK]?: () => unknown };
let script: Script | undefined;

/** Returns a function that runs tasks. They share one time limit, which grows with the text's length. */
export function timeLimit(pattern: string, textLength: number): <T>(task: () => T) => T {
  const allowed = 2000 + (1000 * textLength) / (10 * MIB);
  let left = allowed;
  return <T>(task: () => T): T => {
    // A context of its own would cost a millisecond of start-up, so the task is passed through a global.
    script ??= new Script('globalThis[Symbol.for("numbump.timedTask")]()');
    host[TASK] = task;
    const started = Date.now();
    try {
      return script.runInThisContext({ timeout: Math.max(1, Math.ceil(left)) });
    } catch (error) {
      const timedOut = (error as { code?: string }).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
      if (!timedOut && !(error instanceof RangeError)) throw error;
      const limit = timedOut ? `time limit of ${Math.round(allowed / 1000)} s` : 'backtracking limit';
      throw new NumbumpError(
        `the pattern ${pattern} exceeded its ${limit}. Simplify it: avoid nested repeats like (a+)+`,
      );
    } finally {
      left -= Date.now() - started;
      host[TASK] = undefined;
    }
  };
}
