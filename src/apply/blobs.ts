// Puts new content into an index without touching the work tree.
import { writeFileSync } from 'node:fs';
import { storeFiles, storeFiltered } from '../git/blobs.ts';
import { type IndexEntry, writeEntries } from '../git/index-entries.ts';
import type { Repository } from '../git/repository.ts';
import type { StagedRewrite } from '../snapshots/store.ts';
import { type State, temporaryIn } from '../state/folder.ts';
import { onFile } from '../system/files.ts';

export type Staging = StagedRewrite & { entry: IndexEntry };

/** Its temporary files are removed at the end of the run, by `sweep`. */
export async function stageBlobs(state: State, repository: Repository, stagings: Staging[]): Promise<void> {
  const entries: IndexEntry[] = [];
  for (const { entry, after, path, filtered } of stagings) {
    if (filtered) entries.push({ ...entry, id: await storeFiltered(repository, after, path) });
  }
  const plain = stagings.filter(({ filtered }) => !filtered);
  const temporaries = plain.map(({ path, after }) => {
    const temporary = temporaryIn(state, 'blob');
    onFile(path, () => writeFileSync(temporary, after, { mode: 0o600 }));
    return temporary;
  });
  const ids = await storeFiles(repository, temporaries);
  await writeEntries(repository, [...entries, ...plain.map(({ entry }, index) => ({ ...entry, id: ids[index] }))]);
}
