// One line on a terminal that says what a long run is doing, and is gone when anything else is printed.
import { nameOf } from '../core/glob.ts';
import { listenToProgress } from '../core/progress.ts';
import { printable, showPassingLine, stderr } from './terminal.ts';

const QUIET_MS = 1000;
const REDRAW_MS = 100;
/** A line that wraps could not be erased, and a name's characters may be two columns wide. */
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
    showPassingLine(`numbump: ${name}${percent} (${Math.floor((now - started) / 1000)} s)`);
  };
  listenToProgress((...reached) => {
    [path, share] = [reached[0] ?? path, reached[1]];
    draw();
  });
  // For the time in which git or another run is waited for.
  const timer = setInterval(draw, QUIET_MS / 4);
  try {
    return await work();
  } finally {
    clearInterval(timer);
    listenToProgress(undefined);
    showPassingLine('');
  }
}
