import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { PlacedError } from '../core/basics/position.ts';
import { ancestorsOf } from '../core/paths/glob.ts';
import type { Repository } from '../git/repository.ts';
import { relativePath } from '../system/files.ts';
import type { NamedFile } from './expand.ts';

/**
 * The error for an untracked file that is in a submodule, where `git add` would not help. Undefined for other files.
 */
export function inSubmoduleError(
  { name, location }: NamedFile,
  cwd: string,
  { root }: Repository,
): PlacedError | undefined {
  const found = ancestorsOf(relativePath(root, location)).find((one) => one && existsSync(join(root, one, '.git')));
  if (!found) return undefined;
  const submodule = join(root, found);
  const folder = relativePath(cwd, submodule);
  return new PlacedError(
    name,
    `this file is in the submodule ${folder}, so it cannot be staged or committed from here. Change to the folder ${folder}, and run the command there on ${relativePath(submodule, location)}`,
  );
}
