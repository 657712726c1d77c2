// Reads an entry straight from the index file (see gitformat-index(5)). That avoids `git ls-files` and `git cat-file`,
// each of which would add a tenth to the time of a commit. It can only confirm an ordinary entry whose content is
// known. For anything else, git is run.
import { createDigest } from '../system/digest.ts';
import type { IndexEntry } from './index-entries.ts';

/** Each lookup scans the whole index, so git is quicker for more files than this. */
export const MAX_PEEKS = 20;
const MAX_NAME_LENGTH = 0xfff;
/** The mode is followed by the owner, the group and the size, and then the object's id. */
const MODE_BEFORE_ID = 16;

/** The id that git gives to these bytes, in a SHA-1 repository. */
export const blobIdOf = (bytes: Buffer): string =>
  createDigest('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex');

export function peekEntry(index: Buffer, path: string, id: string): IndexEntry | undefined {
  const name = Buffer.from(`${path}\0`);
  // Version 4 compresses the names, so it cannot be searched. If an entry's flags are just the name's length, it is at
  // stage 0 and is neither skip-worktree nor assume-unchanged.
  if (index.length < 12 || index.readUInt32BE(4) > 3 || name.length > MAX_NAME_LENGTH) return undefined;
  const flags = Buffer.of((name.length - 1) >> 8, (name.length - 1) & 0xff);
  const at = index.indexOf(Buffer.concat([Buffer.from(id, 'hex'), flags, name]));
  const mode = at > MODE_BEFORE_ID ? index.readUInt32BE(at - MODE_BEFORE_ID).toString(8) : '';
  return mode === '100644' || mode === '100755'
    ? { path, id, mode, skipWorktree: false, assumeUnchanged: false }
    : undefined;
}
