import { findLastJournal, type JournalEntry } from '../apply/journal.ts';
import { findCommitted, planRevert } from '../apply/revert.ts';
import { noWrites, type Writes } from '../apply/writes.ts';
import { PlacedError, placeOf } from '../core/basics/position.ts';
import { decode } from '../core/text/encoding.ts';
import type { State } from '../state/folder.ts';

function cannotUndoError({ path, before, edits }: JournalEntry, what: string): PlacedError {
  const [edit] = edits?.length === 1 ? edits : [];
  if (!edit)
    return new PlacedError(
      path,
      `a value that the last run wrote ${what} since, so nothing was undone. Set the values by hand`,
    );
  return new PlacedError(
    placeOf(decode(path, before), edit.start),
    `${edit.to} ${what} since the last run, so nothing was undone. To go back to ${edit.from}, edit the file by hand`,
  );
}

export async function planUndo(state: State): Promise<Writes> {
  const journal = findLastJournal(state);
  // An undo leaves a journal like any run, but a second undo must not redo the bump.
  if (!journal || journal.isUndo) return noWrites(state);
  const committed = await findCommitted(state, journal);
  if (committed) throw cannotUndoError(committed, 'has been committed');
  const plan = await planRevert(state, journal, true);
  if (plan.changed.length) throw cannotUndoError(plan.changed[0], 'has changed');
  return { ...plan, undoes: journal.location };
}
