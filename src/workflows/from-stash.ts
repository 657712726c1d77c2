// Recognises provisional bumps that `git stash pop` has brought back while no watcher was there to see it. The pop
// leaves the tree that it wrote in AUTO_MERGE (see gitrevisions(7)), until the next commit or reset.
import { join } from 'node:path';
import type { Config } from '../config/load.ts';
import { plan } from '../core/plan/plan.ts';
import { reflogSince } from '../git/reflog.ts';
import { type Repository, readLine } from '../git/repository.ts';
import { storeFor } from '../snapshots/store.ts';
import { stateOf } from '../state/folder.ts';
import { currentTime } from '../system/clock.ts';
import { statOf } from '../system/files.ts';
import { recognise } from './carried.ts';
import { asNotMade, distinct, matchProvisional, type ProvisionalBump, readRewritten } from './provisional.ts';

/** A stash shows in the reflog as one reset. After a second reset, or a commit, the number may have been typed. */
function mayBeStashedSince(repository: Repository, reflogSize: number | undefined): boolean {
  const since = reflogSize ? reflogSince(repository, reflogSize) : undefined;
  const count = (command: string): number => since?.filter((entry) => entry.startsWith(command)).length ?? Infinity;
  return count('commit') === 0 && count('reset') <= 1;
}

/** Returns the bumps as they stand now, above the values of `head`. */
export async function bumpsFromStash(config: Config, head: string): Promise<ProvisionalBump[]> {
  const { repository, rules } = config;
  const autoMerge = join(repository.gitDir, 'AUTO_MERGE');
  const poppedAt = statOf(autoMerge)?.mtimeMs;
  // `merge --squash` and `cherry-pick -n` write AUTO_MERGE too, along with a message.
  if (poppedAt === undefined || ['SQUASH_MSG', 'MERGE_MSG'].some((name) => statOf(join(repository.gitDir, name))))
    return [];
  const candidates = readRewritten(stateOf(repository))
    .flatMap(({ rewritten, reflogSize }) =>
      rewritten.length && mayBeStashedSince(repository, reflogSize) ? rewritten : [],
    )
    .filter(({ path }) => (statOf(join(repository.root, path))?.mtimeMs ?? Infinity) <= poppedAt);
  const tree = candidates.length > 0 && readLine(autoMerge);
  if (!tree) return [];

  const store = storeFor(config);
  const last = store.commit(head);
  // With no changes, the plan only locates the values in the candidates' files.
  const located = await plan({
    rules,
    parents: [{ rules, snapshot: last, changes: [] }],
    subject: { ...store.working(), ...store.commit(tree), restated: asNotMade(candidates, last) },
    now: currentTime(),
  });
  const matches = await matchProvisional(located, [], last);
  return distinct(matches.flatMap((match) => recognise(match, candidates).bump ?? []));
}
