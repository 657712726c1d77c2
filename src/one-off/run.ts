// Plans `run FILE...`, which needs neither a config nor git.

import type { FileRewrite, SpooledRewrite, Writes } from '../apply/writes.ts';
import { NumbumpError } from '../core/basics/errors.ts';
import { MAX_BULK_BYTES, MAX_FILE_BYTES } from '../core/basics/limits.ts';
import { bumpOneFile, isLockOfNamedManifest, mayBumpEveryNumber, type OneOff } from '../core/bulk/one-file.ts';
import { rethrowWithFlagAdvice } from '../core/search/flag-advice.ts';
import { findRepository } from '../git/repository.ts';
import type { State } from '../state/folder.ts';
import { pathWithin, readBytes, relativePath, statOf } from '../system/files.ts';
import { forEachNamed, type Miss, type NamedFile } from './expand.ts';
import { SPOOL_FROM_BYTES, spoolAllNumbers } from './spool.ts';
import type { BumpedFile } from './spread.ts';

export interface OneOffRun extends OneOff {
  cwd: string;
  args: string[];
  stage?: boolean;
  /** The plan is only to be shown, so nothing may be written for it. */
  dryRun?: boolean;
}

export interface OneOffWrites extends Writes {
  /** The named files that were bumped in memory. */
  bumped: BumpedFile[];
}

async function bumpFile(state: State, file: NamedFile, run: OneOffRun): Promise<BumpedFile | SpooledRewrite | Miss> {
  const { name, location, required } = file;
  const takesAll = mayBumpEveryNumber(run, name);
  const size = statOf(location)?.size ?? 0;
  if (takesAll && !run.stage && !run.dryRun && size >= SPOOL_FROM_BYTES && size <= MAX_BULK_BYTES)
    return spoolAllNumbers(state, file, run);
  const bytes = readBytes(location, name, takesAll && !run.stage ? MAX_BULK_BYTES : MAX_FILE_BYTES, !required);
  const bumped = await bumpOneFile(name, bytes, run);
  return 'miss' in bumped ? bumped.miss : { ...file, ...bumped, isSet: run.recipe.value !== undefined };
}

export async function planOneOff(state: State, run: OneOffRun): Promise<OneOffWrites> {
  const { cwd, stage } = run;
  const repository = findRepository(cwd);
  if (stage && !repository)
    throw new NumbumpError('--stage needs a git repository, and this folder is not in one. Leave it out');
  const args = run.args.filter((arg) => !isLockOfNamedManifest(arg, run.args, run));
  const results = await forEachNamed<BumpedFile | SpooledRewrite>(cwd, args, (file) => bumpFile(state, file, run));
  const bumped = results.filter((result) => 'rewrite' in result);
  const spreads = stage || bumped.some(({ search }) => search.lock || search.dependents);
  const { locks = [], indexes = [] } = spreads
    ? await (await import('./spread.ts')).spread(bumped, cwd, stage, repository).catch(rethrowWithFlagAdvice)
    : {};

  const own = results.map((result) =>
    'rewrite' in result ? { ...result.rewrite, location: result.location } : result,
  );
  const isLock = (location: string): boolean => locks.some((lock) => lock.location === location);
  const shown = [...own.filter(({ count, location }) => count && !isLock(location)), ...locks];
  const files = shown.filter((rewrite): rewrite is FileRewrite => 'after' in rewrite);
  // Inside a repository, `git apply` reads paths from the root.
  const patchPath = (location: string): string =>
    (repository && pathWithin(repository.root, location)) ?? relativePath(cwd, location);
  const patch = files.map((rewrite) => ({ ...rewrite, path: patchPath(rewrite.location) }));
  return { state, files, spooled: shown.filter((rewrite) => 'result' in rewrite), indexes, shown, patch, bumped };
}
