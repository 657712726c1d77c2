// Makes the commit and its tags, or leaves the refs as they were.
import { ignoreFault, NumbumpError } from '../core/basics/errors.ts';
import { quoted } from '../core/basics/suggest.ts';
import { readHead, resolveCommit } from '../git/commits.ts';
import { runInForeground } from '../git/foreground.ts';
import type { Repository } from '../git/repository.ts';
import { askGit, runGit } from '../git/run.ts';
import type { State } from '../state/folder.ts';
import { SIGNALS } from '../system/processes.ts';
import { RELEASER } from './inside.ts';
import { noteUnfinished } from './unfinished.ts';

/** The commit and the tags that are to be made. */
export interface PlannedCommit {
  state: State;
  repository: Repository;
  /** The repository, seen through the index that is to be committed. */
  draft: Repository;
  parent: string;
  message: string;
  tags: string[];
}

// The message is taken as it is, even where a line begins with `#`.
const MESSAGE = ['--cleanup=whitespace', '--file=-'];

// The numbers are final, so numbump's own hooks have nothing to do. They would wait for the lock that is held here.
const HOOK_ENV = { NUMBUMP: '0', [RELEASER]: String(process.pid) };

const hasRef = async (repository: Repository, ref: string): Promise<boolean> =>
  (await askGit(repository, ['show-ref', '--verify', '--quiet', ref])) !== undefined;

/** Refuses what is bound to fail, before anything is written or any hook is run. */
export async function checkPlannedCommit({ repository, message, tags }: PlannedCommit): Promise<void> {
  if (!message.trim()) throw new NumbumpError('--message is blank. Give some text, or leave it out');
  for (const tag of tags) {
    const ref = `refs/tags/${tag}`;
    if (/^-|\0/.test(tag) || (await askGit(repository, ['check-ref-format', ref])) === undefined)
      throw new NumbumpError(`${quoted(tag)} is not a valid name for a tag. See "git help check-ref-format"`);
    if (await hasRef(repository, ref))
      throw new NumbumpError(`the tag ${tag} exists already. Choose another version, or delete it with "git tag -d"`);
  }
  for (const identity of ['GIT_AUTHOR_IDENT', 'GIT_COMMITTER_IDENT']) {
    if ((await runGit(repository, ['var', identity], { answers: [128] })).code)
      throw new NumbumpError('git has no identity to commit under. Set user.name and user.email with "git config"');
  }
}

function failure(what: string, code: number | undefined): NumbumpError {
  const cause =
    code === undefined ? 'was interrupted' : code === 1 ? 'was refused by a hook' : 'failed, as git says above';
  return new NumbumpError(`${what} ${cause}. Nothing was changed`);
}

/** Moves HEAD back to the release's parent, and deletes the tags that the release has made. */
export async function removeCommit(
  repository: Repository,
  { parent, tags }: Pick<PlannedCommit, 'parent' | 'tags'>,
  commit: string,
): Promise<void> {
  for (const ref of tags.map((tag) => `refs/tags/${tag}`)) {
    if ((await resolveCommit(repository, ref)) === commit) await runGit(repository, ['update-ref', '-d', ref]);
  }
  await runGit(repository, ['update-ref', '-m', 'numbump: take back a release that failed', 'HEAD', parent, commit]);
}

/** Even if git did not report success, it may have made the commit before it was killed in a late hook. */
async function takeBack(plannedCommit: PlannedCommit, isCommitted: boolean): Promise<void> {
  const { repository, draft, parent } = plannedCommit;
  const { commit } = await readHead(repository);
  if (!commit || commit === parent) return;
  const holdsDraft = async (): Promise<boolean> =>
    (await askGit(draft, ['diff-index', '--cached', '--quiet', commit, '--'])) !== undefined;
  if (isCommitted || (await holdsDraft())) await removeCommit(repository, plannedCommit, commit);
}

/** Stages what a hook has added to the planned tree. Otherwise the next commit would remove it again. */
export async function stageHookEdits(repository: Repository, planned: string): Promise<void> {
  if ((await askGit(repository, ['rev-parse', 'HEAD^{tree}'])) === planned) return;
  await runGit(repository, ['read-tree', '-m', '-i', planned, 'HEAD']).catch(ignoreFault);
}

/**
 * Resolves to git's exit code. The message makes the tag annotated; `--annotate` would overrule tag.forceSignAnnotated.
 */
export const makeTag = (tag: string, commit: string, input: string, signal: AbortSignal): Promise<number | undefined> =>
  runInForeground(['tag', ...MESSAGE, '--', tag, commit], { input, env: HOOK_ENV, signal });

async function commitAndTag(plannedCommit: PlannedCommit, signal: AbortSignal): Promise<string> {
  const { state, repository, draft, parent, message, tags } = plannedCommit;
  const tree = (await askGit(draft, ['write-tree'])) as string;
  const head = await readHead(repository);
  if (head.commit !== parent) throw new NumbumpError('another commit was made while numbump was running. Try again');
  noteUnfinished(state, { parent, branch: head.branch, tree, message, tags });
  let isCommitted = false;
  try {
    // The message is in UTF-8, whatever encoding the user's own messages have.
    const args = ['-c', 'i18n.commitEncoding=UTF-8', 'commit', '--quiet', ...MESSAGE];
    const env = { ...HOOK_ENV, GIT_INDEX_FILE: draft.indexFile };
    const code = await runInForeground(args, { input: message, env, signal });
    if (code !== 0) throw failure('the commit', code);
    isCommitted = true;
    const commit = (await readHead(repository)).commit as string;
    for (const tag of tags) {
      const tagged = await makeTag(tag, commit, message, signal);
      if (tagged !== 0) throw failure(`the tag ${tag}`, tagged);
    }
    if (signal.aborted) throw failure('the commit', undefined);
    await stageHookEdits(repository, tree);
    noteUnfinished(state, undefined);
    return commit;
  } catch (error) {
    // If this fails too, the note stays, and the next run deals with the release (see resume.ts).
    await takeBack(plannedCommit, isCommitted);
    noteUnfinished(state, undefined);
    throw error;
  }
}

/** Makes the commit and its tags, and resolves to the commit. On a signal, git is stopped and its work is undone. */
export async function record(plannedCommit: PlannedCommit): Promise<string> {
  const interruption = new AbortController();
  const abort = (): void => interruption.abort();
  for (const name of SIGNALS) process.on(name, abort);
  try {
    return await commitAndTag(plannedCommit, interruption.signal);
  } finally {
    for (const name of SIGNALS) process.off(name, abort);
  }
}
