// Past commits, in the form that the planner reads. git lists the files of one commit, and the differences from each
// commit to the next. So a file is fetched and decoded once, however many commits hold it.

import { MAX_FILE_BYTES } from '../core/basics/limits.ts';
import { isWithin } from '../core/paths/glob.ts';
import type { FileChange } from '../core/paths/snapshot.ts';
import type { Subject } from '../core/plan/types.ts';
import { type TextFile, tryDecode } from '../core/text/encoding.ts';
import { readBlobs } from '../git/blobs.ts';
import { type BlobChange, changesOfEach } from '../git/changes.ts';
import type { CommitSummary } from '../git/lineage.ts';
import type { Repository } from '../git/repository.ts';
import { blobIdsIn } from '../git/trees.ts';
import { batched } from '../snapshots/batch.ts';
import { gitTree } from '../snapshots/tree.ts';

export interface PastCommit extends CommitSummary {
  before: Subject;
  after: Subject;
  changes: FileChange[];
}

type FileReader = (blobId: string, path: string) => Promise<TextFile | 'binary'>;

/** A file that is larger than `limit` counts as binary, and is not fetched. */
function fileReader(repository: Repository, limit: number): FileReader {
  const bytesOf = batched(async (ids) => {
    const sizes = await readBlobs(repository, ids, true);
    const wanted = ids.filter((_, at) => (sizes[at]?.size ?? Infinity) <= limit);
    const blobs = new Map((await readBlobs(repository, wanted)).map((blob, at) => [wanted[at], blob?.bytes]));
    return (id) => blobs.get(id);
  });
  const files = new Map<string, Promise<TextFile | 'binary'>>();
  return (id, path) => {
    const key = `${id} ${path}`;
    const file = files.get(key) ?? bytesOf(id).then((bytes) => (bytes && tryDecode(path, bytes)) ?? 'binary');
    files.set(key, file);
    return file;
  };
}

/** The files of each commit in a row, from those of the first and from what each changes in the next. */
function subjectsAlong(
  repository: Repository,
  first: Map<string, string>,
  steps: BlobChange[][],
  readFile: FileReader,
): Subject[] {
  const versions = new Map<string, { since: number; id?: string }[]>();
  for (const [at, changes] of steps.entries()) {
    for (const { path, from } of changes) {
      if (!versions.has(path)) versions.set(path, []);
      versions.get(path)?.push({ since: at + 1, id: from });
    }
  }
  const paths = [...new Set([...first.keys(), ...versions.keys()])].sort();
  const byFolder = new Map<string, string[]>();
  const { resolve } = gitTree(repository, false);
  return Array.from({ length: steps.length + 1 }, (_, position): Subject => {
    const idOf = (path: string): string | undefined => {
      const version = versions.get(path)?.findLast(({ since }) => since <= position);
      return version ? version.id : first.get(path);
    };
    const exists = (path: string): boolean => idOf(path) !== undefined;
    return {
      kind: 'commit',
      async read(path) {
        const id = idOf(path);
        return id === undefined ? undefined : readFile(id, path);
      },
      async list(folder) {
        const candidates = byFolder.get(folder) ?? paths.filter((path) => isWithin(folder, path));
        byFolder.set(folder, candidates);
        return candidates.filter(exists);
      },
      exists,
      resolve,
      // It is no fault that a commit is older than a rule's file.
      isUntracked: async () => true,
    };
  });
}

/** A commit without a parent is left out, since it has nothing to be compared with. */
export async function openCommits(
  repository: Repository,
  summaries: CommitSummary[],
  maxFileBytes: number = MAX_FILE_BYTES,
): Promise<PastCommit[]> {
  const commits = summaries.filter(({ parent }) => parent);
  if (!commits.length) return [];
  const row = commits.flatMap(({ id, parent }) => [id, parent as string]);
  const [first, steps] = await Promise.all([
    blobIdsIn(repository, row[0]),
    changesOfEach(
      repository,
      row.slice(1).map((older, at) => ({ id: row[at], parent: older })),
    ),
  ]);
  const subjects = subjectsAlong(repository, first, steps, fileReader(repository, maxFileBytes));
  return commits.map((commit, at) => ({
    ...commit,
    after: subjects[2 * at],
    before: subjects[2 * at + 1],
    changes: steps[2 * at],
  }));
}
