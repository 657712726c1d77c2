// A rebase skips the commits that have been picked upstream, but numbump's steps hide them from git. Mostly such a
// commit comes out empty, and the correction drops it. This takes out the others, such as one that upstream has
// reverted since, or one on a side branch of `--rebase-merges`.
import type { Config } from '../config/load.ts';
import { NumbumpError } from '../core/errors.ts';
import { gitArguments } from '../git/arguments.ts';
import { type Commit, commitBytes, readCommits } from '../git/objects.ts';
import { type Repository, readLine } from '../git/repository.ts';
import { askGit, runGit } from '../git/run.ts';
import { selectRules } from '../workflows/select-rules.ts';
import { type Made, REFLOG_PREFIX } from './made.ts';
import { PatchComparer } from './patch-ids.ts';
import { mergesNothing, rebaseFile } from './rebase-state.ts';
import { isSigned, signLike } from './sign.ts';

/** The new commits whose originals git would have skipped, had it known them for picks. */
export async function findPickedUpstream(config: Config, made: Made): Promise<Commit[]> {
  const { repository } = config;
  // The list that git first offered. A comment in it names the range: "# Rebase UPSTREAM..TIP onto …".
  const todo = readLine(rebaseFile(repository, 'git-rebase-todo.backup')) ?? '';
  const [, upstream, tip] = /^[^\w\s]+ .*\b([\da-f]{4,})\.\.([\da-f]{4,})\b/m.exec(todo) ?? [];
  const { active } = selectRules(config.rules, ['hook'], made);
  if (!upstream || !active.length || !made.commits.length) return [];
  const listed = await askGit(repository, ['rev-list', '--no-merges', '--left-right', `${upstream}...${tip}`, '--']);
  const side = (mark: string): string[] =>
    listed?.split('\n').flatMap((line) => (line[0] === mark ? line.slice(1) : [])) ?? [];
  const done = readLine(rebaseFile(repository, 'done')) ?? '';
  // A commit that the user has reworded, edited or squashed is more than a pick.
  const plainPicks = new Set(done.match(/(?<=^(?:p|pick) )[\da-f]+/gm));
  const originalOf = ({ id }: Commit): string => made.originals.get(id)?.join() ?? '';
  const own = side('>').filter((id) => plainPicks.has(id));
  if (!own.length || !side('<').length) return [];

  const comparer = new PatchComparer(config, active);
  const picked = await comparer.findPicked(own, side('<'));
  const found = made.commits.filter((commit) => picked.has(originalOf(commit)));
  const isLeft = await Promise.all(found.map((commit) => made.keepsEmpty || comparer.changesContent(commit)));
  return found.filter((_, at) => isLeft[at]);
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

async function mergedTree(
  repository: Repository,
  [ours, theirs]: string[],
  env?: Record<string, string>,
): Promise<string> {
  const { code, stdout } = await runGit(repository, ['merge-tree', '--write-tree', ours, theirs], {
    answers: [1],
    env,
  });
  if (code) throw new NumbumpError('a later commit does not apply without it');
  return stdout.toString().split('\n', 1)[0];
}

/** Makes a commit again on other parents. Returns its first parent if nothing is left of it. */
async function redo(repository: Repository, commit: Commit, parents: string[], keepsEmpty = false): Promise<string> {
  if (parents.length > 2) throw new NumbumpError('a later commit merges more than two branches');
  const [old, now] = await readCommits(repository, [commit.parents[0], parents[0]]);
  // git merges from the common ancestor, so for a pick the new parent's files are put on top of the old parent.
  const tree = await (parents.length > 1
    ? mergedTree(repository, parents, { [`GITHEAD_${parents[1]}`]: parents[1] })
    : mergedTree(repository, [await storeCommit(repository, { ...now, parents: [old.id] }), commit.id]));
  if (parents.length === 1 && tree === now.tree && commit.tree !== old.tree && !keepsEmpty) return now.id;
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
export async function takeOut(repository: Repository, made: Made, skipped: Commit[]): Promise<Remade> {
  const dropped: string[] = [];
  const newIds = new Map<string, string>();
  for (const commit of made.commits) {
    const parents = commit.parents.map((id) => newIds.get(id) ?? id);
    const isLeftOut = skipped.includes(commit) || (await mergesNothing(repository, commit, newIds));
    if (!isLeftOut && parents.join() === commit.parents.join()) continue;
    const id = isLeftOut ? parents[0] : await redo(repository, commit, parents, made.keepsEmpty);
    newIds.set(commit.id, id);
    if (id === parents[0]) dropped.push(commit.id);
  }
  const old = (made.commits.at(-1) as Commit).id;
  const tip = newIds.get(old) as string;
  const switchFiles = (from: string, to: string): Promise<unknown> =>
    runGit(repository, ['read-tree', '-m', '-u', from, to]);
  await switchFiles(old, tip);
  try {
    await runGit(repository, ['update-ref', '-m', `${REFLOG_PREFIX} without picked commits`, 'HEAD', tip, old]);
  } catch (error) {
    await switchFiles(tip, old);
    throw error;
  }
  const renamed = (id: string): string => newIds.get(id) ?? id;
  const kept = made.commits.map(({ id }) => id).filter((id) => !dropped.includes(id));
  const originals = new Map(kept.map((id) => [renamed(id), made.originals.get(id) ?? []]));
  const madeAtStops = new Set(kept.filter((id) => made.madeAtStops?.has(id)).map(renamed));
  const commits = await readCommits(repository, kept.map(renamed));
  return { made: { ...made, commits, originals, madeAtStops }, newIds, dropped };
}
