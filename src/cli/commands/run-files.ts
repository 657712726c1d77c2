// `numbump run FILE...` and `numbump run -`.

import { compileFinder, compileRecipe, type FieldSource } from '../../config/fields.ts';
import { NumbumpError, unlessFault } from '../../core/errors.ts';
import { FORMATS } from '../../core/formats/index.ts';
import { checkSize, MAX_BULK_BYTES, MAX_CONFIG_BYTES, MAX_FILE_BYTES } from '../../core/limits.ts';
import { bumpOneFile, mayTakeAll, type OneOff } from '../../core/one-file.ts';
import { decode } from '../../core/text/encoding.ts';
import { findRepository } from '../../git/repository.ts';
import { planOneOff } from '../../one-off/run.ts';
import { stateAround } from '../../state/folder.ts';
import { currentTime } from '../../system/clock.ts';
import { readTextFile, realLocation } from '../../system/files.ts';
import { carryOut } from '../carry-out.ts';
import { type Options, refuseFlags } from '../flags.ts';
import { isChatty, report } from '../report.ts';
import { stdout, warn } from '../terminal.ts';

const FLAG_SOURCE: FieldSource = {
  placeOf: (field) => `--${field === 'rulesFile' ? 'rules' : field}`,
  readRules: (path) => readTextFile(path, path, MAX_CONFIG_BYTES),
};

async function readInput(limit: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin) {
    size += chunk.length;
    checkSize('standard input', size, limit);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** A pipe has no name to tell its format, so its looks do. */
async function nameForInput(bytes: Buffer, { finder }: OneOff): Promise<string> {
  if (!finder.key && !finder.preset) return 'stdin';
  const text = decode('stdin', bytes).text.trimStart();
  if (text.startsWith('<')) return text.includes('<plist') ? 'stdin.plist' : 'stdin.xml';
  if (finder.preset) return 'stdin';
  if (/^(\{|\/[/*]|\[\s*[^\w\s[])/.test(text)) return 'stdin.json';
  if (!/^(\[+[\w." -]+\]+\s*$|(export )?[\w."-]+ *=)/m.test(text)) return 'stdin.yaml';
  const { parse } = await FORMATS.toml.load();
  return unlessFault(() => parse(text)) ? 'stdin.toml' : /^export /m.test(text) ? 'stdin.env' : 'stdin.ini';
}

async function runPipe(job: OneOff, options: Options): Promise<void> {
  refuseFlags(options, ['stage'], 'needs a file, not standard input');
  const bytes = await readInput(mayTakeAll(job, 'stdin') ? MAX_BULK_BYTES : MAX_FILE_BYTES);
  const bumped = await bumpOneFile(await nameForInput(bytes, job), bytes, job);
  if ('miss' in bumped) throw bumped.miss();
  const rewrites = [{ ...bumped.rewrite, path: '-' }];
  if (options.json || options.print || options['dry-run']) await report({ shown: rewrites, patch: rewrites }, options);
  else stdout.write(bumped.rewrite.after);
}

export async function runFiles(files: string[], options: Options): Promise<number> {
  if (options.bump === undefined) refuseFlags(options, ['preid'], 'goes with --bump prerelease');
  const fields = { ...options, rulesFile: options.rules };
  const finder = compileFinder(fields, FLAG_SOURCE);
  const job = { finder, recipe: compileRecipe(fields, finder, FLAG_SOURCE), now: currentTime() };
  if (files.includes('-')) {
    if (files.length > 1)
      throw new NumbumpError(
        '"-" reads standard input, and cannot go with other files. For a file of that name, write ./-',
      );
    await runPipe(job, options);
    return 0;
  }
  const cwd = realLocation(process.cwd());
  const state = stateAround(cwd, findRepository(cwd));
  const run = { ...job, cwd, args: files, stage: options.stage, dryRun: options['dry-run'] };
  const plan = await carryOut(state, () => planOneOff(state, run), options);
  if (!plan.shown.length && isChatty(options)) warn('nothing changed: every value is already what it would become');
  return 0;
}
