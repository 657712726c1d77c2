// The commits behind HEAD, for `replay` to go through and for `init` to learn from.
import type { Repository } from './repository.ts';
import { askGit, gitRecords, pathspec, runGit } from './run.ts';

async function gitLines(repository: Repository, args: string[]): Promise<string[]> {
  // Into a pipe, git would write each line on its own.
  const { stdout } = await runGit(repository, args, { env: { GIT_FLUSH: '0' } });
  return stdout.toString().split('\n').slice(0, -1);
}

/** HEAD and its first parents, newest first. Empty before the first commit. */
export function mainLine(repository: Repository, count: number): Promise<string[]> {
  return gitLines(repository, ['rev-list', '--first-parent', '--ignore-missing', `--max-count=${count}`, 'HEAD', '--']);
}

export interface CommitSummary {
  id: string;
  shortId: string;
  /** Undefined for the first commit, and where a shallow clone ends. */
  parent?: string;
  time: Date;
  subject: string;
}

/** The last commits that are not merges, newest first. */
export async function recentCommits(repository: Repository, count: number): Promise<CommitSummary[]> {
  const format = ['--format=%H %h %ct %P %s', '--encoding=UTF-8'];
  const args = ['rev-list', '--no-merges', '--ignore-missing', `--max-count=${count}`, ...format, 'HEAD', '--'];
  const lines = (await gitLines(repository, args)).filter((line) => !line.startsWith('commit '));
  return lines.map((line) => {
    const [id, shortId, seconds, parent, ...words] = line.split(' ');
    return {
      id,
      shortId,
      parent: parent || undefined,
      time: new Date(Number(seconds) * 1000),
      subject: words.join(' '),
    };
  });
}

/** The commits of a range that changed a file, newest first. Merges are left out. */
export function commitsBetween(repository: Repository, from: string, to: string, path: string): Promise<string[]> {
  return gitLines(repository, ['rev-list', '--no-merges', '--max-count=30', `${from}..${to}`, ...pathspec([path])]);
}

export async function subjectsOf(repository: Repository, commits: string[]): Promise<Map<string, string>> {
  const args = ['rev-list', '--no-walk', '--format=%s', '--encoding=UTF-8', ...commits, '--'];
  const text = (await runGit(repository, args)).stdout.toString();
  return new Map(
    [...text.matchAll(/^commit ([\da-f]+)\n(?!commit [\da-f]{40})(.*)$/gm)].map(([, id, line]) => [id, line]),
  );
}

/** For each commit, the files that it modified, against its first parent. */
export async function modifiedBy(repository: Repository, commits: string[]): Promise<Map<string, string[]>> {
  const parents = await gitLines(repository, ['rev-parse', ...commits.map((commit) => `${commit}^`)]);
  const input = commits.map((commit, at) => `${commit} ${parents[at]}\n`).join('');
  const args = ['diff-tree', '--stdin', '-r', '-z', '--no-renames', '--name-status', '--diff-filter=M'];
  const records = await gitRecords(repository, args, { input });
  const modified = new Map<string, string[]>();
  for (let at = 0, paths: string[] = []; at < records.length; at++) {
    if (records[at] === 'M') paths.push(records[++at]);
    else {
      paths = [];
      modified.set(records[at], paths);
    }
  }
  return modified;
}

/** The latest tags, newest first. Tags made in the same second are ordered as versions. */
export function newestTags(repository: Repository, count: number): Promise<string[]> {
  const order = ['--sort=-version:refname', '--sort=-creatordate', `--count=${count}`];
  return gitLines(repository, ['for-each-ref', ...order, '--format=%(refname:strip=2)', 'refs/tags']);
}

/** Whether the clone was made with `--filter`, so that reading an old file would download it. */
export async function isPartialClone(repository: Repository): Promise<boolean> {
  const setting = '^(remote\\..*\\.promisor|extensions\\.partialclone)$';
  return (await askGit(repository, ['config', '--get-regexp', setting])) !== undefined;
}
