// Reads tracked files that a sparse checkout leaves out. They still exist for numbump, and come from the index.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { checkSize } from '../core/basics/limits.ts';
import { decode, type TextFile } from '../core/text/encoding.ts';
import { attempt, pathWithin, readTextFile, signatureOf, statOf } from '../system/files.ts';
import { peekSetting } from './config-file.ts';
import type { Repository } from './repository.ts';
import { runGitSync } from './run.ts';

let lastListing: { index: string; paths: Set<string> } | undefined;

/** Whether the checkout is sparse. The setting is read too, since `git sparse-checkout disable` keeps the file. */
const isSparse = ({ gitDir }: Repository): boolean =>
  existsSync(join(gitDir, 'info', 'sparse-checkout')) &&
  peekSetting(gitDir, 'core.sparsecheckout', 'config.worktree') !== 'false';

/** The paths that the index marks as skip-worktree. git is asked once for each state of the index. */
export function sparsePaths(repository: Repository): Set<string> {
  if (!isSparse(repository)) return new Set();
  const index = `${repository.indexFile} ${attempt(() => signatureOf(repository.indexFile))}`;
  if (lastListing?.index !== index) {
    const records = runGitSync(repository, ['ls-files', '-z', '-t']).toString().split('\0');
    lastListing = { index, paths: new Set(records.flatMap((record) => (record[0] === 'S' ? record.slice(2) : []))) };
  }
  return lastListing.paths;
}

export function isOutsideCheckout(repository: Repository, location: string): boolean {
  return !existsSync(location) && sparsePaths(repository).has(pathWithin(repository.root, location) ?? '');
}

/** The file as a checkout would write it. Undefined unless it is outside the sparse checkout. */
export function readOutsideCheckout(repository: Repository, location: string): Buffer | undefined {
  if (!isOutsideCheckout(repository, location)) return undefined;
  return runGitSync(repository, ['cat-file', '--filters', `:0:${pathWithin(repository.root, location)}`]);
}

/** Whether there is a file on disk, or outside the sparse checkout. */
export const isProjectFile = (repository: Repository, location: string): boolean =>
  statOf(location)?.isFile() ?? isOutsideCheckout(repository, location);

/** Reads a file from disk, or from outside the sparse checkout. `name` is for messages. */
export function readProjectFile(repository: Repository, location: string, name: string, limit: number): TextFile {
  const bytes = readOutsideCheckout(repository, location);
  if (!bytes) return readTextFile(location, name, limit);
  checkSize(name, bytes.length, limit);
  return decode(name, bytes);
}
