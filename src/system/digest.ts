import type { Hash } from 'node:crypto';

/** The crypto module is loaded on first use, since most runs do without it. */
export const createDigest = (algorithm = 'sha256'): Hash =>
  process.getBuiltinModule('node:crypto').createHash(algorithm);

export const digestOf = (data: Buffer | string): string => createDigest().update(data).digest('hex');

/**
 * A short hash of a text (64-bit FNV-1a), for file names. It is not safe against collisions that are made on purpose.
 */
export function tagOf(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of Buffer.from(text)) hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return hash.toString(16).padStart(16, '0');
}
