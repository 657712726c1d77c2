// A manifest's lock files, which follow its version although the config does not name them.
import { lockPaths, lockSearch, namesInLock } from '../dependents/lock-files.ts';
import { parentOf } from '../paths/glob.ts';
import { readText } from '../paths/snapshot.ts';
import { locate, tryLocate } from '../search/index.ts';
import type { Located } from './edit-list.ts';
import type { Copy, Subject, Value } from './types.ts';

export async function followersOf(
  source: Located & Pick<Value, 'base'>,
  manifest: string,
  rule: string,
  subject: Subject,
): Promise<Copy[]> {
  const { lock, key } = source.search ?? {};
  if (!lock) return [];
  // After a bump by hand, the lock file may still have the version of the parent commit.
  const versions = [source.hit.value, (source.base ?? source.hit).value];
  return Promise.all(
    lockPaths(lock, manifest, subject.exists).map(async (name, _, [nearest]) => {
      const path = subject.resolve(name);
      const [names, file] = await Promise.all([
        namesInLock(lock, name, { path: manifest, key }, subject),
        readText(subject, path),
      ]);
      const search = await lockSearch(lock, names, versions);
      // A broken lock file further up is most likely another project's.
      const find = parentOf(name) === parentOf(nearest) ? locate : tryLocate;
      const found = (file && find(search, file)?.map((hit) => ({ file, hit }))) ?? [];
      return { rule, source, path, search, found, spell: lock.spell ?? String };
    }),
  );
}
