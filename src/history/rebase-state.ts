// Reads and updates git's state files for a rebase. They still exist while post-rewrite runs.
import { appendFileSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Commit } from '../git/objects.ts';
import { type Repository, readLine } from '../git/repository.ts';
import { askGit, runGit } from '../git/run.ts';

/** One of the files of a rebase that runs without `--apply`. */
export const rebaseFile = ({ gitDir }: Repository, name: string): string => join(gitDir, 'rebase-merge', name);

const listOf = ({ gitDir }: Repository): string | undefined =>
  [join(gitDir, 'rebase-merge', 'rewritten-list'), join(gitDir, 'rebase-apply', 'rewritten')].find(existsSync);

const refsFile = (repository: Repository): string => rebaseFile(repository, 'update-refs');

/**
 * Each new commit, with the old ones that it was made from. The hook's input has the same pairs, but another script in
 * the hook may want to read that.
 */
export function rewrittenCommits(repository: Repository): Map<string, string[]> {
  const lines = readLine(listOf(repository) ?? '')?.split('\n') ?? [];
  const done = readLine(rebaseFile(repository, 'done')) ?? '';
  const squashed = new Set(done.match(/(?<=^(?:f|fixup|s|squash) (?:-[cC] )?)[\da-f]+/gm));
  const originals = new Map<string, string[]>();
  for (const [old, now] of lines.map((line) => line.split(' '))) {
    // git also lists a commit that it skipped or dropped, as if the one before had been made from it.
    if (squashed.has(old)) originals.set(now, [...(originals.get(now) ?? []), old]);
    else if (old !== now && !originals.has(now)) originals.set(now, [old]);
  }
  return originals;
}

/**
 * git runs post-rewrite only if its list of rewritten commits is not empty, and it lists neither a pick that it could
 * leave in place nor a commit made at a stop. A line that maps a commit to itself is enough. Newer hook scripts add
 * that line themselves, but those of format 2 do not.
 */
export function requestPostRewrite(repository: Repository, commit: string): void {
  if (existsSync(rebaseFile(repository, 'done')) && !readLine(rebaseFile(repository, 'rewritten-list')))
    appendFileSync(rebaseFile(repository, 'rewritten-list'), `${commit} ${commit}\n`);
}

/**
 * Whether `--rebase-merges` would have left a merge out, because its first parent has all that it would merge.
 * `replaced` maps commits to those that have taken their place.
 */
export async function mergesNothing(
  repository: Repository,
  { parents }: Commit,
  replaced: Map<string, string>,
): Promise<boolean> {
  const merged = parents.length === 2 && replaced.get(parents[1]);
  const args = merged && ['merge-base', '--is-ancestor', merged, replaced.get(parents[0]) ?? parents[0]];
  return Boolean(args && (await askGit(repository, args)) !== undefined);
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
    // The file is overwritten in place with text of the same length, so that a kill cannot truncate it.
    if (text) writeFileSync(location, `${renamed(text)}\n`, { flag: 'r+' });
  }
}

/** Copies the notes of rewritten commits, by the same settings as git does. */
export async function copyNotes(
  repository: Repository,
  pairs: [string, string][],
  command: 'rebase' | 'amend',
): Promise<void> {
  const input = pairs.map((pair) => `${pair.join(' ')}\n`).join('');
  if (input) await runGit(repository, ['notes', 'copy', `--for-rewrite=${command}`], { input, answers: [1] });
}
