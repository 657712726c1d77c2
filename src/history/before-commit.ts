// What pre-commit prepares for the correction that follows a commit.
import type { Config } from '../config/load.ts';
import { NumbumpError } from '../core/basics/errors.ts';
import { isConventional } from '../core/rules/levels.ts';
import { mustGuessAmendment } from '../git/amend.ts';
import { resolveCommit } from '../git/commits.ts';
import { askGit } from '../git/run.ts';
import type { Note } from '../state/notes.ts';
import type { CommitWrites } from '../workflows/commit.ts';
import { seriesStart } from './picks.ts';
import { requestPostRewrite } from './rebase-state.ts';

/** The tags that look like a version's, among those that these flags of `git for-each-ref` list. */
export async function versionTags({ repository }: Config, flags: string[]): Promise<string[]> {
  const listed = await askGit(repository, ['for-each-ref', '--format=%(refname:strip=2)', ...flags, 'refs/tags']);
  return listed?.split('\n').filter((tag) => /\d\.\d|(^|[v@_/-])\d+$/.test(tag)) ?? [];
}

/** The note that pre-commit leaves for post-commit. Undefined if post-commit has nothing to do, which is usual. */
export async function noteFor(
  config: Config,
  { head, amends, operation, triggered }: CommitWrites,
): Promise<Note | undefined> {
  const { repository } = config;
  if (operation && /cherry-pick|revert/.test(operation)) {
    const [picked, reverted] = await Promise.all(
      ['CHERRY_PICK_HEAD', 'REVERT_HEAD'].map((name) => resolveCommit(repository, name)),
    );
    return picked || reverted
      ? { head, picked, reverts: Boolean(reverted), start: seriesStart(repository) }
      : undefined;
  }
  if (operation === 'rebase' && head) requestPostRewrite(repository, head);
  const needsLevel = triggered.find(isConventional);
  if (needsLevel && config.data.renumber === false)
    throw new NumbumpError(
      `${needsLevel.source}: "bump: conventional" corrects each commit once its message is known, which "renumber: false" forbids. Remove one of the two`,
    );
  const tags = amends && head ? await versionTags(config, [`--points-at=${head}`]) : [];
  const isGuess = amends && mustGuessAmendment();
  if (needsLevel || tags.length) return { head, amends, tags, isGuess };
  return isGuess ? { head, isGuess } : undefined;
}
