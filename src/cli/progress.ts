// Shows the progress of a long run in one line on the terminal. The line is erased before anything else is printed.

import { listenToProgress } from '../core/basics/progress.ts';
import { nameOf } from '../core/paths/glob.ts';
import { printable, showTemporaryLine, stderr } from './terminal.ts';

const QUIET_MS = 1000;
const REDRAW_MS = 100;
/** Names are shortened to this, because a line that wraps cannot be erased. A character may be two columns wide. */
const MAX_NAME_LENGTH = 24;

export async function withProgress<T>(work: () => Promise<T>, isQuiet = false): Promise<T> {
  if (isQuiet || !stderr.isTerminal || process.env.TERM === 'dumb') return work();
  const started = Date.now();
  let due = started + QUIET_MS;
  let [path, share]: [string, number?] = ['working'];
  const draw = (): void => {
    const now = Date.now();
    if (now < due) return;
    due = now + REDRAW_MS;
    const name = [...printable(nameOf(path))].slice(-MAX_NAME_LENGTH).join('');
    const percent = share === undefined ? '' : ` ${Math.floor(share * 100)}%`;
    showTemporaryLine(`numbump: ${name}${percent} (${Math.floor((now - started) / 1000)} s)`);
  };
  listenToProgress((...reached) => {
    [path, share] = [reached[0] ?? path, reached[1]];
    draw();
  });
  // The timer keeps the line up to date while numbump waits for git or for another run.
  const timer = setInterval(draw, QUIET_MS / 4);
  try {
    return await work();
  } finally {
    clearInterval(timer);
    listenToProgress(undefined);
    showTemporaryLine('');
  }
}
