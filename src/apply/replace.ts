// Atomic replacement: the new content is written whole under another name, and then renamed over the file.
import {
  accessSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { PlacedError } from '../core/text/position.ts';
import type { FileRewrite } from '../planning/plan.ts';
import { digestOf } from '../system/digest.ts';
import { attempt, codeOf, holdsBytes, onFile, statOf, withOpenFile } from '../system/files.ts';
import { Interrupted } from './interrupted.ts';
import { type State, temporaryIn } from './state.ts';

export type Replacement = Pick<FileRewrite, 'path' | 'location' | 'before' | 'after'>;

const MAX_WRITE_BYTES = 1 << 30;

export function writeAll(fd: number, bytes: Buffer): void {
  for (let at = 0; at < bytes.length; ) at += writeSync(fd, bytes, at, Math.min(MAX_WRITE_BYTES, bytes.length - at));
}

/** A file's temporary name where the state folder cannot serve. It is always the same, so that a later run can find it. */
export function siblingOf(location: string): string {
  const name = basename(location);
  return join(dirname(location), `.numbump-${Buffer.byteLength(name) > 200 ? digestOf(name) : name}.tmp`);
}

function writeLike(temporary: string, bytes: Buffer, { mode, uid, gid }: Stats): void {
  const fill = (fd: number): void => {
    writeAll(fd, bytes);
    const own = fstatSync(fd);
    // Only root may give a file away, but a member may keep its group.
    if (own.uid !== uid || own.gid !== gid)
      attempt(() => fchownSync(fd, uid, gid) ?? true) ?? attempt(() => fchownSync(fd, -1, gid));
    if (own.mode !== mode) fchmodSync(fd, mode & 0o7777);
    fsyncSync(fd);
  };
  withOpenFile(temporary, 'wx', fill, mode & 0o777);
}

export function checkWritable({ path, location }: Replacement): Stats {
  const stats = onFile(path, () => statSync(location));
  // A rename would succeed all the same, and so would anything that root does.
  if (!(stats.mode & 0o222))
    throw new PlacedError(path, 'the file is read-only. Make it writable (chmod u+w) and try again');
  onFile(path, () => accessSync(location, constants.W_OK));
  return stats;
}

/** Writes every new content first, so that a full disk is met before any file is touched. */
export function replaceFiles(state: State, files: Replacement[], wrote?: (location: string) => void): void {
  const made: string[] = [];
  // Inside .git, a temporary file that a kill leaves behind cannot be committed by mistake.
  const stateDevice = state.repository && statOf(state.folder)?.dev;
  const prepare = (file: Replacement, beside: boolean): string => {
    const stats = checkWritable(file);
    const temporary = beside || stats.dev !== stateDevice ? siblingOf(file.location) : temporaryIn(state, 'file');
    made.push(temporary);
    onFile(file.path, () => {
      rmSync(temporary, { force: true });
      writeLike(temporary, file.after, stats);
    });
    return temporary;
  };
  try {
    const temporaries = files.map((file) => prepare(file, false));
    files.forEach((file, index) => {
      const { path, location, before } = file;
      if (!holdsBytes(location, before))
        throw new Interrupted(`${path}: the file changed while numbump was at work. Try again`);
      onFile(path, () => {
        try {
          renameSync(temporaries[index], location);
        } catch (error) {
          // A bind mount has the same device, but no rename crosses it. Windows renames over no open file.
          if (codeOf(error) === 'EXDEV') renameSync(prepare(file, true), location);
          else if (process.platform === 'win32' && codeOf(error) === 'EPERM')
            throw new Interrupted(`${path}: another program has the file open`);
          else throw error;
        }
      });
      wrote?.(location);
    });
  } finally {
    for (const temporary of made) attempt(() => rmSync(temporary, { force: true }));
  }
}
