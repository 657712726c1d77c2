// Copies the new numbers of `run FILE` to lock files, to dependent packages and, with `--stage`, to the index.
import { existsSync } from 'node:fs';
import { join, parse, resolve } from 'node:path';
import type { FileRewrite } from '../apply/writes.ts';
import { MAX_FILE_BYTES } from '../core/basics/limits.ts';
import { PlacedError } from '../core/basics/position.ts';
import type { Bumped } from '../core/bulk/one-file.ts';
import type { Rewrite } from '../core/bump/rewrite.ts';
import { childOf } from '../core/paths/glob.ts';
import { readText } from '../core/paths/snapshot.ts';
import { setChecksums } from '../core/plan/checksums.ts';
import { setCopy } from '../core/plan/copies.ts';
import { requirementsOn } from '../core/plan/dependents.ts';
import { EditList, type Located } from '../core/plan/edit-list.ts';
import { followersOf } from '../core/plan/followers.ts';
import { type Mirror, mirrorCopies } from '../core/plan/mirror.ts';
import { partnersIn } from '../core/plan/partners.ts';
import type { Copy, Subject } from '../core/plan/types.ts';
import { compareVersions } from '../core/schemes/order.ts';
import { locate } from '../core/search/index.ts';
import { decode, tryDecode } from '../core/text/encoding.ts';
import type { Repository } from '../git/repository.ts';
import { indexSpelling } from '../git/spelling.ts';
import { batched } from '../snapshots/batch.ts';
import { type IndexRewrite, SnapshotStore } from '../snapshots/store.ts';
import { gitTree } from '../snapshots/tree.ts';
import { pathWithin, readBytes, realLocation, relativePath, statOf } from '../system/files.ts';
import { type NamedFile, walk } from './expand.ts';
import { inSubmoduleError } from './submodule.ts';

export type BumpedFile = NamedFile &
  Extract<Bumped, { rewrite: Rewrite }> & {
    /** Whether the value comes from `set`. It is then staged even if the file holds it already. */
    isSet?: boolean;
  };

/** Outside a repository, other packages are looked for down to this depth below the current folder. */
const NEARBY = '{*,*/*,*/*/*,*/*/*/*}';
const SKIPPED = ['.git', 'node_modules', 'target'];

/** The files below a root. They are named from the current folder, as the user knows them. */
function filesOnDisk(root: string, cwd: string, repository?: Repository): Subject {
  const read = batched(async () => (path: string) => {
    const [location, name] = [join(root, path), relativePath(cwd, join(root, path))];
    return statOf(location)?.isFile() ? tryDecode(name, readBytes(location, name, MAX_FILE_BYTES)) : undefined;
  });
  const list: Subject['list'] = async (folder) => {
    const [top, pattern] = folder ? [folder, '**'] : [relativePath(root, realLocation(cwd)), NEARBY];
    return walk(join(root, top), pattern, SKIPPED).map((path) => childOf(top, path));
  };
  const asTracked = repository ? indexSpelling(repository) : String;
  return {
    kind: 'work tree',
    read,
    list: repository ? gitTree(repository, true).list : list,
    exists: (path) => existsSync(join(root, path)),
    resolve: (path) => asTracked(relativePath(root, realLocation(join(root, path)))),
  };
}

const hasFollowers = ({ search }: BumpedFile): boolean => Boolean(search.lock || search.dependents);

const untrackedError = (name: string): PlacedError =>
  new PlacedError(name, 'git does not track this file, so its numbers cannot be staged. Run "git add" first');

/** Records a file's new values, in the index too, and returns the place that others follow. */
async function recordFile(
  bumped: BumpedFile,
  path: string,
  around: Subject,
  edits: EditList,
  index?: Mirror,
): Promise<Located | undefined> {
  const { rewrite, search, bumper, name } = bumped;
  const staged = await readText(index?.snapshot, path);
  if (!staged && !hasFollowers(bumped)) return undefined;
  // A manifest may require another that is bumped with it, and then takes both edits.
  const known = search.dependents && (await readText(around, path));
  const file = known?.bytes.equals(rewrite.before) ? known : decode(name, rewrite.before);
  const hits = locate(search, file);
  const partners = partnersIn(staged, file, hits, search, bumper);
  const places = hits.map((hit, at) => {
    const [place, value] = [{ file, hit, search }, bumper.next(hit)];
    const partner = staged && partners[at] && { file: staged, hit: partners[at], search };
    if (hasFollowers(bumped)) edits.set(place, value, search.kind);
    index?.partners.set(place, partner);
    if (partner && (bumped.isSet || value !== hit.value)) index?.edits.set(partner, value, search.kind);
    return place;
  });
  return places[0];
}

export async function spread(
  bumped: BumpedFile[],
  cwd: string,
  stage?: boolean,
  repository?: Repository,
): Promise<{ locks: FileRewrite[]; indexes: IndexRewrite[] }> {
  const snapshot = stage && repository ? new SnapshotStore(repository).index() : undefined;
  const [edits, index] = [new EditList(), snapshot && { snapshot, partners: new Map(), edits: new EditList() }];
  const surroundings = new Map<string, Subject>();
  const spreadOne = async (entry: BumpedFile): Promise<Copy[]> => {
    const inRepository = repository && pathWithin(repository.root, entry.location) !== undefined;
    if (stage && !inRepository)
      throw new PlacedError(entry.name, 'this is outside the repository, so it cannot be staged');
    const root = inRepository ? repository.root : parse(entry.location).root;
    const around = surroundings.get(root) ?? filesOnDisk(root, cwd, inRepository ? repository : undefined);
    surroundings.set(root, around);
    const [manifest, rule] = [around.resolve(relativePath(root, entry.location)), entry.search.kind];
    if (repository && snapshot && entry.required && !(await readText(snapshot, manifest)))
      throw inSubmoduleError(entry, cwd, repository) ?? untrackedError(entry.name);
    const source = await recordFile(entry, manifest, around, edits, index);
    if (!source) return [];
    // The index may be further behind than the disk, and so may its requirements.
    const [former] = [source, index?.partners.get(source) ?? source].map(({ hit }) => hit.value).sort(compareVersions);
    const copies = await Promise.all([
      followersOf(source, manifest, rule, around),
      requirementsOn({ source, manifest, rule, former, all: false, edits }, around),
    ]);
    return copies.flat();
  };
  const copies = (await Promise.all(bumped.map(spreadOne))).flat();
  for (const copy of copies) setCopy(copy, edits);
  for (const around of surroundings.values()) await setChecksums(copies, around, edits);
  if (index) await mirrorCopies(copies, edits, index);

  const followers = new Set(copies.flatMap(({ found }) => found.map(({ file }) => file.path)));
  const manifests = new Set(bumped.filter(hasFollowers).map(({ location }) => location));
  const locks = edits
    .rewrites()
    .filter(({ path }) => followers.has(path))
    .map((rewrite) => ({ ...rewrite, location: realLocation(resolve(cwd, rewrite.path)) }))
    .map((rewrite) => ({ ...rewrite, isLock: !manifests.has(rewrite.location) }));
  const twice = bumped.find(
    ({ location, required }) => required && locks.some((lock) => lock.isLock && lock.location === location),
  );
  if (twice)
    throw new PlacedError(
      twice.name,
      'this lock file is updated together with its manifest, so it cannot be bumped as well. Leave it out',
    );
  return { locks, indexes: index ? [index.snapshot.rewrite(index.edits.rewrites())] : [] };
}
