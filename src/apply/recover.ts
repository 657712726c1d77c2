// Takes back a run that failed or was killed. Call it with the lock held.
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { indexFiles } from '../git/repository.ts';
import { attempt, statOf } from '../system/files.ts';
import { pendingJournal, readJournal } from './journal.ts';
import { siblingOf } from './replace.ts';
import { findCommitted, planRevert } from './revert.ts';
import { type State, TEMPORARY_PREFIX } from './state.ts';
import { writePlan } from './write.ts';

const remove = (location: string): void => void attempt(() => rmSync(location, { force: true }));

function sweep({ folder, repository }: State, names: string[]): void {
  const locks = repository ? indexFiles(repository).map((file) => `${file}.lock`) : [];
  for (const location of names.filter((name) => name.startsWith(TEMPORARY_PREFIX)).map((name) => join(folder, name))) {
    // git's lock is ours if it is a link to our private index.
    const stats = statOf(location);
    for (const lock of locks) if (stats && stats.nlink > 1 && statOf(lock)?.ino === stats.ino) remove(lock);
    remove(location);
  }
}

export async function recover(state: State): Promise<void> {
  const names = attempt(() => readdirSync(state.folder)) ?? [];
  sweep(state, names);
  if (!names.includes('pending')) return;
  const journal = readJournal(state, pendingJournal(state));
  if (journal) {
    for (const { location } of journal.entries) remove(siblingOf(location));
    // What the user has committed since is theirs.
    if (!(await findCommitted(state, journal))) await writePlan(await planRevert(state, journal));
  }
  remove(pendingJournal(state));
}
