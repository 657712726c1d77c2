// Deals with a release that was killed after its commit. It is taken back if nothing depends on that commit yet, so
// that the same command can simply be repeated. Otherwise it gets the tags that it lacks.
import { pendingJournal, readJournal } from '../apply/journal.ts';
import { ignoreFault, NumbumpError } from '../core/basics/errors.ts';
import { quoted } from '../core/basics/suggest.ts';
import { readHead, resolveCommit } from '../git/commits.ts';
import { logOf } from '../git/log.ts';
import { operationUnderWay, type Repository } from '../git/repository.ts';
import { askGit } from '../git/run.ts';
import type { State } from '../state/folder.ts';
import { withLock } from '../state/lock.ts';
import { makeTag, removeCommit, stageHookEdits } from './record.ts';
import { noteUnfinished, readUnfinished, type Unfinished } from './unfinished.ts';

const subjectOf = (message: string): string => message.trim().split('\n')[0].trim();

/**
 * Finds the release's commit. A hook may have changed its tree or its message; `isExact` says that it changed neither.
 */
async function findCommit(
  repository: Repository,
  { parent, branch, tree, message }: Unfinished,
): Promise<{ commit: string; isExact: boolean } | undefined> {
  const range = `${parent}..${branch === undefined ? 'HEAD' : `refs/heads/${branch}`}`;
  // The branch may have been deleted since.
  for (const made of ((await logOf(repository, range).catch(ignoreFault)) ?? []).toReversed()) {
    const hasSubject = subjectOf(made.message) === subjectOf(message);
    const hasTree =
      made.parents[0] === parent && (await askGit(repository, ['rev-parse', `${made.id}^{tree}`])) === tree;
    if (hasSubject || hasTree) return { commit: made.id, isExact: hasSubject && hasTree };
  }
  return undefined;
}

/** Whether HEAD is still at the commit, with no git command running. GIT_INDEX_FILE is set inside a commit's hooks. */
async function isIdleAt(repository: Repository, { branch }: Unfinished, commit: string): Promise<boolean> {
  const head = await readHead(repository);
  const isBusy = process.env.GIT_INDEX_FILE || operationUnderWay(repository);
  return head.commit === commit && head.branch === branch && !isBusy;
}

/** Whether the commit was pushed, or another branch or tag holds it. */
async function isShared(repository: Repository, { branch, tags }: Unfinished, commit: string): Promise<boolean> {
  const own = ['', `refs/heads/${branch}`, ...tags.map((tag) => `refs/tags/${tag}`)];
  const holders = await askGit(repository, ['for-each-ref', '--format=%(refname)', '--contains', commit]);
  return (holders ?? '').split('\n').some((ref) => !own.includes(ref));
}

async function undoOrFinish(state: State, repository: Repository, release: Unfinished): Promise<string | undefined> {
  const found = await findCommit(repository, release);
  if (!found) return undefined;
  const { commit, isExact } = found;
  const missing: string[] = [];
  for (const tag of release.tags) if (!(await resolveCommit(repository, `refs/tags/${tag}`))) missing.push(tag);
  const what = `the release ${quoted(subjectOf(release.message))} was killed before it was tagged`;
  if (await isIdleAt(repository, release, commit)) {
    // While its journal is pending, the run that follows takes the files and the index back too.
    const isJournalled = readJournal(state, pendingJournal(state))?.head === release.parent;
    if (missing.length && isExact && isJournalled && !(await isShared(repository, release, commit))) {
      await removeCommit(repository, release, commit);
      return `${what}, so its commit ${commit.slice(0, 7)} was taken back`;
    }
    await stageHookEdits(repository, release.tree);
  }
  for (const tag of missing) {
    if ((await makeTag(tag, commit, release.message, new AbortController().signal)) === 0) continue;
    noteUnfinished(state, undefined);
    const left = missing.slice(missing.indexOf(tag)).join(', ');
    throw new NumbumpError(
      `${what}, and git cannot tag it now. Add ${left} with: git tag -a NAME ${commit.slice(0, 7)}`,
    );
  }
  return missing.length ? `${what}. Its commit ${commit.slice(0, 7)} is now tagged ${missing.join(', ')}` : undefined;
}

/** Resolves to a line for the user, if anything was done. */
export function resumeRelease(state: State): Promise<string | undefined> {
  return withLock(state, async () => {
    // The release may have been alive, and have ended while this run waited for the lock.
    const release = readUnfinished(state);
    const done = release && state.repository && (await undoOrFinish(state, state.repository, release));
    noteUnfinished(state, undefined);
    return done;
  });
}
