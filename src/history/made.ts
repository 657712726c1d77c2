// Finds the commits that a git command has just made, and their originals. No other commit may be corrected.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { groupBy } from '../core/basics/remember.ts';
import { gitArguments } from '../git/arguments.ts';
import { findObjects } from '../git/blobs.ts';
import { type Head, resolveCommit } from '../git/commits.ts';
import { type Commit, identityOf, readCommits } from '../git/objects.ts';
import { mergedHeads } from '../git/picking.ts';
import { type Repository, readLine } from '../git/repository.ts';
import { askGit } from '../git/run.ts';
import type { Note } from '../state/notes.ts';
import { keepsEmptyPicks, readPicks, seriesStart } from './picks.ts';
import { pendingRefs, rebaseFile, rewrittenCommits } from './rebase-state.ts';

export interface Made {
  command: 'merge' | 'rebase' | 'cherry-pick' | 'revert' | 'am' | 'commit' | 'renumber';
  /** The new commits, parents first. The last one is HEAD. */
  commits: Commit[];
  /** For each new commit, the commits that it replays or reverts, if they are known. A squash has several. */
  originals: Map<string, string[]>;
  /** The commits that `git commit` made while a rebase had stopped. */
  madeAtStops?: Set<string>;
  branch?: string;
  /** The branch's former tip, if the command removed commits from the branch. */
  formerTip?: string;
  /** The user has asked git to keep commits that turn out empty. */
  keepsEmpty?: boolean;
  /** git is about to compare HEAD with the index that it has in memory, so the last commit's files cannot change. */
  isTipHeld?: boolean;
}

/** The text with which numbump's entries in the reflog begin. */
export const REFLOG_PREFIX = 'numbump: renumber';
const MAX_REFLOG = 100_000;

interface ReflogEntry {
  id: string;
  action: string;
}

const linesOf = async (repository: Repository, args: string[]): Promise<string[]> =>
  (await askGit(repository, args))?.split('\n').filter(Boolean) ?? [];

async function readReflog(repository: Repository, count: number): Promise<ReflogEntry[]> {
  const lines = await linesOf(repository, [
    'log',
    '-g',
    '--no-show-signature',
    '--format=%H %gs',
    `-${count}`,
    'HEAD',
    '--',
  ]);
  return lines.map((line) => ({ id: line.slice(0, line.indexOf(' ')), action: line.slice(line.indexOf(' ') + 1) }));
}

/** The ids of the commits of HEAD that these revisions do not reach, parents first. */
const idsBeyond = (repository: Repository, known: string[]): Promise<string[]> =>
  linesOf(repository, ['rev-list', '--topo-order', '--reverse', 'HEAD', '--not', ...known, '--']);

/** The commits of HEAD that neither these revisions nor a remote reach. */
async function commitsBeyond(repository: Repository, known: string[]): Promise<Commit[]> {
  return readCommits(repository, await idsBeyond(repository, [...known, '--remotes']));
}

/** Like `commitsBeyond`, but also without the commits that a tag or a branch other than the `own` ones reaches. */
function unshared(repository: Repository, known: string[], own: (string | undefined)[]): Promise<Commit[]> {
  const exclusions = own.flatMap((branch) => (branch ? `--exclude=${branch}` : []));
  return commitsBeyond(repository, [...known, '--tags', ...exclusions, '--branches']);
}

/** The commits that are known to be new, and their descendants. */
function fromFirstNew(commits: Commit[], isNew: (id: string) => boolean): Commit[] {
  const taken = new Set<string>();
  return commits.filter(
    ({ id, parents }) => (isNew(id) || parents.some((parent) => taken.has(parent))) && taken.add(id),
  );
}

/** git keeps no note of what a single revert reverts, but its message names it. */
async function revertedBy(repository: Repository, { message }: Commit): Promise<string | undefined> {
  const id = /^This reverts commit ([\da-f]{7,})\b/m.exec(message)?.[1];
  return id && resolveCommit(repository, id);
}

async function onlyHead(repository: Repository, command: Made['command'], head: Head, given?: string): Promise<Made> {
  const commits = await unshared(repository, ['HEAD^@'], [head.branch]);
  const original = command === 'revert' && commits.length ? await revertedBy(repository, commits[0]) : given;
  return {
    command,
    commits,
    branch: head.branch,
    originals: new Map(original ? commits.map(({ id }) => [id, [original]]) : []),
    keepsEmpty: keepsEmptyPicks(repository),
  };
}

/** The commit that a merge has made. Undefined after a fast-forward, which makes none. */
export async function afterMerge(repository: Repository, head: Head): Promise<Made | undefined> {
  const [{ id, parents }] = await readCommits(repository, ['HEAD']);
  const merged = mergedHeads();
  const isNew =
    !merged.includes(id) && parents.length > 1 && parents.slice(1).every((parent) => merged.includes(parent));
  return isNew ? onlyHead(repository, 'merge', head) : undefined;
}

/** A rebase with `--apply` ends while HEAD is still detached, and may not have noted its branch. */
async function rebasedBranch(repository: Repository, head: Head, formerTip: string): Promise<string | undefined> {
  if (head.branch || existsSync(join(repository.gitDir, 'rebase-merge'))) return head.branch;
  const noted = readLine(join(repository.gitDir, 'rebase-apply', 'head-name'));
  const refs = noted
    ? [noted]
    : await linesOf(repository, ['for-each-ref', '--format=%(refname)', `--points-at=${formerTip}`, 'refs/heads']);
  return refs.length === 1 ? /^refs\/heads\/(.+)/.exec(refs[0])?.[1] : undefined;
}

/** The entries of HEAD's reflog since the rebase began, oldest first. The first is its start. */
async function reflogOfRebase(repository: Repository): Promise<ReflogEntry[]> {
  for (let count = 100; ; count *= 10) {
    const reflog = await readReflog(repository, count);
    const start = reflog.findIndex(({ action }) => action.includes(' (start): checkout '));
    if (start >= 0 || reflog.length < count || count >= MAX_REFLOG) return reflog.slice(0, start + 1).reverse();
  }
}

/**
 * Reads what git's list does not tell: the commits that a person or `exec` made while the rebase had stopped, and which
 * commit an amendment replaced. `created` has every commit that was made during the rebase, in whatever way.
 */
async function readStops(
  repository: Repository,
): Promise<Required<Pick<Made, 'originals' | 'madeAtStops'>> & { created: Set<string> }> {
  const originals = rewrittenCommits(repository);
  const reflog = await reflogOfRebase(repository);
  const [madeAtStops, created] = [new Set<string>(), new Set(originals.keys())];
  for (const [at, { id, action }] of reflog.entries()) {
    if (/^(reset|checkout): | \((start|reset|finish)\): |: fast-forward$/i.test(action)) continue;
    created.add(id);
    const [before, amends] = [reflog[at - 1].id, action.startsWith('commit (amend)')];
    if (action.startsWith('commit: ') || (amends && madeAtStops.has(before))) {
      madeAtStops.add(id);
      // After `edit`, git lists the last commit made at the stop as if it replaced the edited one.
      originals.delete(id);
    } else if (amends && !originals.has(id)) {
      originals.set(id, originals.get(before) ?? [before]);
    }
  }
  return { originals, madeAtStops, created };
}

const ontoOf = (repository: Repository): string[] => readLine(rebaseFile(repository, 'onto'))?.split('\n') ?? [];

export async function afterRebase(repository: Repository, head: Head): Promise<Made | undefined> {
  const formerTip = readLine(rebaseFile(repository, 'orig-head')) ?? (await resolveCommit(repository, 'ORIG_HEAD'));
  if (!formerTip) return undefined;
  const branch = await rebasedBranch(repository, head, formerTip);
  const own = [branch, ...pendingRefs(repository).map(({ ref }) => ref.replace(/^refs\/heads\//, ''))];
  const [candidates, { created, ...stops }] = await Promise.all([
    unshared(repository, [formerTip, ...ontoOf(repository)], own),
    readStops(repository),
  ]);
  return {
    command: 'rebase',
    commits: fromFirstNew(candidates, (id) => created.has(id)),
    ...stops,
    branch,
    formerTip,
    keepsEmpty: existsSync(rebaseFile(repository, 'keep_redundant_commits')),
  };
}

/**
 * Adds picks that a rebase has left in place, as `--rebase-merges` does on a side branch, and their descendants. Each
 * of these is its own original. A remote may have them, since the user has asked git to rewrite them on this branch.
 */
export async function withPicksInPlace(repository: Repository, made: Made, picks: string[]): Promise<Made> {
  const onto = ontoOf(repository);
  const [all, created] = await Promise.all([
    idsBeyond(repository, onto),
    idsBeyond(repository, [...onto, made.formerTip ?? 'HEAD']),
  ]);
  // A new commit that was tagged or pushed while the rebase had stopped must stay as it is.
  if (created.length !== made.commits.length) return made;
  const isNew = new Set([...created, ...picks]);
  const commits = fromFirstNew(await readCommits(repository, all), (id) => isNew.has(id));
  const inPlace = commits.flatMap(({ id }): [string, string[]][] => (created.includes(id) ? [] : [[id, [id]]]));
  return { ...made, commits, originals: new Map([...made.originals, ...inPlace]) };
}

/** `git format-patch` begins each patch with its commit's id. Returns those commits that this repository has. */
async function patchedCommits(repository: Repository, count: number): Promise<Commit[]> {
  const ids = Array.from({ length: count }, (_, at) => {
    const mail = readLine(join(repository.gitDir, 'rebase-apply', String(at + 1).padStart(4, '0')));
    return /^From ([\da-f]{40,64}) /.exec(mail ?? '')?.[1] ?? [];
  }).flat();
  const found = await findObjects(repository, ids, true);
  return readCommits(
    repository,
    ids.filter((_, at) => found[at]?.type === 'commit'),
  );
}

export async function afterAm(repository: Repository, head: Head): Promise<Made | undefined> {
  const patches = Number(readLine(join(repository.gitDir, 'rebase-apply', 'last')));
  const start = await resolveCommit(repository, 'ORIG_HEAD');
  if (!patches) return undefined;
  // A `git reset` during a stop moves ORIG_HEAD, but there are never more commits than patches.
  const commits = (await unshared(repository, start ? [start] : [], [head.branch])).slice(-patches);
  // Some patches may have been skipped, so an original is known by its author, its date and its first line.
  const keyOf = (commit: Commit): string =>
    JSON.stringify([identityOf(commit, 'author'), commit.message.split('\n', 1)]);
  const sources = groupBy(await patchedCommits(repository, patches), keyOf);
  const originalOf = (commit: Commit): string[] => {
    const alike = sources.get(keyOf(commit));
    return alike?.length === 1 ? [alike[0].id] : [];
  };
  const originals = new Map(commits.map((commit) => [commit.id, originalOf(commit)]));
  return { command: 'am', commits, originals, branch: head.branch };
}

/** Where the system does not show git's arguments, as on Windows, `--continue` cannot be ruled out. */
function mayBeContinuing(): boolean {
  const args = gitArguments();
  return !args.length || args.includes('--continue');
}

async function afterSeries(repository: Repository, head: Head, start: string, note: Note = {}): Promise<Made> {
  const picks = readPicks(repository).filter((pick) => pick.start === start);
  const reverts = note.reverts || picks.some(({ action }) => action === 'revert');
  const originals = new Map(picks.map(({ made, original }) => [made, [original]]));
  if (head.commit && !originals.has(head.commit)) originals.set(head.commit, note.picked ? [note.picked] : []);
  const commits = fromFirstNew(await unshared(repository, [start], [head.branch]), (id) => originals.has(id));
  return {
    command: reverts ? 'revert' : 'cherry-pick',
    commits,
    originals,
    keepsEmpty: keepsEmptyPicks(repository),
    isTipHeld: note.start !== undefined && mayBeContinuing(),
    branch: head.branch,
  };
}

async function keepsParentsDate(repository: Repository): Promise<boolean> {
  const [own, parents] = (await readCommits(repository, ['HEAD', 'HEAD^'])).map((commit) =>
    identityOf(commit, 'author'),
  );
  return own.date === parents.date;
}

/** `left` is the note that the last pre-commit left. It may belong to a commit that was aborted. */
export async function afterCommit(
  repository: Repository,
  head: Head,
  left?: Note,
): Promise<(Made & { note?: Note }) | undefined> {
  const reflog = (await readReflog(repository, 20)).filter(({ action }) => !action.startsWith(REFLOG_PREFIX));
  const [{ parents }] = await readCommits(repository, ['HEAD']);
  const action = reflog[0]?.action ?? '';
  // pre-commit has mistaken a new commit for an amendment, and so has not bumped from its parent.
  if (
    left?.isGuess &&
    left.head === parents[0] &&
    action.startsWith('commit: ') &&
    (await keepsParentsDate(repository))
  )
    return onlyHead(repository, 'renumber', head);
  const isOwnNote = left && (left.amends ? action.startsWith('commit (amend)') : left.head === parents[0]);
  const note =
    isOwnNote && !/^(cherry-pick|revert): /.test(left.picked || left.reverts ? '' : action) ? left : undefined;

  const start = note?.start ?? seriesStart(repository);
  if (start) return afterSeries(repository, head, start, note);
  if (action.startsWith('commit (merge)')) return onlyHead(repository, 'merge', head);
  if (note?.reverts || action.startsWith('revert')) return onlyHead(repository, 'revert', head);
  const picked = note?.picked ?? (await resolveCommit(repository, 'CHERRY_PICK_HEAD'));
  if (picked || /^(cherry-pick|commit \(cherry-pick\))/.test(action))
    return onlyHead(repository, 'cherry-pick', head, picked);
  return note && { ...(await onlyHead(repository, 'commit', head, note.amends ? note.head : undefined)), note };
}

/** For `numbump renumber COMMIT`: the commits since then that no remote has. */
export async function madeSince(repository: Repository, head: Head, since: string): Promise<Made> {
  return {
    command: 'renumber',
    commits: await commitsBeyond(repository, [since]),
    originals: new Map(),
    branch: head.branch,
  };
}
