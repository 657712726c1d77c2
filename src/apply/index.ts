// All or nothing: under the lock, a plan is journalled, written, and taken back if any step fails.
import { readHead } from '../git/commits.ts';
import type { State } from '../state/folder.ts';
import { withLock } from '../state/lock.ts';
import { sleep } from '../system/clock.ts';
import { SIGNALS } from '../system/processes.ts';
import { writePlan } from './files-and-index.ts';
import { Interrupted } from './interrupted.ts';
import { beginJournal, completeJournal, pruneJournals } from './journal.ts';
import { recover, sweep } from './recover.ts';
import { checkWritable } from './replace.ts';
import { refuseIfSetAside } from './set-aside.ts';
import { filesOf, type Writes } from './writes.ts';

interface ApplyOptions {
  /** For how many milliseconds to plan again while git or an editor is in the way. */
  patience?: number;
}

const PATIENCE_MS = 3000;
const RETRY_MS = 50;

/** Delays a signal until the work is done. */
async function uninterrupted(work: () => Promise<void>): Promise<void> {
  let received: NodeJS.Signals | undefined;
  const note = (signal: NodeJS.Signals): void => {
    received = signal;
  };
  // Where the program has a handler of its own, the signal does not end it.
  const signals = SIGNALS.filter((signal) => !process.listenerCount(signal));
  for (const signal of signals) process.on(signal, note);
  try {
    await work();
  } finally {
    for (const signal of signals) process.off(signal, note);
    if (received) process.kill(process.pid, received);
  }
}

async function transact(plan: Writes): Promise<void> {
  const { state } = plan;
  filesOf(plan).forEach(checkWritable);
  refuseIfSetAside(plan);
  // A one-off run works where git is missing.
  const head = state.repository && (await readHead(state.repository).catch(() => undefined));
  const written = new Set<string>();
  try {
    await writePlan(plan, {
      begin: () => beginJournal(plan, head?.commit),
      wrote: (location) => written.add(location),
    });
    await plan.finish?.();
    completeJournal(plan);
  } catch (error) {
    // If this fails too the journal stays, and the next run tries again.
    await recover(state, written).catch(() => undefined);
    throw error;
  }
}

/** Makes a plan and writes it. Both happen under the lock, so that simultaneous runs take turns. */
export async function planAndApply<T extends Writes>(
  state: State,
  makePlan: () => Promise<T>,
  options: ApplyOptions = {},
): Promise<T> {
  const attempt = async (): Promise<T> => {
    try {
      await recover(state);
      const plan = await makePlan();
      if (plan.finish || filesOf(plan).length || plan.indexes.some(({ entries }) => entries.length))
        await uninterrupted(() => transact(plan));
      plan.onWritten?.();
      return plan;
    } finally {
      sweep(state);
      pruneJournals(state);
    }
  };
  // The waiting is done without the lock: `git commit -a` holds git's lock while its hook wants ours.
  for (let deadline: number | undefined; ; await sleep(RETRY_MS)) {
    try {
      return await withLock(state, attempt);
    } catch (error) {
      deadline ??= Date.now() + (options.patience ?? PATIENCE_MS);
      if (!(error instanceof Interrupted) || Date.now() >= deadline) throw error;
    }
  }
}
