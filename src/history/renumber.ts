// Corrects the commits that a git command has just made, and moves the branch to them.
import { noWrites, type Writes } from '../apply/writes.ts';
import type { Config } from '../config/load.ts';
import { NumbumpError } from '../core/basics/errors.ts';
import { plan } from '../core/plan/plan.ts';
import { isConventional } from '../core/rules/levels.ts';
import { committedChanges } from '../git/changes.ts';
import { type Head, resolveCommit } from '../git/commits.ts';
import { runGit } from '../git/run.ts';
import { storeFor } from '../snapshots/store.ts';
import { stateOf } from '../state/folder.ts';
import { currentTime } from '../system/clock.ts';
import { selectRules } from '../workflows/select-rules.ts';
import { toWrites } from '../workflows/to-writes.ts';
import { CommitFiles } from './commit-files.ts';
import { type Correction, Corrector } from './correct.ts';
import { type Made, REFLOG_PREFIX } from './made.ts';
import { writeCommits } from './write-commits.ts';

export interface Renumbering extends Writes {
  corrections: Correction[];
  /** Each commit that was replaced, with the one that took its place. Empty in a dry run. */
  newIds: Map<string, string>;
}

/** Plans the correction. It stores the new commits, unless it is a dry run, but moves no ref. */
export async function planRenumbering(config: Config, made: Made, isDry = false): Promise<Renumbering> {
  const { repository } = config;
  const state = stateOf(repository);
  const { active } = selectRules(config.rules, ['hook'], made);
  // pre-commit has numbered a plain commit, but could not know the level in its message.
  const rules = made.command === 'commit' ? active.filter(isConventional) : active;
  const { corrections = [], tip } =
    rules.length && made.commits.length ? await new Corrector(config, rules, made).correctAll() : {};
  const changed = corrections.filter(({ rewrites, emptied }) => rewrites.length || emptied === 'dropped');
  if (!tip || !changed.length) return { ...noWrites(state), corrections: [], newIds: new Map() };

  if (made.isTipHeld && tip.edits.paths().length)
    throw new NumbumpError('git lets no hook change the last of several picks during --continue');
  const store = storeFor(config);
  const writes = await toWrites(tip, tip.subject, store, store.indexes());
  const newIds = isDry ? new Map() : await writeCommits(state, repository, corrections);
  const old = (made.commits.at(-1) as Made['commits'][number]).id;
  const reason = made.command === 'renumber' ? REFLOG_PREFIX : `${REFLOG_PREFIX} after ${made.command}`;
  // With the old id, git moves the branch only if nobody else has.
  const finish = async (): Promise<void> =>
    void (await runGit(repository, ['update-ref', '-m', reason, 'HEAD', newIds.get(old), old]));
  return { ...writes, finish, corrections: changed, newIds };
}

/**
 * After a fast-forward: the commit that it began at, if the commits since then changed watched files without a bump.
 */
export async function unbumpedSince(config: Config, head: Head): Promise<string | undefined> {
  const { repository, rules } = config;
  const { active } = selectRules(rules, ['hook'], head);
  const before = active.length ? await resolveCommit(repository, 'ORIG_HEAD') : undefined;
  if (!before || !head.commit || before === head.commit) return undefined;
  const files = new CommitFiles(config);
  const parents = [
    { rules: active, snapshot: files.made(before), changes: await committedChanges(repository, before, head.commit) },
  ];
  const { outcomes, edits } = await plan({ rules, parents, subject: files.subject(head.commit), now: currentTime() });
  const isBumpMissing = outcomes.some(({ values }) =>
    values.some((value) => value.hit.value === value.base?.value && edits.valueAt(value) !== value.hit.value),
  );
  return isBumpMissing ? before : undefined;
}
