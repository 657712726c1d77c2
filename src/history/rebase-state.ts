// The files in which a rebase has noted its new commits. They are still there while post-rewrite runs.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Repository, readLine } from '../git/repository.ts';
import { runGit } from '../git/run.ts';

const listOf = ({ gitDir }: Repository): string | undefined =>
  [join(gitDir, 'rebase-merge', 'rewritten-list'), join(gitDir, 'rebase-apply', 'rewritten')].find(existsSync);

const refsFile = ({ gitDir }: Repository): string => join(gitDir, 'rebase-merge', 'update-refs');

/** Each old commit with its new one. The hook's input has the same, but another script in it may want that. */
export function rewrittenPairs(repository: Repository): string[][] {
  const list = listOf(repository);
  return (
    (list &&
      readLine(list)
        ?.split('\n')
        .map((line) => line.split(' '))) ||
    []
  );
}

/** The branches of `--update-refs`, which git moves after the hook. Each has three lines: name, before, after. */
export function pendingRefs(repository: Repository): { ref: string; after: string }[] {
  const lines = readLine(refsFile(repository))?.split('\n') ?? [];
  return lines.flatMap((ref, at) => (at % 3 === 0 && lines[at + 2] ? { ref, after: lines[at + 2] } : []));
}

/** Lets the rest of the rebase go on with the corrected commits: its branches, its notes and the other hooks. */
export async function handBackToRebase(repository: Repository, newIds: Map<string, string>): Promise<void> {
  const renamed = (text: string): string => text.replace(/\b[\da-f]{40,64}$/gm, (id) => newIds.get(id) ?? id);
  for (const location of [refsFile(repository), listOf(repository) ?? '']) {
    const text = readLine(location);
    // In place, and at the same length, so that a kill cannot leave the file short.
    if (text) writeFileSync(location, `${renamed(text)}\n`, { flag: 'r+' });
  }
}

/** As git carries notes over to the commits that it rewrites. */
export async function copyNotes(
  repository: Repository,
  pairs: [string, string][],
  command: 'rebase' | 'amend',
): Promise<void> {
  const input = pairs.map((pair) => `${pair.join(' ')}\n`).join('');
  if (input) await runGit(repository, ['notes', 'copy', `--for-rewrite=${command}`], { input, answers: [1] });
}
