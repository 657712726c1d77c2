// What pre-commit knows and post-commit no longer can. The post-commit script starts Node only if there is a note.
import { join } from 'node:path';
import { tagOf } from '../system/digest.ts';
import { remove } from '../system/files.ts';
import type { State } from './folder.ts';
import { readRecord, writeRecord } from './records.ts';

export interface Note {
  /** The commit that HEAD was at, and whether it is being amended. */
  head?: string;
  amends?: boolean;
  /** pre-commit took the commit for an amendment by its author date alone, so post-commit has to check that. */
  isGuess?: boolean;
  /** The commit concludes a pick or a revert that had stopped. */
  picked?: string;
  reverts?: boolean;
  /** Where the series of picks began that it is part of. */
  start?: string;
  /** The versions' tags on the commit that is being amended. */
  tags?: string[];
}

/** Each config of a repository has its own. */
const locationOf = ({ folder }: State, config: string): string => join(folder, `after-${tagOf(config)}`);

export const leaveNote = (state: State, config: string, note: Note | undefined): void =>
  writeRecord(locationOf(state, config), note);

export function takeNote(state: State, config: string): Note | undefined {
  const note = readRecord<Note>(locationOf(state, config));
  remove(locationOf(state, config));
  return note;
}
