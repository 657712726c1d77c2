import { join } from 'node:path';
import { PlacedError } from '../core/basics/position.ts';
import { isInsideGit } from '../core/paths/path-set.ts';
import { pathWithin, realLocation } from './files.ts';

/** Follows a path's links, and refuses one that leads out of the work tree or into .git. */
export function resolveInside(root: string, path: string): string {
  const real = pathWithin(root, realLocation(join(root, path)));
  if (real !== undefined && !isInsideGit(real)) return real;
  const where = real === undefined ? 'outside the work tree' : 'into .git';
  throw new PlacedError(
    path,
    `this leads ${where}, where rules may not reach. Exclude it, or name a file in the repository`,
  );
}
