// Sets the owner and permissions of numbump's files in .git, so that all users of a shared repository can use them.
import { chmodSync, lchownSync, lstatSync } from 'node:fs';
import { isTrue, peekSetting } from '../git/config-file.ts';
import type { Repository } from '../git/repository.ts';
import { attempt, statOf } from '../system/files.ts';

const SET_GROUP = 0o2000;

/** A function that adjusts a file's permissions for core.sharedRepository. See --shared in git-init(1). */
function sharingOf({ commonDir }: Repository): ((mode: number) => number) | undefined {
  const value = peekSetting(commonDir, 'core.sharedrepository') ?? '';
  if (isTrue(value) || value === 'group') return (mode) => mode | 0o660;
  if (/^(2|all|world|everybody)$/.test(value)) return (mode) => mode | 0o664;
  return /^0?[67][0-7]{2}$/.test(value) ? () => Number.parseInt(value, 8) & 0o666 : undefined;
}

/** The owner of the repository, if root works in it for another user, as under sudo. */
function ownerIfRunAsRoot({ gitDir }: Repository): { uid: number; gid: number } | undefined {
  const stats = process.geteuid?.() === 0 ? statOf(gitDir) : undefined;
  return stats?.uid ? stats : undefined;
}

/**
 * Makes files usable for the repository's other users. It skips a hard-linked file, which may be in the work tree too.
 */
export function share(repository: Repository | undefined, locations: () => string[]): void {
  const [widen, owner] = [repository && sharingOf(repository), repository && ownerIfRunAsRoot(repository)];
  if (!widen && !owner) return;
  for (const location of locations()) {
    const stats = attempt(() => lstatSync(location));
    if (!stats || !(stats.isDirectory() || (stats.isFile() && stats.nlink === 1))) continue;
    if (owner && stats.uid === 0) attempt(() => lchownSync(location, owner.uid, owner.gid));
    if (!widen) continue;
    const plain = widen(stats.mode & 0o666);
    const mode = plain | (stats.mode & 0o100 ? (plain & 0o444) >> 2 : 0) | (stats.isDirectory() ? SET_GROUP : 0);
    if (mode !== (stats.mode & 0o7777)) attempt(() => chmodSync(location, mode));
  }
}
