// Plans the pre-commit hook's bumps. They are computed for the staged files, against the new commit's parent.
import { noWrites, type Writes } from '../apply/writes.ts';
import type { Config } from '../config/load.ts';
import type { Rewrite } from '../core/bump/rewrite.ts';
import { type FileChange, NO_FILES, readText, type Snapshot } from '../core/paths/snapshot.ts';
import { plan } from '../core/plan/plan.ts';
import type { Rule } from '../core/rules/rule.ts';
import { allowsEmpty, isAmending } from '../git/amend.ts';
import { stagedChanges } from '../git/changes.ts';
import { readHead, resolveCommit } from '../git/commits.ts';
import { operationUnderWay } from '../git/repository.ts';
import type { StagedDiff } from '../git/staged.ts';
import { parentIn, parentsAt } from '../snapshots/parents.ts';
import { storeFor } from '../snapshots/store.ts';
import { stateOf } from '../state/folder.ts';
import { currentTime } from '../system/clock.ts';
import { bumpsFromStash } from './from-stash.ts';
import {
  asNotMade,
  readProvisional,
  readProvisionalAt,
  recordAfter,
  withOtherBranchesRules,
  writeProvisional,
} from './provisional.ts';
import { selectRules, withCiBranch } from './select-rules.ts';
import { planTakeBack } from './take-back.ts';
import { toWrites } from './to-writes.ts';

export interface CommitWrites extends Writes {
  /** The commit that HEAD is at, and whether it is being amended. */
  head?: string;
  amends?: boolean;
  /** The merge or the like during which nothing is bumped. */
  operation?: string;
  triggered: Rule[];
  /** Nothing was staged but provisional bumps without their cause, so git would have refused the commit. */
  isEmpty?: boolean;
  /** Set if the commit leaves out provisional bumps. It takes back those whose cause has left the work tree too. */
  planCleanUp?(): Promise<Writes>;
}

/** Whether the index equals the last commit once it has been rewritten. */
async function leavesNoChange(changes: FileChange[], patch: Rewrite[], last: Snapshot): Promise<boolean> {
  const isRewritten = ({ path, kind }: FileChange): boolean =>
    kind === 'modified' && patch.some((file) => file.path === path);
  if (!changes.length || !changes.every(isRewritten)) return false;
  const committed = await Promise.all(patch.map(({ path }) => readText(last, path)));
  return patch.every(({ after }, at) => committed[at]?.bytes.equals(after));
}

/** `early` lists the changes against HEAD. It is not used for an amendment, or if the index has changed since. */
export async function planCommit(config: Config, early?: StagedDiff): Promise<CommitWrites> {
  const { repository, rules } = config;
  const head = withCiBranch(await readHead(repository));
  const { active } = selectRules(rules, ['hook'], head);
  const [state, operation] = [stateOf(repository), operationUnderWay(repository)];
  const popped = operation || !head.commit ? [] : await bumpsFromStash(config, head.commit);
  if (operation || !(active.length || popped.length || readProvisional(state).length))
    return { ...noWrites(state), head: head.commit, operation, triggered: [] };

  const amends = head.commit !== undefined && (await isAmending(repository));
  const commit = amends ? await resolveCommit(repository, `${head.commit}^`) : head.commit;
  const staged = early && early.commit === commit && early.isCurrent() ? early : undefined;
  const store = storeFor(config, { staged });
  const found = await parentsAt(config, active, { ...head, commit }, async (since) =>
    parentIn(store, since, await (since === staged?.commit ? staged.changes : stagedChanges(repository, since))),
  );
  const indexes = store.indexes();
  const [{ changes }] = found;
  const last = head.commit ? store.commit(head.commit) : NO_FILES;
  const recorded = [
    ...readProvisionalAt(state, head.commit, (file) => changes.some(({ path }) => path === file)),
    ...popped,
  ];
  const parents = recorded.length ? withOtherBranchesRules(found, rules, ['hook']) : found;
  const subject = { ...store.staging(indexes[0], changes), restated: asNotMade(recorded, last) };
  const planned = await plan({ rules, parents, subject, now: currentTime() });
  const triggered = planned.outcomes.flatMap(({ rule, triggers }) => (triggers.length ? rule : []));
  const writes = await toWrites(planned, indexes[0], store, indexes);
  const { confirmed, others } = await recordAfter(planned, recorded, last);
  const inCommit = { head: head.commit, bumps: confirmed };
  const planCleanUp = async (): Promise<Writes> => {
    const cleanUp = await planTakeBack(config, others);
    // If `git commit -a` fails, git goes back to an index that may still hold a bump that is taken back here.
    const onWritten = (): void => writeProvisional(state, [...cleanUp.bumps, ...cleanUp.takenBack], inCommit);
    return { ...cleanUp, gitWaits: true, onWritten };
  };
  return {
    ...writes,
    gitWaits: true,
    head: head.commit,
    amends,
    triggered,
    isEmpty: !amends && (await leavesNoChange(changes, writes.patch, last)) && !allowsEmpty(),
    planCleanUp: others.some(({ isStashed }) => !isStashed) ? planCleanUp : undefined,
    onWritten: () => writeProvisional(state, others, inCommit),
  };
}
