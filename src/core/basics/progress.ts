// Long loops report their progress here. They block the event loop, so a timer could not do it.

/** Receives the file that is being worked on, and the share of it that is done, from 0 to 1. */
export type Listener = (path?: string, share?: number) => void;

let listener: Listener | undefined;

export const advance: Listener = (path, share) => listener?.(path, share);

export function listenToProgress(next: Listener | undefined): void {
  listener = next;
}
