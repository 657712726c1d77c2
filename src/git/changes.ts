// What differs from a commit, and which files there are.
import type { FileChange } from '../core/snapshot.ts';
import type { Repository } from './repository.ts';
import { gitRecords, pathspec } from './run.ts';

const ABSENT = '000000';

export function changeOf(path: string, oldMode: string, newMode: string): FileChange {
  if (oldMode === ABSENT || newMode === ABSENT) return { path, kind: newMode === ABSENT ? 'deleted' : 'added' };
  return { path, kind: oldMode === newMode ? 'modified' : 'mode' };
}

/** See "Raw output format" in git-diff(1). */
async function rawDiff(repository: Repository, args: string[]): Promise<FileChange[]> {
  const records = await gitRecords(repository, [
    args[0],
    '--raw',
    '-z',
    '--no-renames',
    '--ignore-submodules=dirty',
    ...args.slice(1),
  ]);
  const changes: FileChange[] = [];
  for (let i = 0; i < records.length; i += 2)
    changes.push(changeOf(records[i + 1], records[i].slice(1, 7), records[i].slice(8, 14)));
  return changes;
}

export function stagedChanges(repository: Repository, commit: string): Promise<FileChange[]> {
  return rawDiff(repository, ['diff-index', '--cached', '--ita-invisible-in-index', commit, '--']);
}

export function committedChanges(
  repository: Repository,
  from: string,
  to: string,
  paths?: string[],
): Promise<FileChange[]> {
  return rawDiff(repository, ['diff-tree', '-r', from, to, ...pathspec(paths)]);
}

/** Staged, unstaged and untracked. See "Porcelain Format Version 2" in git-status(1). */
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
