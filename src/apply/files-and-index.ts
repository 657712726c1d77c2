import { type Progress, replaceFiles } from './replace.ts';
import { IndexUpdate } from './stage.ts';
import { filesOf, type Writes } from './writes.ts';

/** Writes a plan's files and its indexes. `begin` is called just before the first file is touched. */
export async function writePlan(
  plan: Writes,
  { begin, wrote }: Pick<Progress, 'wrote'> & { begin?(): void } = {},
): Promise<void> {
  const { state, indexes, gitWaits } = plan;
  const updates: IndexUpdate[] = [];
  const prepareIndexes = async (): Promise<void> => {
    for (const update of updates) await update.prepare();
  };
  const lockIndexes = (): void => {
    for (const update of updates) update.lock();
  };
  try {
    for (const index of indexes) {
      if (state.repository && index.entries.length) updates.push(new IndexUpdate(state, state.repository, index));
    }
    // The files are renamed under git's lock, or else a commit could take a number that then has to be rolled back.
    // Only a hook has git to itself. It writes the files first, because they are quicker to stage from the disk.
    if (!gitWaits) await prepareIndexes();
    begin?.();
    replaceFiles(state, filesOf(plan), { ready: gitWaits ? undefined : lockIndexes, wrote });
    if (gitWaits) await prepareIndexes().then(lockIndexes);
    for (const update of updates) {
      update.publish();
      wrote?.(update.indexFile);
    }
  } finally {
    for (const update of updates) update.discard();
  }
}
