import { type TextFile, tryDecode } from '../core/text/encoding.ts';

/**
 * Makes a decoder that returns the same object for the same path and bytes. A file is usually equal in a commit, the
 * index and the work tree, and is then decoded and parsed only once.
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
