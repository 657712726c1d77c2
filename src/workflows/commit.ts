// The pre-commit hook: the index is the subject, and the commit-to-be has one parent.
import { noWrites, type Writes } from '../apply/writes.ts';
import type { Config } from '../config/load.ts';
import { plan } from '../core/plan/plan.ts';
import { isAmending } from '../git/amend.ts';
import { stagedChanges } from '../git/changes.ts';
import { readHead, resolveCommit } from '../git/commits.ts';
import { operationUnderWay } from '../git/repository.ts';
import { diffStaged, type StagedDiff } from '../git/staged.ts';
import { parentIn, parentsAt } from '../snapshots/parents.ts';
import { storeFor } from '../snapshots/store.ts';
import { stateOf } from '../state/folder.ts';
import { currentTime } from '../system/clock.ts';
import { selectRules, withCiBranch } from './select-rules.ts';
import { toWrites } from './to-writes.ts';

/** `early` is a diff that was started on a guess, while the config was read. */
export async function planCommit(config: Config, early?: StagedDiff): Promise<Writes> {
  const { repository, rules } = config;
  const head = withCiBranch(await readHead(repository));
  const { active } = selectRules(rules, ['hook'], head);
  if (!active.length || operationUnderWay(repository)) return noWrites(stateOf(repository));

  const amends = head.commit !== undefined && (await isAmending(repository));
  const commit = amends ? await resolveCommit(repository, `${head.commit}^`) : head.commit;
  const staged = commit
    ? early?.commit === commit && early.isCurrent()
      ? early
      : diffStaged(repository, commit)
    : undefined;
  const store = storeFor(config, { staged });
  const parents = await parentsAt(config, active, { ...head, commit }, async (since) =>
    parentIn(store, since, await (since === staged?.commit ? staged.changes : stagedChanges(repository, since))),
  );
  const indexes = store.indexes();
  const planned = await plan({
    rules,
    parents,
    subject: store.staging(indexes[0], parents[0].changes),
    now: currentTime(),
  });
  return { ...(await toWrites(planned, indexes[0], store, indexes)), gitWaits: true };
}
