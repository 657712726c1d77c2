// Plans `run FILE...`, which needs neither a config nor git.
import { existsSync } from 'node:fs';
import { join, parse } from 'node:path';
import type { State } from '../apply/state.ts';
import { NumbumpError } from '../core/errors.ts';
import { childOf } from '../core/glob.ts';
import { MAX_BULK_BYTES, MAX_FILE_BYTES } from '../core/limits.ts';
import { locate } from '../core/locators/index.ts';
import { findLockCopies, type LockSurroundings, setCopies } from '../core/plan/copies.ts';
import { Draft } from '../core/plan/draft.ts';
import { type Layer, readText } from '../core/plan/model.ts';
import { type Bumped, bumpOneFile, mayTakeAll, type OneOff } from '../core/plan/one-file.ts';
import type { Rewrite } from '../core/plan/rewrite.ts';
import { partnersIn } from '../core/plan/sites.ts';
import { decode, tryDecode } from '../core/text/encoding.ts';
import { PlacedError } from '../core/text/position.ts';
import { findRepository, requireRepository } from '../git/repository.ts';
import { pathWithin, readBytes, realLocation, relativePath, statOf } from '../system/files.ts';
import { batched } from './batch.ts';
import { expandArguments, type Named, walk } from './expand.ts';
import { type IndexLayer, Layers } from './layers.ts';
import type { FileRewrite, Plan } from './plan.ts';

type Done = Named & Extract<Bumped, { rewrite: Rewrite }>;

async function bumpFiles(cwd: string, args: string[], job: OneOff): Promise<Done[]> {
  const done: Done[] = [];
  const misses: (() => unknown)[] = [];
  for (const file of expandArguments(cwd, args)) {
    const { name, location, required } = file;
    const bytes = readBytes(location, name, mayTakeAll(job.finder, name) ? MAX_BULK_BYTES : MAX_FILE_BYTES, !required);
    const bumped = await bumpOneFile(name, bytes, job);
    if (!('miss' in bumped)) done.push({ ...file, ...bumped });
    else if (required) throw bumped.miss();
    else misses.push(bumped.miss);
  }
  if (!done.length) throw misses[0]?.() ?? new NumbumpError('every file is excluded. Check the globs');
  return done;
}

/** The files below a root. They are named from the current folder, as the user knows them. */
function diskAround(root: string, cwd: string, mirrors: Layer[]): LockSurroundings {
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

/** Puts a file's new numbers into the index and into its lock files, through the draft. */
async function spread(done: Done, path: string, around: LockSurroundings, draft: Draft): Promise<void> {
  const { rewrite, search, bumper, name, required } = done;
  const file = decode(name, rewrite.before);
  const hits = locate(search, file);
  const [index] = around.mirrors;
  const staged = await readText(index, path);
  if (index && !staged && required)
    throw new PlacedError(name, 'git does not track this file, so its numbers cannot be staged. Run "git add" first');
  const partners = partnersIn(staged, file, hits, search, bumper);
  const locks = await findLockCopies(path, search, around);
  hits.forEach((hit, at) => {
    const mirrors = staged && partners[at] ? [{ layer: index, file: staged, hit: partners[at], search }] : [];
    const value = bumper.next(hit);
    for (const mirror of value === hit.value ? [] : mirrors) draft.set(mirror, value, search.kind);
    for (const lock of locks) setCopies(lock, { layer: around.subject, value, mirrors }, search.kind, draft);
  });
}

export async function planOneOff(
  state: State,
  cwd: string,
  args: string[],
  job: OneOff,
  stage: boolean,
): Promise<Plan> {
  const repository = stage ? requireRepository(cwd) : findRepository(cwd);
  const done = await bumpFiles(cwd, args, job);
  const index: IndexLayer | undefined = stage && repository ? new Layers(repository).index() : undefined;

  const draft = new Draft();
  const surroundings = new Map<string, LockSurroundings>();
  for (const entry of done.filter(({ search }) => index || search.lock)) {
    const inRepository = repository && pathWithin(repository.root, entry.location) !== undefined;
    if (index && !inRepository)
      throw new PlacedError(entry.name, 'this is outside the repository, so it cannot be staged');
    const root = inRepository ? repository.root : parse(entry.location).root;
    const around = surroundings.get(root) ?? diskAround(root, cwd, index ? [index] : []);
    surroundings.set(root, around);
    await spread(entry, relativePath(root, entry.location), around, draft);
  }

  const locks = [...surroundings.values()].flatMap(({ subject }) => draft.rewritesIn(subject));
  const files: FileRewrite[] = [
    ...done.map(({ rewrite, location }) => ({ ...rewrite, location })).filter(({ count }) => count),
    ...locks.map((rewrite) => ({ ...rewrite, location: join(cwd, rewrite.path) })),
  ];
  const twice = files.find(
    ({ location }, at) =>
      at >= files.length - locks.length && files.findIndex((other) => other.location === location) < at,
  );
  if (twice)
    throw new PlacedError(
      twice.path,
      'this lock file follows its manifest, and cannot be bumped beside it. Leave it out',
    );
  // Inside a repository, `git apply` reads paths from the root.
  const patchPath = (location: string): string =>
    (repository && pathWithin(repository.root, location)) ?? relativePath(cwd, location);
  return {
    state,
    files,
    indexes: index
      ? [
          {
            indexFile: index.indexFile,
            entries: draft.rewritesIn(index).map((rewrite) => ({ ...rewrite, ...index.stored(rewrite.path) })),
          },
        ]
      : [],
    shown: files,
    patch: files.map((rewrite) => ({ ...rewrite, path: patchPath(rewrite.location) })),
  };
}
