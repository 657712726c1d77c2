// The pre-commit hook: the index is the subject, and the commit-to-be has one parent.
import { noWrites, type Writes } from '../apply/writes.ts';
import type { Config } from '../config/load.ts';
import { plan } from '../core/plan/plan.ts';
import type { Rule } from '../core/rules/rule.ts';
import { isAmending } from '../git/amend.ts';
import { stagedChanges } from '../git/changes.ts';
import { readHead, resolveCommit } from '../git/commits.ts';
import { operationUnderWay } from '../git/repository.ts';
import type { StagedDiff } from '../git/staged.ts';
import { parentIn, parentsAt } from '../snapshots/parents.ts';
import { storeFor } from '../snapshots/store.ts';
import { stateOf } from '../state/folder.ts';
import { currentTime } from '../system/clock.ts';
import { asNotMade, readProvisional } from './provisional.ts';
import { selectRules, withCiBranch } from './select-rules.ts';
import { toWrites } from './to-writes.ts';

export interface CommitWrites extends Writes {
  /** The commit that HEAD is at, and whether it is being amended. */
  head?: string;
  amends?: boolean;
  /** The merge or the like during which nothing is bumped. */
  operation?: string;
  triggered: Rule[];
}

/** `early` is a diff that was started on a guess, while the config was read. */
export async function planCommit(config: Config, early?: StagedDiff): Promise<CommitWrites> {
  const { repository, rules } = config;
  const head = withCiBranch(await readHead(repository));
  const { active } = selectRules(rules, ['hook'], head);
  const [state, operation] = [stateOf(repository), operationUnderWay(repository)];
  if (!active.length || operation) return { ...noWrites(state), head: head.commit, operation, triggered: [] };

  const amends = head.commit !== undefined && (await isAmending(repository));
  const commit = amends ? await resolveCommit(repository, `${head.commit}^`) : head.commit;
  const staged = early && early.commit === commit && early.isCurrent() ? early : undefined;
  const store = storeFor(config, { staged });
  const parents = await parentsAt(config, active, { ...head, commit }, async (since) =>
    parentIn(store, since, await (since === staged?.commit ? staged.changes : stagedChanges(repository, since))),
  );
  const indexes = store.indexes();
  const restated = head.commit ? asNotMade(readProvisional(state), store.commit(head.commit)) : undefined;
  const subject = { ...store.staging(indexes[0], parents[0].changes), restated };
  const planned = await plan({ rules, parents, subject, now: currentTime() });
  const triggered = planned.outcomes.flatMap(({ rule, triggers }) => (triggers.length ? rule : []));
  return {
    ...(await toWrites(planned, indexes[0], store, indexes)),
    gitWaits: true,
    head: head.commit,
    amends,
    triggered,
  };
}
