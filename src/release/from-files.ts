// Drafts the commit of a one-off run.
import { locate, tryLocate } from '../core/locators/index.ts';
import { readText } from '../core/snapshot.ts';
import { decode } from '../core/text/encoding.ts';
import type { Repository } from '../git/repository.ts';
import type { OneOffWrites } from '../one-off/run.ts';
import { type Done, spread } from '../one-off/spread.ts';
import { SnapshotStore } from '../snapshots/store.ts';
import { relativePath } from '../system/files.ts';
import { type Drafted, uncommittedError } from './draft.ts';
import type { Moved } from './names.ts';

const valuesOf = ({ name, rewrite, search, bumper }: Done): Moved[] =>
  locate(search, decode(name, rewrite.before)).map((hit) => ({
    place: `${name} ${hit.start}`,
    hit,
    to: bumper.next(hit),
    name,
  }));

export async function draftFiles(writes: OneOffWrites, cwd: string, repository: Repository): Promise<Drafted> {
  const pathOf = ({ location }: Done): string => relativePath(repository.root, location);
  const committed = new SnapshotStore(repository).index();
  const isCommitted = await Promise.all(
    writes.done.map(async (done) => {
      const file = await readText(committed, pathOf(done));
      return file && tryLocate(done.search, file)?.length;
    }),
  );
  // A glob may bring generated files along with the project's own.
  const lacking = writes.done.find(({ required }, at) => !isCommitted[at] && (required || !isCommitted.some(Boolean)));
  if (lacking) throw uncommittedError(lacking.name);
  const [draft] = (await spread(writes.done, cwd, true, repository)).indexes;
  const paths = new Set(draft.entries.map(({ path }) => path));
  const moved = writes.done.filter((done) => paths.has(pathOf(done))).flatMap(valuesOf);
  return { writes, draft, moved, followed: moved.length ? undefined : writes.done.flatMap(valuesOf) };
}
