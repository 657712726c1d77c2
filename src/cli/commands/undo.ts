import { rmSync } from 'node:fs';
import { lastJournal } from '../../apply/journal.ts';
import { stateAround } from '../../apply/state.ts';
import { findRepository } from '../../git/repository.ts';
import { planUndo, type UndoPlan } from '../../planning/undo.ts';
import { realLocation } from '../../system/files.ts';
import { carryOut } from '../carry-out.ts';
import type { Invocation } from '../flags.ts';
import { isChatty } from '../report.ts';
import { warn } from '../terminal.ts';

export async function run({ options }: Invocation): Promise<number> {
  const cwd = realLocation(process.cwd());
  const state = stateAround(cwd, findRepository(cwd));
  // An undo is journalled like any run. Dropping both records keeps a second undo from redoing the bump.
  const done = ({ journal }: UndoPlan): void => {
    for (const location of journal ? [journal, lastJournal(state)] : []) rmSync(location, { force: true });
  };
  const plan = await carryOut(state, () => planUndo(state), options, { done });
  if (!plan.shown.length && isChatty(options)) warn('nothing to undo');
  return 0;
}
