// What differs from a commit, and which files there are.
import type { FileChange } from '../core/paths/snapshot.ts';
import type { Repository } from './repository.ts';
import { gitRecords, pathspec } from './run.ts';

const ABSENT = '000000';

/** A change that git has listed in a diff. */
export interface BlobChange extends FileChange {
  /** The file's blob before the change. Undefined for a new file. */
  from?: string;
}

function changeOf(path: string, oldMode: string, newMode: string): FileChange {
  if (oldMode === ABSENT || newMode === ABSENT) return { path, kind: newMode === ABSENT ? 'deleted' : 'added' };
  return { path, kind: oldMode === newMode ? 'modified' : 'mode' };
}

/** `fields` is the part of a raw diff's line before the path. See "Raw output format" in git-diff(1). */
export function rawChange(fields: string, path: string): BlobChange {
  const [oldMode, newMode, from] = fields.slice(1).split(' ');
  const change = changeOf(path, oldMode, newMode);
  return oldMode === ABSENT ? change : { ...change, from };
}

// Without the last flag, git leaves out the moves of a submodule that has `ignore = all`.
export const RAW_FLAGS: string[] = ['--raw', '--no-renames', '--ignore-submodules=dirty'];
export const DIFF_STAGED: string[] = ['diff-index', '--cached', '--ita-invisible-in-index'];

/** The changes that a diff command lists. With `--stdin`, a commit's id begins each further list. */
async function rawDiffs(repository: Repository, [command, ...args]: string[], input?: string): Promise<BlobChange[][]> {
  const records = await gitRecords(repository, [command, '-z', ...RAW_FLAGS, ...args], { input });
  const lists: BlobChange[][] = input === undefined ? [[]] : [];
  for (let at = 0; at < records.length; at++) {
    if (records[at].startsWith(':')) lists.at(-1)?.push(rawChange(records[at], records[++at]));
    else lists.push([]);
  }
  return lists;
}

const rawDiff = async (repository: Repository, args: string[]): Promise<FileChange[]> =>
  (await rawDiffs(repository, args))[0];

/** What each commit changes against the given parent, in one call. */
export function changesOfEach(
  repository: Repository,
  pairs: { id: string; parent: string }[],
): Promise<BlobChange[][]> {
  const input = pairs.map(({ id, parent }) => `${id} ${parent}\n`).join('');
  return rawDiffs(repository, ['diff-tree', '--stdin', '--always', '-r'], input);
}

export function stagedChanges(repository: Repository, commit: string): Promise<FileChange[]> {
  return rawDiff(repository, [...DIFF_STAGED, commit, '--']);
}

export function committedChanges(
  repository: Repository,
  from: string,
  to: string,
  paths?: string[],
): Promise<FileChange[]> {
  return rawDiff(repository, ['diff-tree', '-r', from, to, ...pathspec(paths)]);
}

/** The staged, unstaged and untracked changes. See "Porcelain Format Version 2" in git-status(1). */
export async function uncommittedChanges(repository: Repository, paths?: string[]): Promise<FileChange[]> {
  const args = ['status', '--porcelain=v2', '-z', '--untracked-files=all', '--no-renames', '--ignore-submodules=dirty'];
  const changes = new Map<string, FileChange>();
  for (const record of await gitRecords(repository, [...args, ...pathspec(paths)])) {
    const fields = record.split(' ');
    const path = fields
      .slice(record[0] === '1' ? 8 : record[0] === 'u' ? 10 : 1)
      .join(' ')
      .replace(/\/$/, '');
    if (record[0] === '1') {
      // A file outside a sparse checkout has no mode in the work tree, and `.` says that it is unchanged there.
      const [headMode, mode] = [fields[3], fields[fields[1][1] === '.' ? 4 : 5]];
      if (headMode !== ABSENT || mode !== ABSENT) changes.set(path, changeOf(path, headMode, mode));
    } else if (record[0] !== '#') {
      changes.set(path, { path, kind: record[0] === '?' && !changes.has(path) ? 'added' : 'modified' });
    }
  }
  return [...changes.values()];
}

export function listFiles(repository: Repository, folders: string[], withUntracked: boolean): Promise<string[]> {
  const others = withUntracked ? ['--others', '--exclude-standard'] : [];
  return gitRecords(repository, ['ls-files', '-z', '--cached', ...others, ...pathspec(folders)]);
}
