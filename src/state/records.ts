import { writeFileSync } from 'node:fs';
import { onFile, patiently, readWhole, remove } from '../system/files.ts';

const FORMAT = 1;

/** A record in the state folder. Undefined if it has another format or is cut short. */
export function readRecord<T>(location: string): T | undefined {
  try {
    const record = JSON.parse(readWhole(location)?.toString() ?? 'null');
    return record?.format === FORMAT ? record : undefined;
  } catch {
    return undefined;
  }
}

/** Writes a record, or removes it if `record` is undefined. */
export function writeRecord(location: string, record: object | undefined): void {
  remove(location);
  if (record)
    onFile(location, () => patiently(() => writeFileSync(location, JSON.stringify({ format: FORMAT, ...record }))));
}
