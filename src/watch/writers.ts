import { lstatSync, readdirSync, readlinkSync } from 'node:fs';
import { attempt } from '../system/files.ts';

/**
 * The files below a folder that are open for writing, each with the id of a process that has it open. Only Linux
 * shows this, and only for processes that this user may see. rescue.ts covers the other cases.
 */
export function openForWriting(root: string): Map<string, number> {
  const writers = new Map<string, number>();
  if (process.platform !== 'linux') return writers;
  for (const pid of (attempt(() => readdirSync('/proc')) ?? []).filter((name) => /^\d+$/.test(name))) {
    for (const fd of attempt(() => readdirSync(`/proc/${pid}/fd`)) ?? []) {
      const link = `/proc/${pid}/fd/${fd}`;
      const target = attempt(() => readlinkSync(link));
      // The link's own permissions show how the file was opened.
      if (target?.startsWith(`${root}/`) && (attempt(() => lstatSync(link).mode) ?? 0) & 0o200) {
        const path = target.slice(root.length + 1);
        if (writers.get(path) !== process.pid) writers.set(path, Number(pid));
      }
    }
  }
  return writers;
}
