/** A steady stream of events postpones `onEnd` by at most this many delays, or by a second if that is longer. */
const MAX_DELAYS = 20;
const PAUSE_MS = 10;

/** Calls `onEnd` when no event has come for the whole delay. Before that, it calls `onPause` at each short pause. */
export class Debounce {
  readonly #onPause: () => void;
  readonly #onEnd: () => void;
  #timers: NodeJS.Timeout[] = [];
  #start: number | undefined;

  constructor(onPause: () => void, onEnd: () => void) {
    this.#onPause = onPause;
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
    this.#timers = [setTimeout(end, left), ...(left > 3 * PAUSE_MS ? [setTimeout(this.#onPause, PAUSE_MS)] : [])];
  }

  cancel(): void {
    for (const timer of this.#timers) clearTimeout(timer);
    this.#start = undefined;
  }
}
