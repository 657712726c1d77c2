// Turns a plan for one snapshot into the writes for the work tree and the indexes.
import { join } from 'node:path';
import { noWrites, onePerPath, type Writes } from '../apply/writes.ts';
import type { Snapshot } from '../core/paths/snapshot.ts';
import { throwFaults, warningsOf } from '../core/plan/faults.ts';
import { mirror } from '../core/plan/mirror.ts';
import type { Plan } from '../core/plan/types.ts';
import type { IndexSnapshot, SnapshotStore } from '../snapshots/store.ts';
import { stateOf } from '../state/folder.ts';

/** `subject` is the snapshot that was planned: the work tree or an index. Its new numbers are copied to the others. */
export async function toWrites(
  plan: Plan,
  subject: Snapshot,
  store: SnapshotStore,
  indexes: IndexSnapshot[],
): Promise<Writes> {
  throwFaults(plan.outcomes);
  const { repository, workTree, sparse } = store;
  const patch = plan.edits.rewrites();
  const [onDisk, ...staged] = await Promise.all(
    [workTree, ...indexes].map(async (other) => (other === subject ? patch : (await mirror(plan, other)).rewrites())),
  );
  return {
    ...noWrites(stateOf(repository)),
    files: onDisk
      .filter(({ path }) => !sparse.has(path))
      .map((file) => ({ ...file, location: join(repository.root, file.path) })),
    indexes: indexes.map((index, at) => index.rewrite(staged[at])),
    shown: onePerPath([...patch, ...staged.flat(), ...onDisk]),
    patch,
    warnings: warningsOf(plan.outcomes),
  };
}
