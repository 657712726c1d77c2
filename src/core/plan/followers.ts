// The copies that follow a manifest's version without a word in the config: its lock files.
import { lockPaths, lockSearch, namesInLock } from '../ecosystems/lock-files.ts';
import { parentOf } from '../glob.ts';
import { locate, tryLocate } from '../locators/index.ts';
import { readText } from '../snapshot.ts';
import type { Located } from './edit-list.ts';
import type { Copy, Subject } from './types.ts';

export async function followersOf(source: Located, manifest: string, rule: string, subject: Subject): Promise<Copy[]> {
  const { lock, key } = source.search ?? {};
  if (!lock) return [];
  return Promise.all(
    lockPaths(lock, manifest, subject.exists).map(async (name, _, [nearest]) => {
      const path = subject.resolve(name);
      const [names, file] = await Promise.all([
        namesInLock(lock, name, { path: manifest, key }, subject),
        readText(subject, path),
      ]);
      const search = await lockSearch(lock, names);
      // A broken lock file further up is most likely another project's.
      const find = parentOf(name) === parentOf(nearest) ? locate : tryLocate;
      const found = (file && find(search, file)?.map((hit) => ({ file, hit }))) ?? [];
      return { rule, source, path, search, found, spell: lock.spell ?? String };
    }),
  );
}
