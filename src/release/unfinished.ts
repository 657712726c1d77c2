// A release is noted in the state folder while git makes its commit and tags, in case numbump is killed meanwhile.
import { join } from 'node:path';
import type { State } from '../state/folder.ts';
import { readRecord, writeRecord } from '../state/records.ts';

export interface Unfinished {
  parent: string;
  /** Undefined on a detached HEAD. */
  branch?: string;
  /** The tree that was to be committed. A hook may have added to it. */
  tree: string;
  message: string;
  tags: string[];
}

const locationOf = ({ folder }: State): string => join(folder, 'release');

export const readUnfinished = (state: State): Unfinished | undefined => readRecord(locationOf(state));

/** `undefined` removes the note. */
export const noteUnfinished = (state: State, release: Unfinished | undefined): void =>
  writeRecord(locationOf(state), release);
