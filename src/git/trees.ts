import type { Repository } from './repository.ts';
import { gitRecords } from './run.ts';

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
