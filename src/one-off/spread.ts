// Carries the numbers of a one-off run further: into lock files and, with `--stage`, into the index.
import { existsSync } from 'node:fs';
import { join, parse } from 'node:path';
import type { FileRewrite } from '../apply/writes.ts';
import { childOf } from '../core/glob.ts';
import { MAX_FILE_BYTES } from '../core/limits.ts';
import { locate } from '../core/locators/index.ts';
import type { Bumped } from '../core/one-file.ts';
import { setCopy } from '../core/plan/copies.ts';
import { EditList } from '../core/plan/edit-list.ts';
import { followersOf } from '../core/plan/followers.ts';
import { type Mirror, mirrorCopies } from '../core/plan/mirror.ts';
import type { Copy, Subject } from '../core/plan/types.ts';
import { partnersIn } from '../core/plan/values.ts';
import type { Rewrite } from '../core/rewrite.ts';
import { readText } from '../core/snapshot.ts';
import { decode, tryDecode } from '../core/text/encoding.ts';
import { PlacedError } from '../core/text/position.ts';
import type { Repository } from '../git/repository.ts';
import { batched } from '../snapshots/batch.ts';
import { type IndexRewrite, SnapshotStore } from '../snapshots/store.ts';
import { pathWithin, readBytes, realLocation, relativePath, statOf } from '../system/files.ts';
import { type Named, walk } from './expand.ts';

export type Done = Named & Extract<Bumped, { rewrite: Rewrite }>;

/** The files below a root. They are named from the current folder, as the user knows them. */
function diskAround(root: string, cwd: string): Subject {
  const read = batched(async () => (path: string) => {
    const [location, name] = [join(root, path), relativePath(cwd, join(root, path))];
    return statOf(location)?.isFile() ? tryDecode(name, readBytes(location, name, MAX_FILE_BYTES)) : undefined;
  });
  return {
    kind: 'work tree',
    read,
    list: async (folder) =>
      walk(join(root, folder), '**', ['.git', 'node_modules', 'target']).map((path) => childOf(folder, path)),
    exists: (path) => existsSync(join(root, path)),
    resolve: (path) => relativePath(root, realLocation(join(root, path))),
  };
}

/** Records a file's new values, in the index too, and returns the copies that follow them. */
async function spreadFile(done: Done, path: string, around: Subject, edits: EditList, index?: Mirror): Promise<Copy[]> {
  const { rewrite, search, bumper, name, required } = done;
  const staged = await readText(index?.snapshot, path);
  if (index && !staged && required)
    throw new PlacedError(name, 'git does not track this file, so its numbers cannot be staged. Run "git add" first');
  if (!staged && !search.lock) return [];
  const file = decode(name, rewrite.before);
  const hits = locate(search, file);
  const partners = partnersIn(staged, file, hits, search, bumper);
  const places = hits.map((hit, at) => {
    const [place, value] = [{ file, hit, search }, bumper.next(hit)];
    const partner = staged && partners[at] && { file: staged, hit: partners[at], search };
    if (search.lock) edits.set(place, value, search.kind);
    index?.partners.set(place, partner);
    if (partner && value !== hit.value) index?.edits.set(partner, value, search.kind);
    return place;
  });
  return followersOf(places[0], path, search.kind, around);
}

export async function spread(
  done: Done[],
  cwd: string,
  stage?: boolean,
  repository?: Repository,
): Promise<{ locks: FileRewrite[]; indexes: IndexRewrite[] }> {
  const snapshot = stage && repository ? new SnapshotStore(repository).index() : undefined;
  const [edits, index] = [new EditList(), snapshot && { snapshot, partners: new Map(), edits: new EditList() }];
  const surroundings = new Map<string, Subject>();
  const spreadOne = async (entry: Done): Promise<Copy[]> => {
    const inRepository = repository && pathWithin(repository.root, entry.location) !== undefined;
    if (stage && !inRepository)
      throw new PlacedError(entry.name, 'this is outside the repository, so it cannot be staged');
    const root = inRepository ? repository.root : parse(entry.location).root;
    const around = surroundings.get(root) ?? diskAround(root, cwd);
    surroundings.set(root, around);
    return spreadFile(entry, relativePath(root, entry.location), around, edits, index);
  };
  const copies = (await Promise.all(done.map(spreadOne))).flat();
  for (const copy of copies) setCopy(copy, edits);
  if (index) await mirrorCopies(copies, edits, index);

  const followers = new Set(copies.flatMap(({ found }) => found.map(({ file }) => file.path)));
  const locks = edits
    .rewrites()
    .filter(({ path }) => followers.has(path))
    .map((rewrite) => ({ ...rewrite, location: join(cwd, rewrite.path), isLock: true }));
  const twice = done.find(({ location, required }) => required && locks.some((lock) => lock.location === location));
  if (twice)
    throw new PlacedError(
      twice.name,
      'this lock file follows its manifest, and cannot be bumped beside it. Leave it out',
    );
  return { locks, indexes: index ? [index.snapshot.rewrite(index.edits.rewrites())] : [] };
}
