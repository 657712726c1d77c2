// Brings the provisional bumps up to date with the work tree. One whose cause has gone is taken back, and one that git
// has carried to another commit is recognised there.
import { noWrites, type Writes } from '../apply/writes.ts';
import type { Config } from '../config/load.ts';
import { tryNext } from '../core/bumper.ts';
import { plan } from '../core/plan/plan.ts';
import type { Plan } from '../core/plan/types.ts';
import { committedChanges } from '../git/changes.ts';
import { readHead, resolveCommit } from '../git/commits.ts';
import { operationUnderWay, type Repository } from '../git/repository.ts';
import { askGit } from '../git/run.ts';
import { parentsAt, workTreeSince } from '../snapshots/parents.ts';
import { storeFor } from '../snapshots/store.ts';
import { stateOf } from '../state/folder.ts';
import { currentTime } from '../system/clock.ts';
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
  /** The bumps that stay provisional. One that has been committed or typed over does not. */
  bumps: ProvisionalBump[];
  takenBack: ProvisionalBump[];
  /** Changed files that need a new bump, because git has moved them to a commit that holds their old one's number. */
  owed: string[];
}

/** The bump that a value is, if git has brought back one of the `missing`, on the same commit or on another. */
function carriedBump({ value, committed }: Match, missing: ProvisionalBump[]): ProvisionalBump | undefined {
  const { file, hit, bumper } = value;
  const candidates = missing.filter(({ path }) => path === file.path);
  const same = candidates.find((bump) => bump.committed === committed?.value && bump.to === hit.value);
  if (same) return { ...same, isStashed: undefined };
  if (!committed || !candidates.length || tryNext(bumper, committed) !== hit.value) return undefined;
  return { path: file.path, committed: committed.value, from: committed.value, to: hit.value };
}

/** Undefined if there is no stash. */
async function pathsInLastStash(repository: Repository): Promise<string[] | undefined> {
  const stash = await resolveCommit(repository, 'refs/stash');
  return stash ? (await committedChanges(repository, `${stash}^`, stash)).map(({ path }) => path) : undefined;
}

async function lastMoveWasCommit(repository: Repository): Promise<boolean> {
  const reason = await askGit(repository, ['reflog', '-1', '--no-show-signature', '--format=%gs']);
  return !reason || reason.startsWith('commit');
}

/** Decides on the bumps that are in the work tree no more: each is owed again, waits in a stash, or is forgotten. */
async function accountFor(
  missing: ProvisionalBump[],
  matches: Match[],
  { outcomes }: Plan,
  repository: Repository,
  writtenByGit: Set<string>,
): Promise<{ stashed: ProvisionalBump[]; owed: string[] }> {
  const [stashed, owed]: [ProvisionalBump[], string[]] = [[], []];
  if (!missing.length) return { stashed, owed };
  const [inStash, wasCommit] = await Promise.all([pathsInLastStash(repository), lastMoveWasCommit(repository)]);
  for (const bump of missing) {
    const inFile = matches.filter(({ value }) => value.file.path === bump.path);
    const isTyped = inFile.some((match) => !match.bump && match.committed?.value !== match.value.hit.value);
    const isOnNewBase = !inFile.some(({ committed }) => committed?.value === bump.committed);
    const due = inFile.find((match) => match.value.isDue && !match.bump)?.value;
    if (isTyped) continue;
    if (due && isOnNewBase && (bump.isStashed || !wasCommit))
      owed.push(...outcomes.flatMap(({ values, triggers }) => (values.includes(due) ? triggers : [])));
    else if (inStash && (bump.isStashed || (writtenByGit.has(bump.path) && inStash.includes(bump.path))))
      stashed.push({ ...bump, isStashed: true });
  }
  return { stashed, owed };
}

/** `writtenByGit` are the files that the watcher has seen git write since the last call. */
export async function planTakeBack(
  config: Config,
  recorded: ProvisionalBump[],
  writtenByGit: Set<string> = new Set(),
): Promise<TakeBack> {
  const { repository, rules } = config;
  const [store, head] = [storeFor(config), withCiBranch(await readHead(repository))];
  const unchanged = { ...noWrites(stateOf(repository)), bumps: recorded, takenBack: [], owed: [] };
  if (!head.commit || !recorded.length || operationUnderWay(repository)) return unchanged;
  const last = store.commit(head.commit);
  const { active } = selectRules(rules, ['watch', 'hook'], head);
  const found = await parentsAt(config, active, head, workTreeSince(store, head));
  const parents = withOtherBranchesRules(found, rules, ['watch', 'hook']);
  const ask = (bumps: ProvisionalBump[], among: typeof parents): Promise<Plan> =>
    plan({
      rules,
      parents: among,
      subject: { ...store.working(), restated: asNotMade(bumps, last) },
      now: currentTime(),
    });

  // The first plan only tells which bumps the uncommitted work still calls for.
  const current = await ask(recorded, parents);
  if (current.outcomes.some(({ fault, doubt }) => fault ?? doubt)) return unchanged;
  const matches = await matchProvisional(current, recorded, last);
  const present = new Set(matches.map(({ bump }) => bump));
  const missing = recorded.filter((bump) => !present.has(bump));
  const carriedTo = new Set<string>();
  for (const match of matches.filter(({ bump, value }) => !bump && writtenByGit.has(value.file.path))) {
    match.bump = carriedBump(match, missing);
    if (match.bump) carriedTo.add(match.bump.path);
  }
  const due = distinct(matches.flatMap(({ bump, value }) => (bump && value.isDue ? bump : [])));
  const takenBack = distinct(
    matches.flatMap(({ bump }) => bump ?? []),
    due,
  );
  const lost = missing.filter(({ path }) => !carriedTo.has(path));
  const { stashed, owed } = await accountFor(lost, matches, current, repository, writtenByGit);

  // The second has no changes, so that it bumps nothing.
  const planned = await ask(
    takenBack,
    parents.map((parent) => ({ ...parent, changes: [] })),
  );
  const writes = await toWrites(planned, store.workTree, store, store.indexes());
  return { ...writes, bumps: [...stashed, ...due], takenBack, owed };
}
