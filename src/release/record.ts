// Makes the commit and its tags, or leaves the refs as they were.
import { ignoreFault, NumbumpError } from '../core/errors.ts';
import { quoted } from '../core/suggest.ts';
import { readHead, resolveCommit } from '../git/commits.ts';
import { runInForeground } from '../git/foreground.ts';
import type { Repository } from '../git/repository.ts';
import { askGit, runGit } from '../git/run.ts';
import { SIGNALS } from '../system/processes.ts';
import { RELEASER } from './inside.ts';

export interface Entry {
  repository: Repository;
  /** The repository, seen through the index that is to be committed. */
  draft: Repository;
  parent: string;
  message: string;
  tags: string[];
}

// The message is taken as it is, even where a line begins with `#`.
const MESSAGE = ['--cleanup=whitespace', '--file=-'];

const hasRef = async (repository: Repository, ref: string): Promise<boolean> =>
  (await askGit(repository, ['show-ref', '--verify', '--quiet', ref])) !== undefined;

/** Refuses what is bound to fail, before anything is written or any hook is run. */
export async function checkEntry({ repository, message, tags }: Entry): Promise<void> {
  if (!message.trim()) throw new NumbumpError('--message is blank. Give some text, or leave it out');
  for (const tag of tags) {
    const ref = `refs/tags/${tag}`;
    if (/^-|\0/.test(tag) || (await askGit(repository, ['check-ref-format', ref])) === undefined)
      throw new NumbumpError(`${quoted(tag)} is no valid name for a tag. See "git help check-ref-format"`);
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

/** `committed` is false if git did not say that it had made the commit. It may have, if it was killed in a late hook. */
async function takeBack({ repository, draft, parent, tags }: Entry, committed: boolean): Promise<void> {
  const { commit } = await readHead(repository);
  if (!commit || commit === parent) return;
  const holdsDraft = async (): Promise<boolean> =>
    (await askGit(draft, ['diff-index', '--cached', '--quiet', commit, '--'])) !== undefined;
  if (!committed && !(await holdsDraft())) return;
  for (const ref of tags.map((tag) => `refs/tags/${tag}`)) {
    if ((await resolveCommit(repository, ref)) === commit) await runGit(repository, ['update-ref', '-d', ref]);
  }
  await runGit(repository, ['update-ref', '-m', 'numbump: take back a release that failed', 'HEAD', parent, commit]);
}

/** What a hook has added to the commit would otherwise look staged in reverse. */
async function stageHooksWork({ repository, draft }: Entry, drafted: string): Promise<void> {
  if ((await askGit(draft, ['write-tree'])) === drafted) return;
  await runGit(repository, ['read-tree', '-m', '-i', drafted, 'HEAD']);
}

async function commitAndTag(entry: Entry, signal: AbortSignal): Promise<string> {
  const { repository, draft, parent, message: input, tags } = entry;
  // The numbers are final, so numbump's own hooks have nothing to do. They would wait for the lock that is held here.
  const env = { NUMBUMP: '0', [RELEASER]: String(process.pid) };
  const drafted = (await askGit(draft, ['write-tree'])) as string;
  if ((await readHead(repository)).commit !== parent)
    throw new NumbumpError('another commit was made while numbump was at work. Try again');
  let committed = false;
  try {
    const drafting = { ...env, GIT_INDEX_FILE: draft.indexFile };
    const code = await runInForeground(['commit', '--quiet', ...MESSAGE], { input, env: drafting, signal });
    if (code !== 0) throw failure('the commit', code);
    committed = true;
    const commit = (await readHead(repository)).commit as string;
    for (const tag of tags) {
      // A message makes it annotated. `--annotate` would overrule tag.forceSignAnnotated.
      const tagged = await runInForeground(['tag', ...MESSAGE, '--', tag, commit], { input, env, signal });
      if (tagged !== 0) throw failure(`the tag ${tag}`, tagged);
    }
    if (signal.aborted) throw failure('the commit', undefined);
    await stageHooksWork(entry, drafted).catch(ignoreFault);
    return commit;
  } catch (error) {
    await takeBack(entry, committed);
    throw error;
  }
}

/** Resolves to the commit. A signal ends git and its work is taken back. */
export async function record(entry: Entry): Promise<string> {
  const interruption = new AbortController();
  const abort = (): void => interruption.abort();
  for (const name of SIGNALS) process.on(name, abort);
  try {
    return await commitAndTag(entry, interruption.signal);
  } finally {
    for (const name of SIGNALS) process.off(name, abort);
  }
}
