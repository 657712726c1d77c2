// Atomic replacement: the new content is written whole under another name, and then renamed over the file.
import {
  accessSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  renameSync,
  type Stats,
  statSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { PlacedError } from '../core/basics/position.ts';
import { type State, temporaryIn } from '../state/folder.ts';
import { tagOf } from '../system/digest.ts';
import {
  attempt,
  codeOf,
  copyInto,
  holdsBytes,
  isInUse,
  onFile,
  patiently,
  remove,
  signatureOf,
  statOf,
  whereSupported,
  withOpenFile,
  writeAll,
} from '../system/files.ts';
import { Interrupted } from './interrupted.ts';
import type { FileRewrite, SpooledRewrite } from './writes.ts';

type Replacement = Pick<FileRewrite, 'path' | 'location' | 'before' | 'after'> | SpooledRewrite;

/** This is short, because git's lock may be held meanwhile. After it, the whole run is tried again. */
const RENAME_PATIENCE_MS = 250;

export interface Progress {
  /** Just before the first rename. */
  ready?(): void;
  /** After each file that has been replaced. */
  wrote?(location: string): void;
}

/**
 * A file's temporary name where the state folder cannot serve. It is always the same, so that a later run can find it.
 */
export const siblingOf = (location: string): string =>
  join(dirname(location), `.numbump-${tagOf(basename(location))}.tmp`);

function finishLike(fd: number, { mode, uid, gid }: Stats): void {
  const own = fstatSync(fd);
  // Only root can set another owner, but a member of the file's group can still set that group.
  if (own.uid !== uid || own.gid !== gid)
    attempt(() => fchownSync(fd, uid, gid) ?? true) ?? attempt(() => fchownSync(fd, -1, gid));
  if (own.mode !== mode) whereSupported(() => fchmodSync(fd, mode & 0o7777));
  whereSupported(() => fsyncSync(fd));
}

function writeTemporary(temporary: string, file: Replacement, stats: Stats): void {
  const isWritten = 'result' in file && temporary === file.result;
  if (!isWritten) remove(temporary);
  const fill = (fd: number): void => {
    if (!('result' in file)) writeAll(fd, file.after);
    else if (!isWritten) copyInto(fd, file.result);
    finishLike(fd, stats);
  };
  withOpenFile(temporary, isWritten ? 'r+' : 'wx', fill, stats.mode & 0o777);
}

export function checkWritable({ path, location }: Replacement): Stats {
  const stats = onFile(path, () => statSync(location));
  // The mode is checked here, because a rename ignores it, and so does the access check for root.
  if (!(stats.mode & 0o222))
    throw new PlacedError(path, 'the file is read-only. Make it writable (chmod u+w) and try again');
  onFile(path, () => accessSync(location, constants.W_OK));
  return stats;
}

const changedError = ({ path }: Replacement): Interrupted =>
  new Interrupted(`${path}: the file changed while numbump was running. Try again`);

/** Checks that a file holds what the plan was made from. Its signature then shows at once whether it still does. */
function signatureAsPlanned(file: Replacement): string {
  if ('result' in file) return file.signature;
  const signature = attempt(() => signatureOf(file.location));
  if (!signature || !holdsBytes(file.location, file.before)) throw changedError(file);
  return signature;
}

/** Writes every new content first, so that a full disk is noticed before any file is touched. */
export function replaceFiles(state: State, files: Replacement[], { ready, wrote }: Progress = {}): void {
  const made = new Set<string>();
  const stateDevice = statOf(state.folder)?.dev;
  const prepare = (file: Replacement, beside: boolean): string => {
    const stats = checkWritable(file);
    // Inside .git, a temporary file that a kill leaves behind cannot be committed by mistake.
    const inState = 'result' in file ? file.result : state.repository && temporaryIn(state, 'file');
    const temporary = (!beside && stats.dev === stateDevice && inState) || siblingOf(file.location);
    made.add(temporary);
    onFile(file.path, () => writeTemporary(temporary, file, stats));
    return temporary;
  };
  const putInPlace = (file: Replacement, temporary: string, signature: string): void => {
    const rename = (): void => {
      if (signatureOf(file.location) !== signature) throw changedError(file);
      renameSync(temporary, file.location);
    };
    try {
      patiently(rename, { ms: RENAME_PATIENCE_MS });
      made.delete(temporary);
    } catch (error) {
      // A bind mount has the same device, but a file cannot be renamed across it.
      if (codeOf(error) === 'EXDEV' && temporary !== siblingOf(file.location))
        putInPlace(file, prepare(file, true), signature);
      else if (isInUse(error))
        throw new Interrupted(`${file.path}: another program has the file open. Close it there, and try again`);
      else throw error;
    }
  };
  try {
    const temporaries = files.map((file) => prepare(file, false));
    // `ready` may take git's lock, and the user's git commands fail while that is held. So all reading is done first.
    const signatures = files.map(signatureAsPlanned);
    ready?.();
    files.forEach((file, index) => {
      onFile(file.path, () => putInPlace(file, temporaries[index], signatures[index]));
      wrote?.(file.location);
    });
  } finally {
    made.forEach(remove);
  }
}
