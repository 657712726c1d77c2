// The project's history, read only where it is asked for. Reads that start together share one call to git.
import { ignoreFault } from '../../core/basics/errors.ts';
import { childOf, isWithin } from '../../core/paths/glob.ts';
import { type TextFile, tryDecode } from '../../core/text/encoding.ts';
import { readBlobs } from '../../git/blobs.ts';
import { commitsBetween, isPartialClone, mainLine, modifiedBy, newestTags, subjectsOf } from '../../git/lineage.ts';
import { isShallowBoundary } from '../../git/log.ts';
import type { Repository } from '../../git/repository.ts';
import { batched } from '../../snapshots/batch.ts';
import { pathFrom } from '../paths.ts';

export interface Past {
  /** HEAD and its first parents, as far as this clone has them. */
  commits: string[];
  /** Newest first. */
  tags: string[];
  /** Why there is little or no history to learn from. */
  limitation?: string;
  /** A file in a commit. Equal contents give the same object. */
  fileAt(commit: string, path: string): Promise<TextFile | undefined>;
  modifiedBy(commit: string): Promise<Set<string>>;
  subjectOf(commit: string): Promise<string>;
  commitsBetween(from: string, to: string, path: string): Promise<string[]>;
}

const MAX_COMMITS = 50_000;
const MAX_TAGS = 1000;
const MAX_BYTES = 4_000_000;

function limitationOf(repository: Repository, commits: string[] | undefined, isPartial: boolean): string | undefined {
  const byPresets = "so the rules are based only on today's files";
  if (isPartial) return `this partial clone would have to download its history, ${byPresets}`;
  if (!commits) return `git cannot read the history, ${byPresets}`;
  if (commits.length && isShallowBoundary(repository, commits[commits.length - 1])) {
    const extent = commits.length > 1 ? `only ${commits.length} commits to learn from` : `no history, ${byPresets}`;
    return `this shallow clone has ${extent}. To get the whole history, run: git fetch --unshallow`;
  }
  return commits.length < 2 ? `there is no history to learn from, ${byPresets}` : undefined;
}

export async function openPast(repository: Repository, folder: string): Promise<Past> {
  const [isPartial, commits, tags] = await Promise.all([
    isPartialClone(repository),
    mainLine(repository, MAX_COMMITS).catch(ignoreFault),
    newestTags(repository, MAX_TAGS).catch(ignoreFault),
  ]);
  const isUnread = isPartial || !commits;
  const blobs = (sizeOnly: boolean) =>
    batched(async (names) => {
      const found = await readBlobs(repository, names, sizeOnly);
      const byName = new Map(names.map((name, at) => [name, found[at]]));
      return (name) => byName.get(name);
    });
  const [entryOf, blobOf] = [blobs(true), blobs(false)];
  const texts = new Map<string, TextFile | undefined>();
  const inFolder = (paths: string[]): string[] =>
    paths.filter((path) => isWithin(folder, path)).map((path) => pathFrom(folder, path));
  return {
    commits: isUnread ? [] : commits,
    tags: tags ?? [],
    limitation: limitationOf(repository, commits, isPartial),
    async fileAt(commit, path) {
      const entry = await entryOf(`${commit}:${childOf(folder, path)}`);
      const blob = entry && entry.size <= MAX_BYTES ? await blobOf(entry.id) : undefined;
      const key = `${blob?.id} ${path}`;
      if (blob && !texts.has(key)) texts.set(key, tryDecode(path, blob.bytes));
      return texts.get(key);
    },
    modifiedBy: batched(async (ids) => {
      const found = await modifiedBy(repository, ids);
      return (id) => new Set(inFolder(found.get(id) ?? []));
    }),
    subjectOf: batched(async (ids) => {
      const found = await subjectsOf(repository, ids);
      return (id) => found.get(id) ?? '';
    }),
    commitsBetween: (from, to, path) => commitsBetween(repository, from, to, childOf(folder, path)),
  };
}
