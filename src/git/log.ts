// Lists of commits, latest first.
import { join } from 'node:path';
import { type Repository, readLine } from './repository.ts';
import { gitRecords, pathspec } from './run.ts';

export interface Logged {
  id: string;
  parents: string[];
  message: string;
}

/** Lists the commits in a range. With `paths`, it lists only those that led to the current state of these files. */
export async function logOf(repository: Repository, range: string, paths?: string[]): Promise<Logged[]> {
  const format = ['-z', '--format=%H %P%n%B', '--encoding=UTF-8', '--no-show-signature', '--no-follow'];
  const limit = pathspec(paths);
  const records = await gitRecords(repository, [
    'log',
    '--topo-order',
    ...format,
    range,
    ...(limit.length ? limit : ['--']),
  ]);
  return records.map((record) => {
    const end = record.indexOf('\n');
    const [id, ...parents] = record.slice(0, end).trim().split(' ');
    return { id, parents, message: record.slice(end + 1) };
  });
}

/** Whether a commit's parents are left out of this shallow clone. */
export const isShallowBoundary = ({ commonDir }: Repository, commit: string): boolean =>
  Boolean(readLine(join(commonDir, 'shallow'))?.includes(commit));
