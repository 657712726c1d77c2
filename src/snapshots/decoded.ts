import { type TextFile, tryDecode } from '../core/text/encoding.ts';

/**
 * Gives the same object for the same path and bytes. A commit, the index and the work tree mostly agree on a file,
 * which is then decoded and parsed once.
 */
export function sharedDecoder(): (path: string, bytes: Buffer | undefined) => TextFile | 'binary' {
  const versions = new Map<string, TextFile[]>();
  return (path, bytes) => {
    if (!bytes) return 'binary';
    const known = versions.get(path) ?? [];
    const same = known.find((file) => file.bytes === bytes || file.bytes.equals(bytes));
    const file = same ?? tryDecode(path, bytes);
    if (file && !same) versions.set(path, [...known, file]);
    return file ?? 'binary';
  };
}
