// Reading and writing the contents of files in commits and indexes.
import type { Repository } from './repository.ts';
import { gitRecords, runGit, terminated } from './run.ts';

export interface Blob {
  id: string;
  size: number;
  bytes: Buffer;
}

/**
 * Reads objects of any type in one call, by names such as `COMMIT:path` and `:0:path`. An object that git does not have
 * is undefined. With `sizeOnly`, `bytes` stay empty.
 */
export async function findObjects(
  repository: Repository,
  names: string[],
  sizeOnly = false,
): Promise<((Blob & { type: string }) | undefined)[]> {
  if (!names.length) return [];
  // `-z` needs git 2.38, so it is only used if a name contains a line break.
  const odd = names.some((name) => /[\r\n]/.test(name));
  const args = ['cat-file', sizeOnly ? '--batch-check' : '--batch', ...(odd ? ['-z'] : [])];
  const { stdout } = await runGit(repository, args, { input: odd ? terminated(names) : `${names.join('\n')}\n` });
  let at = 0;
  return names.map((name) => {
    const missing = Buffer.from(`${name} missing\n`);
    const isMissing = stdout.subarray(at, at + missing.length).equals(missing);
    const headerEnd = isMissing ? at + missing.length : stdout.indexOf('\n', at) + 1;
    const [id, type, size] = isMissing ? [] : stdout.toString('latin1', at, headerEnd - 1).split(' ');
    const hasBody = !sizeOnly && size !== undefined;
    at = hasBody ? headerEnd + Number(size) + 1 : headerEnd;
    return size === undefined
      ? undefined
      : { id, type, size: Number(size), bytes: stdout.subarray(headerEnd, hasBody ? at - 1 : at) };
  });
}

/** Like `findObjects`, for files only. A folder or a submodule is undefined. */
export async function readBlobs(
  repository: Repository,
  names: string[],
  sizeOnly = false,
): Promise<(Blob | undefined)[]> {
  return (await findObjects(repository, names, sizeOnly)).map((found) => (found?.type === 'blob' ? found : undefined));
}

/** The paths that have a clean/smudge filter. What git stores for them may be ciphertext or a pointer. */
export async function filteredPaths(repository: Repository, paths: string[]): Promise<Set<string>> {
  const records = paths.length
    ? await gitRecords(repository, ['check-attr', '-z', '--stdin', 'filter'], { input: terminated(paths) })
    : [];
  return new Set(paths.filter((_, index) => !/^(unspecified|unset|set)$/.test(records[3 * index + 2])));
}

export async function smudge(repository: Repository, id: string, path: string): Promise<Buffer> {
  return (await runGit(repository, ['cat-file', '--filters', `--path=${path}`, id])).stdout;
}

/** Stores bytes as the clean filter of a path makes them. */
export async function storeFiltered(repository: Repository, bytes: Buffer, path: string): Promise<string> {
  const { stdout } = await runGit(repository, ['hash-object', '-w', '--stdin', `--path=${path}`], { input: bytes });
  return stdout.toString().trim();
}

/** Stores files byte for byte. */
export async function storeFiles(repository: Repository, locations: string[], type = 'blob'): Promise<string[]> {
  if (!locations.length) return [];
  // A line that begins with a quote is read as a C string, so any path can be given.
  const input = locations.map((location) => `${JSON.stringify(location)}\n`).join('');
  const args = ['hash-object', '-w', '-t', type, '--no-filters', '--stdin-paths'];
  const { stdout } = await runGit(repository, args, { input });
  return stdout.toString().trim().split('\n');
}
