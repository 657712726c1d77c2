// The daemon's log: two files of bounded size, the newer one appended to.
import { appendFileSync, fstatSync, renameSync, watch } from 'node:fs';
import { join } from 'node:path';
import type { State } from '../state/folder.ts';
import { attempt, readRange, statOf, withOpenFile } from '../system/files.ts';

const MAX_BYTES = 256 * 1024;

const logOf = ({ folder }: State): string => join(folder, 'watch.log');
const olderLogOf = (state: State): string => `${logOf(state)}.1`;

/** A failure to log must not stop the watcher. */
export function appendToLog(state: State, data: string | Buffer): void {
  const bytes = Buffer.from(data).subarray(-MAX_BYTES);
  if ((statOf(logOf(state))?.size ?? 0) + bytes.length > MAX_BYTES)
    attempt(() => renameSync(logOf(state), olderLogOf(state)));
  attempt(() => appendFileSync(logOf(state), bytes));
}

/** Returns a function that gives what has been logged since it was last called. */
export function logReader(state: State): () => Buffer {
  const offsets = new Map<number, number>();
  const readOn = (fd: number): [number, number, Buffer] => {
    const { ino, size } = fstatSync(fd);
    const offset = Math.min(offsets.get(ino) ?? 0, size);
    return [ino, size, readRange(fd, offset, size - offset)];
  };
  return () => {
    const parts = [olderLogOf(state), logOf(state)].flatMap(
      (location) => attempt(() => [withOpenFile(location, 'r', readOn)]) ?? [],
    );
    offsets.clear();
    for (const [ino, size] of parts) offsets.set(ino, size);
    return Buffer.concat(parts.map(([, , bytes]) => bytes));
  };
}

/** Passes on the log and then each new line, until `print` returns false or the log's folder is gone. */
export function followLog(state: State, print: (bytes: Buffer) => boolean): Promise<void> {
  const readNew = logReader(state);
  return new Promise((resolve) => {
    const passOn = (): void => {
      if (print(readNew()) && statOf(state.folder)) return;
      watcher.close();
      resolve();
    };
    const watcher = watch(state.folder, passOn).on('error', passOn);
    passOn();
  });
}
