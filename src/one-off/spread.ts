// Carries the numbers of a one-off run further: into lock files and, with `--stage`, into the index.
import { existsSync } from 'node:fs';
import { join, parse } from 'node:path';
import type { FileRewrite, IndexRewrite } from '../apply/writes.ts';
import { childOf } from '../core/glob.ts';
import { MAX_FILE_BYTES } from '../core/limits.ts';
import { locate } from '../core/locators/index.ts';
import { findLockCopies, type LockSurroundings, setCopies } from '../core/plan/copies.ts';
import { EditList } from '../core/plan/edit-list.ts';
import { partnersIn } from '../core/plan/values.ts';
import { readText, type Snapshot } from '../core/rules/rule.ts';
import { decode, tryDecode } from '../core/text/encoding.ts';
import { PlacedError } from '../core/text/position.ts';
import type { Repository } from '../git/repository.ts';
import { batched } from '../snapshots/batch.ts';
import { SnapshotStore } from '../snapshots/store.ts';
import { pathWithin, readBytes, realLocation, relativePath, statOf } from '../system/files.ts';
import { walk } from './expand.ts';
import type { Done, OneOffRun } from './run.ts';

/** The files below a root. They are named from the current folder, as the user knows them. */
function diskAround(root: string, cwd: string, mirrors: Snapshot[]): LockSurroundings {
  const read = batched(async () => (path: string) => {
    const [location, name] = [join(root, path), relativePath(cwd, join(root, path))];
    return statOf(location)?.isFile() ? tryDecode(name, readBytes(location, name, MAX_FILE_BYTES)) : undefined;
  });
  return {
    subject: { kind: 'work tree', read },
    mirrors,
    list: async (folder) =>
      walk(join(root, folder), '**', ['.git', 'node_modules', 'target']).map((path) => childOf(folder, path)),
    exists: (path) => existsSync(join(root, path)),
    resolve: (path) => relativePath(root, realLocation(join(root, path))),
  };
}

async function spreadFile(
  { rewrite, search, bumper, name, required }: Done,
  path: string,
  around: LockSurroundings,
  draft: EditList,
): Promise<void> {
  const [index] = around.mirrors;
  const [locks, staged] = await Promise.all([findLockCopies(path, search, around), readText(index, path)]);
  if (index && !staged && required)
    throw new PlacedError(name, 'git does not track this file, so its numbers cannot be staged. Run "git add" first');
  if (!staged && !locks.length) return;
  const file = decode(name, rewrite.before);
  const hits = locate(search, file);
  const partners = partnersIn(staged, file, hits, search, bumper);
  hits.forEach((hit, at) => {
    const mirrors = staged && partners[at] ? [{ snapshot: index, file: staged, hit: partners[at], search }] : [];
    const value = bumper.next(hit);
    for (const mirror of value === hit.value ? [] : mirrors) draft.set(mirror, value, search.kind);
    for (const lock of locks) setCopies(lock, { snapshot: around.subject, value, mirrors }, search.kind, draft);
  });
}

export async function spread(
  done: Done[],
  { cwd, stage }: OneOffRun,
  repository?: Repository,
): Promise<{ locks: FileRewrite[]; indexes: IndexRewrite[] }> {
  const indexes = stage && repository ? [new SnapshotStore(repository).index()] : [];
  const draft = new EditList();
  const surroundings = new Map<string, LockSurroundings>();
  const spreadOne = (entry: Done): Promise<void> => {
    const inRepository = repository && pathWithin(repository.root, entry.location) !== undefined;
    if (stage && !inRepository)
      throw new PlacedError(entry.name, 'this is outside the repository, so it cannot be staged');
    const root = inRepository ? repository.root : parse(entry.location).root;
    const around = surroundings.get(root) ?? diskAround(root, cwd, indexes);
    surroundings.set(root, around);
    return spreadFile(entry, relativePath(root, entry.location), around, draft);
  };
  await Promise.all(done.map(async (entry) => spreadOne(entry)));

  const locks = [...surroundings.values()]
    .flatMap(({ subject }) => draft.rewritesIn(subject))
    .map((rewrite) => ({ ...rewrite, location: join(cwd, rewrite.path), isLock: true }));
  const twice = done.find(({ location, required }) => required && locks.some((lock) => lock.location === location));
  if (twice)
    throw new PlacedError(
      twice.name,
      'this lock file follows its manifest, and cannot be bumped beside it. Leave it out',
    );
  return { locks, indexes: indexes.map((index) => index.rewrite(draft.rewritesIn(index))) };
}
