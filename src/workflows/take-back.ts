// Takes back the watcher's bumps whose cause has gone.
import { noWrites, type Writes } from '../apply/writes.ts';
import type { Config } from '../config/load.ts';
import { byFile } from '../core/plan/next-value.ts';
import { plan } from '../core/plan/plan.ts';
import { readHead } from '../git/commits.ts';
import { operationUnderWay } from '../git/repository.ts';
import { parentsAt, workTreeSince } from '../snapshots/parents.ts';
import { storeFor } from '../snapshots/store.ts';
import { stateOf } from '../state/folder.ts';
import { currentTime } from '../system/clock.ts';
import { asNotMade, matchProvisional, type ProvisionalBump, readProvisional } from './provisional.ts';
import { selectRules, withCiBranch } from './select-rules.ts';
import { toWrites } from './to-writes.ts';

/** `bumps` are those that stay provisional. One that has been committed or set by hand is neither. */
export async function planTakeBack(config: Config): Promise<Writes & { bumps: ProvisionalBump[] }> {
  const { repository, rules } = config;
  const [state, store, head] = [stateOf(repository), storeFor(config), withCiBranch(await readHead(repository))];
  const recorded = readProvisional(state);
  if (!head.commit || !recorded.length || operationUnderWay(repository)) return { ...noWrites(state), bumps: recorded };
  const last = store.commit(head.commit);
  const { active } = selectRules(rules, ['watch'], head);
  const parents = await parentsAt(config, active, head, workTreeSince(store, head));
  const ask = (bumps: ProvisionalBump[], among: typeof parents): ReturnType<typeof plan> =>
    plan({
      rules,
      parents: among,
      subject: { ...store.working(), restated: asNotMade(bumps, last) },
      now: currentTime(),
    });

  // First which of them all uncommitted work still calls for. Then the others alone, so that nothing else is bumped.
  const { outcomes } = await ask(recorded, parents);
  if (outcomes.some(({ fault, doubt }) => fault ?? doubt)) return { ...noWrites(state), bumps: recorded };
  const [standing, due] = [new Set<ProvisionalBump>(), new Set<ProvisionalBump>()];
  for (const values of outcomes.flatMap((outcome) => byFile(outcome.values))) {
    for (const { bump } of await matchProvisional(values, recorded, last))
      if (bump) (values[0].isDue ? due : standing).add(bump);
  }
  const causeless = [...standing].filter((bump) => !due.has(bump));
  const planned = await ask(
    causeless,
    parents.map((parent) => ({ ...parent, changes: [] })),
  );
  return { ...(await toWrites(planned, store.workTree, store, store.indexes())), bumps: [...due] };
}
