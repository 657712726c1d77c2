// Compares the provisional bumps with the work tree, and reverts those whose triggering change is gone.
import { noWrites, type Writes } from '../apply/writes.ts';
import type { Config } from '../config/load.ts';
import { plan } from '../core/plan/plan.ts';
import type { Plan } from '../core/plan/types.ts';
import { readHead } from '../git/commits.ts';
import { operationUnderWay } from '../git/repository.ts';
import { parentsAt, workTreeSince } from '../snapshots/parents.ts';
import { storeFor } from '../snapshots/store.ts';
import { stateOf } from '../state/folder.ts';
import { currentTime } from '../system/clock.ts';
import { followCarried } from './carried.ts';
import {
  asNotMade,
  distinct,
  type Match,
  matchProvisional,
  type ProvisionalBump,
  withOtherBranchesRules,
} from './provisional.ts';
import { selectRules, withCiBranch } from './select-rules.ts';
import { toWrites } from './to-writes.ts';

export interface TakeBack extends Writes {
  /** The bumps that are still provisional. That excludes those that were committed or replaced by hand. */
  bumps: ProvisionalBump[];
  takenBack: ProvisionalBump[];
  /** Changed files that need a new bump, because git has carried them to another commit. */
  toBumpAgain: string[];
}

/** `writtenByGit` are the files that the watcher has seen git write since the last call. */
export async function planTakeBack(
  config: Config,
  recorded: ProvisionalBump[],
  writtenByGit: Set<string> = new Set(),
): Promise<TakeBack> {
  const { repository, rules } = config;
  const [store, head] = [storeFor(config), withCiBranch(await readHead(repository))];
  const unchanged = { ...noWrites(stateOf(repository)), bumps: recorded, takenBack: [], toBumpAgain: [] };
  if (!head.commit || !recorded.length || operationUnderWay(repository)) return unchanged;
  const last = store.commit(head.commit);
  const { active } = selectRules(rules, ['watch', 'hook'], head);
  const own = await parentsAt(config, active, head, workTreeSince(store, head));
  const parents = withOtherBranchesRules(own, rules, ['watch', 'hook']);
  const ask = (bumps: ProvisionalBump[], among: typeof parents): Promise<Plan> =>
    plan({
      rules,
      parents: among,
      subject: { ...store.working(), restated: asNotMade(bumps, last) },
      now: currentTime(),
    });

  // The first plan only finds out which bumps the uncommitted changes still need.
  const current = await ask(recorded, parents);
  if (current.outcomes.some(({ fault, readError }) => fault ?? readError)) return unchanged;
  const found = await matchProvisional(current, recorded, last);
  const { matches, stashed, needNewBump } = await followCarried(repository, recorded, found, writtenByGit);
  const bumpsOf = (among: Match[]): ProvisionalBump[] => among.flatMap(({ bump }) => bump ?? []);
  const due = distinct(bumpsOf(matches.filter(({ value }) => value.isDue)), bumpsOf(needNewBump));
  const takenBack = distinct(bumpsOf(matches), due);
  const valuesToBumpAgain = new Set(needNewBump.map(({ value }) => value));
  const causes = current.outcomes.flatMap(({ values, triggers }) =>
    values.some((value) => valuesToBumpAgain.has(value)) ? triggers : [],
  );

  // The second plan is given no changes, so it only reverts and bumps nothing.
  const planned = await ask(
    takenBack,
    parents.map((parent) => ({ ...parent, changes: [] })),
  );
  const writes = await toWrites(planned, store.workTree, store, store.indexes());
  return { ...writes, bumps: [...stashed, ...due], takenBack, toBumpAgain: causes };
}
