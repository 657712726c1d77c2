// V8 lets the heap grow to several times its live size before it collects. A process that runs all day should not.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const ALLOWED_GROWTH = 1.25;

function bytesInUse(): number {
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

/** The flag gives `gc` to new contexts. It is unset again, because the code cache is tied to V8's flags. */
function exposeCollector(): () => void {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  setFlagsFromString('--no-expose-gc');
  return collect;
}

/** Returns a function to call between saves. It collects the garbage if enough has gathered since the last time. */
export function garbageCollector(): () => void {
  let collect: (() => void) | undefined;
  let live = 0;
  return () => {
    if (bytesInUse() < live * ALLOWED_GROWTH) return;
    collect ??= exposeCollector();
    collect();
    live = bytesInUse();
  };
}
