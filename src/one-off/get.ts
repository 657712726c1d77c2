// `get FILE...`, which needs neither a config nor git.
import { MAX_FILE_BYTES } from '../core/basics/limits.ts';
import { inFile } from '../core/basics/position.ts';
import { rethrowWithFlagAdvice } from '../core/search/flag-advice.ts';
import { checkIsNumber, type Finder, locate, missError, searchFor } from '../core/search/index.ts';
import { binaryFileError, tryDecode } from '../core/text/encoding.ts';
import { readBytes } from '../system/files.ts';
import { type Reading, readingsOf } from '../workflows/get.ts';
import { forEachNamed, type Miss, type NamedFile } from './expand.ts';

async function readFile({ name, location, required }: NamedFile, finder: Finder): Promise<Reading[] | Miss> {
  const file = tryDecode(name, readBytes(location, name, MAX_FILE_BYTES, !required));
  if (!file) return () => binaryFileError(name);
  const search = await searchFor(finder, name);
  const hits = locate(search, file);
  for (const hit of hits) inFile(file, () => checkIsNumber(hit));
  return hits.length ? readingsOf(hits.map((hit) => ({ file, hit }))) : () => missError(search, file);
}

export async function getFromFiles(cwd: string, args: string[], finder: Finder): Promise<Reading[]> {
  return (await forEachNamed(cwd, args, (file) => readFile(file, finder)).catch(rethrowWithFlagAdvice)).flat();
}
