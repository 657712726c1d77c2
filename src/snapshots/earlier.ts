import { ignoreFault } from '../core/basics/errors.ts';
import { readText } from '../core/paths/snapshot.ts';
import type { TextFile } from '../core/text/encoding.ts';
import type { Repository } from '../git/repository.ts';
import { askGit } from '../git/run.ts';
import { SnapshotStore } from './store.ts';

const MAX_VERSIONS = 5000;
const BYTES_AT_ONCE = 1 << 24;

/** A file's versions in a commit's history. They are read a few at first, since most searches end soon. */
export async function* earlierVersions(repository: Repository, commit: string, path: string): AsyncGenerator<TextFile> {
  for (let skipped = 0, count = 4; skipped < MAX_VERSIONS; ) {
    const args = ['rev-list', '--full-history', `--skip=${skipped}`, `--max-count=${count}`, commit, '--', path];
    const ids = (await askGit(repository, args))?.split('\n').filter(Boolean) ?? [];
    const store = new SnapshotStore(repository);
    const files = await Promise.all(ids.map((id) => readText(store.commit(id), path).catch(ignoreFault)));
    yield* files.filter((file) => file !== undefined);
    if (ids.length < count) return;
    const size = files.reduce((most, file) => Math.max(most, file?.bytes.length ?? 0), 1);
    [skipped, count] = [skipped + count, Math.min(count * 8, Math.ceil(BYTES_AT_ONCE / size))];
  }
}
