// Plans the watcher's bumps in the work tree. Only the files that have just been saved can trigger a rule.
import { noWrites, type Writes } from '../apply/writes.ts';
import type { Config } from '../config/load.ts';
import { type FileChange, NO_FILES } from '../core/paths/snapshot.ts';
import { plan } from '../core/plan/plan.ts';
import type { Parent } from '../core/plan/types.ts';
import type { Head } from '../git/commits.ts';
import { operationUnderWay } from '../git/repository.ts';
import { parentsAt, workTreeSince } from '../snapshots/parents.ts';
import type { SnapshotStore } from '../snapshots/store.ts';
import { stateOf } from '../state/folder.ts';
import { currentTime } from '../system/clock.ts';
import { type ProvisionalBump, readProvisional, recordAfter } from './provisional.ts';
import { selectRules, withCiBranch } from './select-rules.ts';
import { toWrites } from './to-writes.ts';

export interface SaveWrites extends Writes {
  /** All provisional bumps, as they will be after these writes. */
  bumps: ProvisionalBump[];
  /** The number of those bumps that this save has made or triggered again. */
  confirmed: number;
}

interface Save {
  head: Head;
  paths: string[];
  /** The paths in which more than numbers changed. */
  saved: Set<string>;
  /** How the paths differ from the last commit, if that is known already. */
  changes?: FileChange[];
  stage?: boolean;
}

/**
 * Limits a parent's changes to the saved files. Rules with `per: save` get a parent of their own: they count from the
 * current value, even if the save made a file equal to the last commit.
 */
function limitedToSaves(parent: Parent, saved: Set<string>, store: SnapshotStore): Parent[] {
  const isUnsaved = ({ path, kind }: FileChange): boolean => !saved.has(path) && kind !== 'deleted';
  const unsaved = parent.changes.filter(isUnsaved).map(({ path }) => ({ path, kind: 'values' as const }));
  const kinds = new Map(parent.changes.map(({ path, kind }) => [path, kind]));
  const saves = [...saved].map(
    (path): FileChange => ({ path, kind: kinds.get(path) === 'deleted' ? 'deleted' : 'content' }),
  );
  const [perSave, others] = [true, false].map((is) => parent.rules.filter(({ per }) => (per === 'save') === is));
  return [
    { ...parent, rules: others, changes: [...parent.changes.filter(({ path }) => saved.has(path)), ...unsaved] },
    { ...parent, rules: perSave, changes: [...saves, ...unsaved], floor: store.workTree },
  ];
}

export async function planSave(config: Config, store: SnapshotStore, save: Save): Promise<SaveWrites> {
  const { repository, rules } = config;
  const head = withCiBranch(save.head);
  const { active } = selectRules(rules, ['watch'], head);
  const recorded = readProvisional(stateOf(repository), (path) => !save.saved.has(path) && save.paths.includes(path));
  if (!active.length || operationUnderWay(repository))
    return { ...noWrites(stateOf(repository)), bumps: recorded, confirmed: 0 };
  const found = await parentsAt(config, active, head, workTreeSince(store, head, save.paths, save.changes));
  const parents = found.flatMap((parent) => limitedToSaves(parent, save.saved, store));
  const planned = await plan({ rules, parents, subject: store.working(), now: currentTime() });
  const writes = await toWrites(planned, store.workTree, store, (save.stage ?? config.stage) ? store.indexes() : []);
  const { confirmed, others } = await recordAfter(
    planned,
    recorded,
    head.commit ? store.commit(head.commit) : NO_FILES,
  );
  return { ...writes, bumps: [...others, ...confirmed], confirmed: confirmed.length };
}
