// Updates a lock file's hash over its requirements. This comes last, and each snapshot's hash is from its own files.
import { unlessFault } from '../basics/errors.ts';
import { type Snapshot, tryReadText } from '../paths/snapshot.ts';
import type { EditList } from './edit-list.ts';
import type { Copy } from './types.ts';

export async function setChecksums(copies: Copy[], snapshot: Snapshot, edits: EditList): Promise<void> {
  const hashed = new Map(copies.filter(({ checksum }) => checksum).map((copy) => [copy.path, copy]));
  for (const { path, checksum, rule } of hashed.values()) {
    if (!checksum) continue;
    const [manifest, file] = await Promise.all([checksum.manifest, path].map((name) => tryReadText(snapshot, name)));
    const hit = file && unlessFault(() => checksum.find(file)[0]);
    if (!manifest || !file || !hit) continue;
    // A hash that was wrong already is left alone, because the user still has to renew the lock file.
    if (unlessFault(() => checksum.compute([manifest, file], (_, { value }) => value)) !== hit.value) continue;
    const result = checksum.compute([manifest, file], (text, place) => edits.valueAt({ file: text, hit: place }));
    edits.replace({ file, hit }, result, rule);
  }
}
