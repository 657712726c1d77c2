// The merge driver only prepares the three sides; hooks/merge-driver.sh then has git merge them. So whatever goes
// wrong here, and even if numbump is missing, git's own result stands.
import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findConfig } from '../config/load.ts';
import { ancestorsOf } from '../core/glob.ts';
import { MAX_FILE_BYTES } from '../core/limits.ts';
import { decode, encodeText, isUtf16, type TextFile, tryDecode } from '../core/text/encoding.ts';
import { type Blob, filteredPaths, readBlobs, smudge, storeFiles, storeFiltered } from '../git/blobs.ts';
import { mergeCleanly, strategyOptions } from '../git/merge-file.ts';
import { isPicking } from '../git/picking.ts';
import type { Repository } from '../git/repository.ts';
import { readBytes } from '../system/files.ts';
import { rulesForFile } from './file-rules.ts';
import { type FileRule, settle } from './settle.ts';

/** The rules from the nearest config that has any. */
async function nearestRules(repository: Repository, path: string, configFile?: string): Promise<FileRule[]> {
  for (const folder of configFile ? [''] : ancestorsOf(path)) {
    const config = await findConfig(repository, join(repository.root, folder), configFile);
    const rules = config ? await rulesForFile(config, path) : [];
    if (rules.length) return rules;
  }
  return [];
}

const draftOf = (location: string): string => `${location}.numbump`;

/** git takes UTF-16 for binary, so it is merged as UTF-8. */
async function mergeWide(
  repository: Repository,
  contents: Buffer[],
  ours: TextFile,
  options: string[],
): Promise<Buffer | undefined> {
  const merged = await mergeCleanly(
    repository,
    contents.map((bytes) => Buffer.from(decode(ours.path, bytes).text)),
    options,
  );
  return (
    merged && Buffer.concat([ours.bytes.subarray(0, ours.bomLength), encodeText(merged.toString(), ours.encoding)])
  );
}

/**
 * What the base, ours and theirs should hold for the script's merge. Where that could not cope, all hold the result.
 */
async function preparedSides(
  repository: Repository,
  originals: Buffer[],
  path: string,
  configFile?: string,
): Promise<Buffer[]> {
  const sides = originals.map((bytes) => tryDecode(path, bytes));
  const texts = sides.every((side) => side !== undefined) ? sides : undefined;
  const contents =
    (texts && (await settle(texts, await nearestRules(repository, path, configFile), isPicking(repository)))) ??
    originals;
  const options = await strategyOptions(repository);
  const isWide = texts && isUtf16(texts[1].encoding);
  if (!isWide && !options.length) return contents;
  const merged = await (isWide
    ? mergeWide(repository, contents, texts[1], options)
    : mergeCleanly(repository, contents, options));
  return merged ? [merged, merged, merged] : contents;
}

/** git hands over what it stores, which may be ciphertext. So the merge is done here, on what the work tree would hold. */
async function throughFilter(
  repository: Repository,
  locations: string[],
  path: string,
  prepare: (sides: Buffer[]) => Promise<Buffer[]>,
): Promise<Buffer[]> {
  const ids = await storeFiles(repository, locations);
  const sides = await prepare(await Promise.all(ids.map((id) => smudge(repository, id, path))));
  const merged = await mergeCleanly(repository, sides, []);
  const stored = await Promise.all(sides.map((side) => storeFiltered(repository, merged ?? side, path)));
  return (await readBlobs(repository, stored)).map((blob) => (blob as Blob).bytes);
}

/** `locations` are git's temporary files for the base, ours and theirs. */
export async function prepareMerge(
  repository: Repository,
  locations: string[],
  path: string,
  configFile?: string,
): Promise<void> {
  const originals = locations.map((location) => readBytes(location, path, MAX_FILE_BYTES));
  const prepare = (sides: Buffer[]): Promise<Buffer[]> => preparedSides(repository, sides, path, configFile);
  const isFiltered = (await filteredPaths(repository, [path])).size > 0;
  const contents = await (isFiltered ? throughFilter(repository, locations, path, prepare) : prepare(originals));
  try {
    for (const [index, bytes] of contents.entries()) writeFileSync(draftOf(locations[index]), bytes);
    // The base goes last: if this is cut short, what is left is a conflict and not a wrong result.
    for (const location of locations.toReversed()) renameSync(draftOf(location), location);
  } finally {
    for (const location of locations) rmSync(draftOf(location), { force: true });
  }
}
