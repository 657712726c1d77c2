// With no locator, `run FILE` takes every number of a file that no preset knows. In plain text that is what people
// expect. In markup, code or data it also changes `<h1>` and `utf-8`, so the user is told.
import { extname } from 'node:path';
import { ignoreFault } from '../core/basics/errors.ts';
import { MAX_FILE_BYTES } from '../core/basics/limits.ts';
import { bumpOneFile, mayBumpEveryNumber, namesLocator } from '../core/bulk/one-file.ts';
import { presetByFileName } from '../core/ecosystems/index.ts';
import { nameOf } from '../core/paths/glob.ts';
import { attempt, readRange, statOf, withOpenFile } from '../system/files.ts';
import { expandArguments, type NamedFile } from './expand.ts';
import type { OneOffRun } from './run.ts';

const PLAIN_EXTENSION = /^(\.(txt|text|log|\d+))?$/i;
const STRUCTURED_NAME = /^\.|[a-z]file$|^(requirements|constraints).*\.txt$/;
const STRUCTURED_START = /^\s*(#!|[<{])/;
/** A file is judged by this much of it, unless a preset may have to parse it. */
const SAMPLE_BYTES = 1 << 20;

async function hasSeveralNumbersInStructure({ name, location }: NamedFile, run: OneOffRun): Promise<boolean> {
  const stats = mayBumpEveryNumber(run, name) ? statOf(location) : undefined;
  if (!stats?.isFile()) return false;
  const length = Math.min(stats.size, presetByFileName(name) ? MAX_FILE_BYTES + 1 : SAMPLE_BYTES);
  const sample = attempt(() => withOpenFile(location, 'r', (fd) => readRange(fd, 0, length)));
  if (!sample) return false;
  const isPlain = PLAIN_EXTENSION.test(extname(name)) && !STRUCTURED_NAME.test(nameOf(name));
  if (isPlain && !STRUCTURED_START.test(sample.toString('utf8', 0, 100))) return false;
  // If this fails, so does the run itself, and that reports it.
  const bumped = await bumpOneFile(name, sample, run).catch(ignoreFault);
  if (!bumped || 'miss' in bumped) return false;
  return bumped.search.kind === 'all' && bumped.rewrite.count > 1;
}

/** The files of markup, code or structured data in which a run would change several numbers without being asked to. */
export async function filesWithEveryNumberBumped(run: OneOffRun): Promise<string[]> {
  const names: string[] = [];
  for (const file of namesLocator(run.finder) ? [] : expandArguments(run.cwd, run.args))
    if (await hasSeveralNumbersInStructure(file, run)) names.push(file.name);
  return names;
}
