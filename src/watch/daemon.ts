// Starting and stopping the background watcher. Its record is a claim (see state/lock.ts), which names the process by
// its id and start time, so a stale record or a reused id does no harm.
import { spawn } from 'node:child_process';
import { NumbumpError } from '../core/basics/errors.ts';
import { type Claim, release } from '../state/lock.ts';
import { sleep } from '../system/clock.ts';
import { isAlive } from '../system/processes.ts';

type StartReport = { ready: true; pid: number; existing?: boolean } | { error: string };

const MARK = 'NUMBUMP_DAEMON';
const STOP_WAIT_MS = 15_000;

export const isDaemon = (): boolean => process.env[MARK] === '1';

/** Tells the command that started this daemon whether the start worked, and disconnects from it. */
export function reportStart(report: StartReport): void {
  if (process.connected) process.send?.(report, undefined, undefined, () => process.connected && process.disconnect());
}

/** Runs this same command again, detached. Resolves when it is ready, and throws what keeps it from starting. */
export function startDaemon(): Promise<{ pid: number; existing?: boolean }> {
  // Started from a hook, the watcher must not go on using that commit's temporary index.
  const env = { ...process.env, [MARK]: '1', GIT_INDEX_FILE: undefined };
  const child = spawn(process.execPath, process.argv.slice(1), {
    detached: true,
    windowsHide: true,
    env,
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  return new Promise((resolve, reject) => {
    child.once('message', (report: StartReport) => {
      child.unref();
      if ('error' in report) reject(new NumbumpError(report.error));
      else resolve(report);
    });
    child.once('error', reject);
    child.once('disconnect', () =>
      reject(new NumbumpError('the watcher ended before it was ready. Run "numbump watch" to see why')),
    );
  });
}

/** Stops a watcher without a signal. It sees that its claim is gone, finishes its current write and exits. */
export async function stopWatcher(claim: Claim): Promise<void> {
  release(claim);
  for (const deadline = Date.now() + STOP_WAIT_MS; isAlive(claim.pid, claim.birth); await sleep(20)) {
    if (Date.now() > deadline)
      throw new NumbumpError(
        `the watcher (process ${claim.pid}) does not answer. It will not bump again. Kill that process`,
      );
  }
}
