/** A steady stream of events cannot put the end off for longer than this many delays, or a second. */
const MAX_DELAYS = 20;
const LULL_MS = 10;

/** Calls `onEnd` when no event has come for the whole delay. Before that, it calls `onLull` at each short pause. */
export class Debounce {
  readonly #onLull: () => void;
  readonly #onEnd: () => void;
  #timers: NodeJS.Timeout[] = [];
  #start: number | undefined;

  constructor(onLull: () => void, onEnd: () => void) {
    this.#onLull = onLull;
    this.#onEnd = onEnd;
  }

  get isRunning(): boolean {
    return this.#start !== undefined;
  }

  restart(delay: number): void {
    const start = this.#start ?? Date.now();
    this.cancel();
    this.#start = start;
    const left = Math.max(0, Math.min(delay, start + Math.max(1000, MAX_DELAYS * delay) - Date.now()));
    const end = (): void => {
      this.cancel();
      this.#onEnd();
    };
    this.#timers = [setTimeout(end, left), ...(left > 3 * LULL_MS ? [setTimeout(this.#onLull, LULL_MS)] : [])];
  }

  cancel(): void {
    for (const timer of this.#timers) clearTimeout(timer);
    this.#start = undefined;
  }
}
