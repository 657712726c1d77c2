// HEAD's reflog, read from its file. There is none with reftable, or with core.logAllRefUpdates off.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { attempt, statOf } from '../system/files.ts';
import type { Repository } from './repository.ts';

const reflogFile = ({ gitDir }: Repository): string => join(gitDir, 'logs', 'HEAD');

export const reflogSize = (repository: Repository): number | undefined => statOf(reflogFile(repository))?.size;

/** The messages of the entries added since the reflog had this size. Undefined if git has shortened it meanwhile. */
export function reflogSince(repository: Repository, size: number): string[] | undefined {
  const log = attempt(() => readFileSync(reflogFile(repository), 'latin1'));
  if (log?.[size - 1] !== '\n') return undefined;
  const entries = log.slice(size).split('\n').slice(0, -1);
  return entries.map((entry) => entry.slice(entry.indexOf('\t') + 1));
}
