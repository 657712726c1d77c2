// Reads and builds commits and trees in git's own format, so that a copy differs only in what is replaced.
import { NumbumpError } from '../core/basics/errors.ts';
import { createDigest } from '../system/digest.ts';
import { findObjects } from './blobs.ts';
import type { Repository } from './repository.ts';

export type ObjectType = 'blob' | 'tree' | 'commit';

export interface Commit {
  id: string;
  tree: string;
  parents: string[];
  /** The other headers, and the message, one character a byte. */
  headers: string[];
  message: string;
}

/** Reads objects that must exist, by any name that `git cat-file` knows. */
export async function readObjects(repository: Repository, names: string[]): Promise<{ id: string; bytes: Buffer }[]> {
  return (await findObjects(repository, names)).map((found, at) => {
    if (!found) throw new NumbumpError(`git does not have ${names[at]}`);
    return found;
  });
}

export async function readCommits(repository: Repository, names: string[]): Promise<Commit[]> {
  return (await readObjects(repository, names)).map(({ id, bytes }) => {
    const text = bytes.toString('latin1');
    const end = `${text}\n`.indexOf('\n\n');
    // A line that begins with a space carries on the header before it.
    const all = text.slice(0, end).split(/\n(?! )/);
    const parents = all.flatMap((header) => /^parent (.+)/.exec(header)?.[1] ?? []);
    return {
      id,
      tree: all[0].slice('tree '.length),
      parents,
      headers: all.slice(1 + parents.length),
      message: text.slice(end + 2),
    };
  });
}

export function commitBytes({ tree, parents, headers, message }: Commit): Buffer {
  const lines = [`tree ${tree}`, ...parents.map((parent) => `parent ${parent}`), ...headers];
  return Buffer.from(`${lines.join('\n')}\n\n${message}`, 'latin1');
}

export const asText = (bytes: string): string => Buffer.from(bytes, 'latin1').toString();

/** A commit's author or committer. The date is in seconds since 1970, followed by the time zone. */
export function identityOf(
  { headers }: Commit,
  role: 'author' | 'committer',
): Record<'name' | 'email' | 'date', string> {
  const line = asText(headers.find((header) => header.startsWith(`${role} `)) ?? '');
  const [, name, email, date] = /^\w+ (.*?) ?<(.*)> (.*)$/.exec(line) ?? [];
  return { name, email, date };
}

/** Computes an object's id. `like` is any id in the same repository; its length shows the hash function. */
export const objectId = (type: ObjectType, bytes: Buffer, like: string): string =>
  createDigest(like.length === 40 ? 'sha1' : 'sha256')
    .update(`${type} ${bytes.length}\0`)
    .update(bytes)
    .digest('hex');

/** A tree in which some entries, by name, lead to other objects. Each entry is `MODE NAME\0ID`. */
export function withEntries(tree: Buffer, ids: Map<string, string>): Buffer {
  const [result, left] = [Buffer.from(tree), new Map(ids)];
  const idLength = [...ids.values()][0].length / 2;
  for (let at = 0; at < tree.length; ) {
    const nameEnd = tree.indexOf(0, at);
    const name = tree.toString('utf8', tree.indexOf(' ', at) + 1, nameEnd);
    result.write(left.get(name) ?? '', nameEnd + 1, 'hex');
    left.delete(name);
    at = nameEnd + 1 + idLength;
  }
  if (left.size) throw new NumbumpError(`the commit has no file named ${[...left.keys()][0]}`);
  return result;
}
