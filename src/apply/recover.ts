// Takes back a run that failed or was killed. Call it with the lock held.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { indexFiles } from '../git/repository.ts';
import { type State, TEMPORARY_PREFIX } from '../state/folder.ts';
import { attempt, remove, signatureOf, statOf } from '../system/files.ts';
import { writePlan } from './files-and-index.ts';
import { pendingJournal, readJournal } from './journal.ts';
import { siblingOf } from './replace.ts';
import { findCommitted, planRevert } from './revert.ts';

/** Removes every temporary file. Only the lock's holder has any. */
export function sweep({ folder, repository }: State): void {
  const names = attempt(() => readdirSync(folder)) ?? [];
  const locks = repository ? indexFiles(repository).map((file) => `${file}.lock`) : [];
  for (const location of names.filter((name) => name.startsWith(TEMPORARY_PREFIX)).map((name) => join(folder, name))) {
    // git's lock is ours if it is a link to our private index. Windows' file ids are too long for `stats.ino`.
    const signature = (statOf(location)?.nlink ?? 0) > 1 && signatureOf(location);
    for (const lock of locks) if (signature && attempt(() => signatureOf(lock)) === signature) remove(lock);
    remove(location);
  }
}

/** Takes back the pending run. A run that has failed passes what it has `written`, and no other file is touched. */
export async function recover(state: State, written?: Set<string>): Promise<void> {
  sweep(state);
  if (!statOf(pendingJournal(state))) return;
  const journal = readJournal(state, pendingJournal(state));
  if (journal) {
    for (const { location } of journal.entries) remove(siblingOf(location));
    // A value that the user has committed since is not taken back.
    if (written?.size !== 0 && !(await findCommitted(state, journal))) {
      const plan = await planRevert(state, journal);
      const files = plan.files.filter(({ location }) => written?.has(location) ?? true);
      await writePlan({
        ...plan,
        files,
        indexes: plan.indexes.filter(({ indexFile }) => written?.has(indexFile) ?? true),
      });
    }
  }
  remove(pendingJournal(state));
}
