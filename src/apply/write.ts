import type { Plan } from '../planning/plan.ts';
import { replaceFiles } from './replace.ts';
import { IndexUpdate } from './stage.ts';

/** Writes a plan's files and then its indexes. `begin` is called just before the first file is touched. */
export async function writePlan({ state, files, indexes }: Plan, begin?: () => void): Promise<void> {
  const updates: IndexUpdate[] = [];
  try {
    for (const index of indexes) {
      if (state.repository && index.entries.length) updates.push(new IndexUpdate(state, state.repository, index));
    }
    // Lets git start, so that it works while the files are flushed.
    if (updates.length) await new Promise(setImmediate);
    begin?.();
    replaceFiles(state, files);
    for (const update of updates) await update.prepare();
    for (const update of updates) update.publish();
  } finally {
    for (const update of updates) await update.discard();
  }
}
