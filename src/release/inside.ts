// A hook of a release's commit may call numbump, which would wait for the lock that the release holds.
import type { State } from '../state/folder.ts';
import { liveClaims } from '../state/lock.ts';

/** The environment variable that gives such hooks the id of the process that is making the release. */
export const RELEASER = 'NUMBUMP_RELEASER';

export function isInsideRelease(state: State): boolean {
  const releaser = process.env[RELEASER];
  return Boolean(releaser) && liveClaims(state, 'lock').some(({ pid }) => String(pid) === releaser);
}
