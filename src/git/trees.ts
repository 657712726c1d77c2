// The files of many commits, with two calls to git however many the commits are.
import type { FileChange } from '../core/snapshot.ts';
import type { Repository } from './repository.ts';
import { gitRecords } from './run.ts';

export interface BlobChange extends FileChange {
  /** The file's blob before the change. Undefined for a new file. */
  from?: string;
}

/** The id of each file's blob in a commit, by path. See "Output format" in git-ls-tree(1). */
export async function blobIdsIn(repository: Repository, commit: string): Promise<Map<string, string>> {
  const records = await gitRecords(repository, ['ls-tree', '-r', '-z', commit]);
  return new Map(
    records.map((record) => {
      const tab = record.indexOf('\t');
      return [record.slice(tab + 1), record.slice(record.lastIndexOf(' ', tab) + 1, tab)];
    }),
  );
}

/** For each pair of commits, what the second changes in the first. See "--stdin" in git-diff-tree(1). */
export async function changesBetween(
  repository: Repository,
  pairs: [from: string, to: string][],
): Promise<BlobChange[][]> {
  const args = ['diff-tree', '--stdin', '--always', '-r', '--raw', '-z', '--no-renames', '--ignore-submodules=dirty'];
  const input = pairs.map(([from, to]) => `${to} ${from}\n`).join('');
  const records = pairs.length ? await gitRecords(repository, args, { input, env: { GIT_FLUSH: '0' } }) : [];
  const lists: BlobChange[][] = [];
  for (let at = 0; at < records.length; at++) {
    if (!records[at].startsWith(':')) {
      lists.push([]);
      continue;
    }
    const [oldMode, newMode, from, , status] = records[at].slice(1).split(' ');
    const kind = status === 'A' ? 'added' : status === 'D' ? 'deleted' : oldMode === newMode ? 'modified' : 'mode';
    lists.at(-1)?.push({ path: records[++at], kind, from: kind === 'added' ? undefined : from });
  }
  return lists;
}
