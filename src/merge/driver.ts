// The merge driver's work: settle the numbers of one file, and have git merge the rest. The result replaces the three
// sides that git gave. hooks/merge-driver.sh merges whatever it then finds, so a merge goes on even if this fails.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Config, findConfig } from '../config/load.ts';
import { MAX_FILE_BYTES } from '../core/basics/limits.ts';
import { ancestorsOf } from '../core/paths/glob.ts';
import { decode, encodeText, isUtf16, tryDecode } from '../core/text/encoding.ts';
import { type Blob, filteredPaths, readBlobs, smudge, storeFiles, storeFiltered } from '../git/blobs.ts';
import { type Merged, mergeFile } from '../git/merge-file.ts';
import { isPicking } from '../git/picking.ts';
import type { Repository } from '../git/repository.ts';
import { readBytes, remove, renamePatiently } from '../system/files.ts';
import { rulesForFile } from './file-rules.ts';
import { prepareNextPicks } from './next-picks.ts';
import { type FileRule, settle } from './settle.ts';

export interface MergeRequest {
  /** git's temporary files for the base, ours and theirs. */
  locations: string[];
  path: string;
  configFile?: string;
  /** The length of conflict markers. A script that does not pass it cannot handle a result with conflicts. */
  markerSize?: number;
  /** The folder in which the script looks for prepared results. An older script has none. */
  preparedIn?: string;
}

/** The rules for the file, and the config that they come from. */
interface Merger extends MergeRequest {
  repository: Repository;
  config?: Config;
  rules: FileRule[];
  isPick: boolean;
}

interface Result extends Merged {
  /** The base, ours and theirs, with the numbers settled. */
  sides: Buffer[];
}

/** Takes the rules from the nearest config that has any for the file. */
async function mergerFor(repository: Repository, request: MergeRequest): Promise<Merger> {
  const { path, configFile } = request;
  const common = { ...request, repository, isPick: isPicking(repository) };
  for (const folder of configFile ? [''] : ancestorsOf(path)) {
    const config = await findConfig(repository, join(repository.root, folder), configFile);
    const rules = config ? await rulesForFile(config, path) : [];
    if (rules.length) return { ...common, config, rules };
  }
  return { ...common, rules: [] };
}

async function mergeSides(merger: Merger, originals: Buffer[]): Promise<Result> {
  const { repository, path, rules, isPick, markerSize } = merger;
  const decoded = originals.map((bytes) => tryDecode(path, bytes));
  const texts = decoded.every((side) => side !== undefined) ? decoded : undefined;
  const settled = texts && (await settle(texts, rules, isPick));
  const sides = settled ?? originals;
  if (!texts || !isUtf16(texts[1].encoding)) return { sides, ...(await mergeFile(repository, sides, markerSize)) };

  // git treats UTF-16 as binary, so it is merged as UTF-8. On a conflict our side is kept, as for a binary file.
  const ours = texts[1];
  const asUtf8 = sides.map((bytes) => Buffer.from(decode(path, bytes).text));
  const { bytes, isClean } = await mergeFile(repository, asUtf8);
  const wide = Buffer.concat([ours.bytes.subarray(0, ours.bomLength), encodeText(bytes.toString(), ours.encoding)]);
  return { sides, isClean, bytes: isClean ? wide : sides[1] };
}

/** git hands over what it stores, which may be ciphertext. So the merge is done on what the work tree would hold. */
async function mergeFiltered(merger: Merger): Promise<Result> {
  const { repository, locations, path } = merger;
  const ids = await storeFiles(repository, locations);
  const smudged = await Promise.all(ids.map((id) => smudge(repository, id, path)));
  const plain = await mergeSides(merger, smudged);
  const stored = await Promise.all([plain.bytes, ...plain.sides].map((side) => storeFiltered(repository, side, path)));
  const [bytes, ...sides] = (await readBlobs(repository, stored)).map((blob) => (blob as Blob).bytes);
  return { bytes, sides, isClean: plain.isClean };
}

const draftOf = (location: string): string => `${location}.numbump`;

function replaceSides(locations: string[], contents: Buffer[]): void {
  try {
    for (const [index, bytes] of contents.entries()) writeFileSync(draftOf(locations[index]), bytes);
    // The base goes last: if this is cut short, what is left is a conflict and not a wrong result.
    for (const location of locations.toReversed()) renamePatiently(draftOf(location), location);
  } finally {
    for (const location of locations) remove(draftOf(location));
  }
}

/** Returns whether our side now holds conflict markers, so that the script must report a conflict and merge nothing. */
export async function prepareMerge(repository: Repository, request: MergeRequest): Promise<boolean> {
  const { locations, path, markerSize, preparedIn } = request;
  const originals = locations.map((location) => readBytes(location, path, MAX_FILE_BYTES));
  const isFiltered = (await filteredPaths(repository, [path])).size > 0;
  const merger = await mergerFor(repository, request);
  const { bytes, sides, isClean } = await (isFiltered ? mergeFiltered(merger) : mergeSides(merger, originals));
  if (!isClean && markerSize) {
    replaceSides([locations[1]], [bytes]);
    return true;
  }
  replaceSides(locations, isClean ? [bytes, bytes, bytes] : sides);
  const { config, rules, isPick } = merger;
  if (isClean && isPick && !isFiltered && config && preparedIn && !rules.some(({ readsHistory }) => readsHistory))
    await prepareNextPicks(config, { path, bytes, folder: preparedIn }, (next) => mergeSides(merger, next));
  return false;
}
