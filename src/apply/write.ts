import { filesOf, type Plan } from '../planning/plan.ts';
import { replaceFiles } from './replace.ts';
import { IndexUpdate } from './stage.ts';

interface Progress {
  /** Just before the first file is touched. */
  begin(): void;
  /** After each file or index that has been replaced. */
  wrote(location: string): void;
}

/** Writes a plan's files and then its indexes. */
export async function writePlan(plan: Plan, progress?: Progress): Promise<void> {
  const { state, indexes } = plan;
  const updates: IndexUpdate[] = [];
  try {
    for (const index of indexes) {
      if (state.repository && index.entries.length) updates.push(new IndexUpdate(state, state.repository, index));
    }
    progress?.begin();
    replaceFiles(state, filesOf(plan), progress?.wrote);
    for (const update of updates) await update.prepare();
    for (const update of updates) {
      update.publish();
      progress?.wrote(update.indexFile);
    }
  } finally {
    for (const update of updates) update.discard();
  }
}
