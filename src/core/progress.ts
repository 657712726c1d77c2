// Long work blocks the event loop, so no timer could report on it. Its loops say here how far they are.

/** `share` runs from 0 to 1. */
export type Listener = (path?: string, share?: number) => void;

let listener: Listener | undefined;

export const advance: Listener = (path, share) => listener?.(path, share);

export function listenToProgress(next: Listener | undefined): void {
  listener = next;
}
