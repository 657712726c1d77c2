// The merge driver only prepares the three sides; hooks/merge-driver.sh then has git merge them. So whatever goes
// wrong here, and even if numbump is missing, git's own result stands.
import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findConfig } from '../config/load.ts';
import { ancestorsOf } from '../core/glob.ts';
import { MAX_FILE_BYTES } from '../core/limits.ts';
import { decode, encodeText, isUtf16, type TextFile, tryDecode } from '../core/text/encoding.ts';
import { type Favour, favouredSide, mergeCleanly } from '../git/merge-file.ts';
import type { Repository } from '../git/repository.ts';
import { readBytes } from '../system/files.ts';
import { Holders } from './holders.ts';
import { type Holder, settle } from './settle.ts';

/** The holders from the nearest config that has any. */
async function holdersOf(repository: Repository, path: string, configFile?: string): Promise<Holder[]> {
  for (const folder of configFile ? [''] : ancestorsOf(path)) {
    const config = await findConfig(repository, join(repository.root, folder), configFile);
    const holders = config ? await new Holders(config).of(path) : [];
    if (holders.length) return holders;
  }
  return [];
}

const draftOf = (location: string): string => `${location}.numbump`;

/** For the merges that the script's `git merge-file` cannot make: UTF-16, or with a favoured side. */
async function mergeHere(
  repository: Repository,
  locations: string[],
  contents: Buffer[],
  ours: TextFile,
  favour?: Favour,
): Promise<Buffer | undefined> {
  const isWide = isUtf16(ours.encoding);
  for (const [index, bytes] of contents.entries())
    writeFileSync(draftOf(locations[index]), isWide ? decode(ours.path, bytes).text : bytes);
  const merged = await mergeCleanly(repository, locations.map(draftOf), favour);
  return merged && isWide
    ? Buffer.concat([ours.bytes.subarray(0, ours.bomLength), encodeText(merged.toString(), ours.encoding)])
    : merged;
}

/** What the base, ours and theirs should hold for git's merge, or undefined to leave them as they are. */
async function preparedSides(
  repository: Repository,
  locations: string[],
  path: string,
  configFile?: string,
): Promise<Buffer[] | undefined> {
  const originals = locations.map((location) => readBytes(location, path, MAX_FILE_BYTES));
  const sides = originals.map((bytes) => tryDecode(path, bytes));
  const favour = await favouredSide(repository);
  if (!sides.every((side) => side !== undefined))
    return favour && originals.map(() => originals[favour === 'ours' ? 1 : 2]);
  const contents = (await settle(sides, await holdersOf(repository, path, configFile))) ?? originals;
  if (!favour && !isUtf16(sides[1].encoding)) return contents;
  const merged = await mergeHere(repository, locations, contents, sides[1], favour);
  return merged && [merged, merged, merged];
}

/** `locations` are git's temporary files for the base, ours and theirs. */
export async function prepareMerge(
  repository: Repository,
  locations: string[],
  path: string,
  configFile?: string,
): Promise<void> {
  try {
    const contents = await preparedSides(repository, locations, path, configFile);
    if (!contents) return;
    for (const [index, bytes] of contents.entries()) writeFileSync(draftOf(locations[index]), bytes);
    // The base goes last: if this is cut short, what is left is a conflict and not a wrong result.
    for (const location of locations.toReversed()) renameSync(draftOf(location), location);
  } finally {
    for (const location of locations) rmSync(draftOf(location), { force: true });
  }
}
