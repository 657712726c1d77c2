import { findRepository } from '../../git/repository.ts';
import { stateForFolder } from '../../state/folder.ts';
import { realLocation } from '../../system/files.ts';
import { planUndo } from '../../workflows/undo.ts';
import { carryOut } from '../carry-out.ts';
import type { Invocation } from '../flags.ts';
import { mayExplain } from '../report.ts';
import { warn } from '../terminal.ts';

export async function run({ options }: Invocation): Promise<number> {
  const cwd = realLocation(process.cwd());
  const state = stateForFolder(cwd, findRepository(cwd));
  const plan = await carryOut(state, () => planUndo(state), options);
  if (!plan.shown.length && mayExplain(options)) warn('nothing to undo');
  return 0;
}
