// A rebase skips the commits that have been picked upstream, but numbump's steps hide them from git. Mostly such a
// commit comes out empty, and the correction drops it. This takes out the others, such as one that upstream has
// reverted since, or one on a side branch of `--rebase-merges`.
import type { Config } from '../config/load.ts';
import { NumbumpError } from '../core/basics/errors.ts';
import { gitArguments } from '../git/arguments.ts';
import { type Commit, commitBytes, readCommits } from '../git/objects.ts';
import { type Repository, readLine } from '../git/repository.ts';
import { askGit, pathspec, runGit } from '../git/run.ts';
import { selectRules } from '../workflows/select-rules.ts';
import { type Made, REFLOG_PREFIX, withPicksInPlace } from './made.ts';
import { PatchComparer } from './patch-ids.ts';
import { mergesNothing, rebaseFile } from './rebase-state.ts';
import { isSigned, signLike } from './sign.ts';

/** The commits of a range that are not merges. With `paths`, only those that change one of them. */
async function plainCommits(repository: Repository, range: string, paths?: string[]): Promise<string[]> {
  const listed = await askGit(repository, ['rev-list', '--no-merges', '--full-history', range, ...pathspec(paths)]);
  return listed ? listed.split('\n') : [];
}

export interface PickedUpstream {
  /** The commits that git would have skipped, if it had recognised their originals as picked upstream. */
  picked: Commit[];
  /** The commits of the rebase, those included. */
  among: Made;
}

export async function findPickedUpstream(config: Config, made: Made): Promise<PickedUpstream> {
  const { repository } = config;
  // The list that git first offered. A comment in it names the range: "# Rebase UPSTREAM..TIP onto …".
  const todo = readLine(rebaseFile(repository, 'git-rebase-todo.backup')) ?? '';
  const [, upstream, tip] = /^[^\w\s]+ .*\b([\da-f]{4,})\.\.([\da-f]{4,})\b/m.exec(todo) ?? [];
  const { active } = selectRules(config.rules, ['hook'], made);
  if (!upstream || !active.length || !made.commits.length) return { picked: [], among: made };
  const done = readLine(rebaseFile(repository, 'done')) ?? '';
  // A commit that the user has reworded, edited or squashed is more than a pick.
  const plainPicks = new Set(done.match(/(?<=^(?:p|pick) )[\da-f]+/gm));
  const own = (await plainCommits(repository, `${upstream}..${tip}`)).filter((id) => plainPicks.has(id));

  const comparer = new PatchComparer(config, active);
  const picked = await comparer.findPicked(own, (paths) => plainCommits(repository, `${tip}..${upstream}`, paths));
  const withContent = async (commits: Commit[]): Promise<Commit[]> => {
    const isLeft = await Promise.all(commits.map((commit) => made.keepsEmpty || comparer.changesContent(commit)));
    return commits.filter((_, at) => isLeft[at]);
  };
  const originals = (await withContent(await readCommits(repository, [...picked]))).map(({ id }) => id);
  const among = originals.length ? await withPicksInPlace(repository, made, originals) : made;
  const found = among.commits.filter(({ id }) => picked.has(among.originals.get(id)?.join() ?? ''));
  return { picked: await withContent(found), among };
}

/** Whether the user wants such commits skipped. Undefined after a stop, since git keeps no note of the option. */
export function skipsPicked(): boolean | undefined {
  const args = gitArguments();
  if (!args.includes('rebase') || args.some((arg) => /^--(con|sk)/.test(arg))) return undefined;
  const option = args.findLast((arg) => /^--(no-)?rea/.test(arg)) ?? args.find((arg) => arg.startsWith('--keep-b'));
  return option === undefined || option.startsWith('--no-');
}

async function storeCommit(repository: Repository, commit: Commit): Promise<string> {
  const args = ['hash-object', '-w', '-t', 'commit', '--stdin'];
  return (await runGit(repository, args, { input: commitBytes(commit) })).stdout.toString().trim();
}

/** Merges two commits into a tree. `isPick` tells the merge driver that this replays one commit's change. */
async function mergedTree(repository: Repository, [ours, theirs]: string[], isPick = false): Promise<string> {
  const options = { answers: [1], env: isPick ? {} : { [`GITHEAD_${theirs}`]: theirs } };
  const { code, stdout } = await runGit(repository, ['merge-tree', '--write-tree', ours, theirs], options);
  if (code) throw new NumbumpError('a later commit does not apply without it');
  return stdout.toString().split('\n', 1)[0];
}

/** The files of a merge that is made again from other parents. */
async function mergeAgain(repository: Repository, commit: Commit, parents: string[]): Promise<string> {
  if (parents.length > 2 || (await mergedTree(repository, commit.parents)) !== commit.tree)
    throw new NumbumpError('a later merge has changes of its own, or more than two parents');
  return mergedTree(repository, parents);
}

/** Makes a commit again on the parents that have replaced its own. Returns the first if nothing is left of it. */
async function redo(repository: Repository, commit: Commit, newIds: Map<string, string>, made: Made): Promise<string> {
  const parents = commit.parents.map((id) => newIds.get(id) ?? id);
  const [old, now] = await readCommits(repository, [commit.parents[0], parents[0]]);
  const isMerge = parents.length > 1;
  // git merges from the common ancestor, so for a pick the new parent's files are put on top of the old parent.
  const tree = await (isMerge
    ? mergeAgain(repository, commit, parents)
    : mergedTree(repository, [await storeCommit(repository, { ...now, parents: [old.id] }), commit.id], true));
  const isEmptied = tree === now.tree && commit.tree !== old.tree && !made.keepsEmpty;
  if (isMerge ? await mergesNothing(repository, commit, newIds) : isEmptied) return now.id;
  const copy = { ...commit, tree, parents };
  return isSigned(commit) ? signLike(repository, copy) : storeCommit(repository, copy);
}

export interface Remade {
  made: Made;
  /** Each commit that was replaced, with the one that took its place. */
  newIds: Map<string, string>;
  dropped: string[];
}

/** Moves the branch, the index and the work tree to a history without these commits. Uncommitted work stays. */
export async function removeCommits(repository: Repository, made: Made, skipped: Commit[]): Promise<Remade> {
  const dropped: string[] = [];
  const newIds = new Map<string, string>();
  const renamed = (id: string): string => newIds.get(id) ?? id;
  for (const commit of made.commits) {
    const isSkipped = skipped.includes(commit);
    if (!isSkipped && !commit.parents.some((id) => newIds.has(id))) continue;
    const parent = renamed(commit.parents[0]);
    newIds.set(commit.id, isSkipped ? parent : await redo(repository, commit, newIds, made));
    if (newIds.get(commit.id) === parent) dropped.push(commit.id);
  }
  const old = (made.commits.at(-1) as Commit).id;
  const tip = renamed(old);
  const switchFiles = (from: string, to: string): Promise<unknown> =>
    runGit(repository, ['read-tree', '-m', '-u', from, to]);
  await switchFiles(old, tip);
  try {
    await runGit(repository, ['update-ref', '-m', `${REFLOG_PREFIX} without picked commits`, 'HEAD', tip, old]);
  } catch (error) {
    await switchFiles(tip, old);
    throw error;
  }
  const kept = made.commits.map(({ id }) => id).filter((id) => !dropped.includes(id));
  const originals = new Map(kept.map((id) => [renamed(id), made.originals.get(id) ?? []]));
  const madeAtStops = new Set(kept.filter((id) => made.madeAtStops?.has(id)).map(renamed));
  const commits = await readCommits(repository, kept.map(renamed));
  return { made: { ...made, commits, originals, madeAtStops }, newIds, dropped };
}
