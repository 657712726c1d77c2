// `numbump run -` reads standard input, and writes the bumped text to standard output.

import { unlessFault } from '../../core/basics/errors.ts';
import { checkSize, MAX_BULK_BYTES, MAX_FILE_BYTES, MIB } from '../../core/basics/limits.ts';
import { streamAllNumbers } from '../../core/bulk/every-number.ts';
import { BinaryInput, type Fill, onDemand } from '../../core/bulk/on-demand.ts';
import { bumpOneFile, mayBumpEveryNumber, type OneOff } from '../../core/bulk/one-file.ts';
import { createBumper } from '../../core/bump/bumper.ts';
import { FORMATS } from '../../core/formats/index.ts';
import { allLocator } from '../../core/locators/all.ts';
import { missError } from '../../core/search/index.ts';
import { binaryFileError, decode } from '../../core/text/encoding.ts';
import { type Options, refuseFlags } from '../flags.ts';
import { withProgress } from '../progress.ts';
import { report } from '../report.ts';
import { fillFromStdin } from '../stdin.ts';
import { stdout } from '../terminal.ts';

/** Input of this size or more is streamed. Shorter input is read whole, so that nothing is written after an error. */
const STREAMS_FROM_BYTES = 4 * MIB;

function readChunk(): Buffer {
  const chunk = Buffer.allocUnsafe(STREAMS_FROM_BYTES);
  return chunk.subarray(0, fillFromStdin(chunk));
}

function readRest(head: Buffer, limit: number): Buffer {
  const chunks = [head];
  for (let size = head.length; size === chunks.length * STREAMS_FROM_BYTES; ) {
    chunks.push(readChunk());
    size += chunks[chunks.length - 1].length;
    checkSize('standard input', size, limit);
  }
  return Buffer.concat(chunks);
}

function streamEveryNumber(head: Buffer, { recipe, now }: OneOff): void {
  const fill: Fill = (buffer, position) => {
    const known = position < head.length ? head.copy(buffer, 0, position) : 0;
    return known + fillFromStdin(buffer.subarray(known));
  };
  const tally = { count: 0, found: false };
  try {
    for (const piece of streamAllNumbers(onDemand('stdin', fill), createBumper(recipe, { kind: 'all' }, now), tally))
      if (!stdout.write(piece)) return;
  } catch (error) {
    throw error instanceof BinaryInput ? binaryFileError('stdin') : error;
  }
  if (!tally.found) throw missError(allLocator, { path: 'stdin', text: '' });
}

/** A file name for standard input. Its extension gives the format, which is guessed from the content. */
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

export async function runPipe(job: OneOff, options: Options): Promise<void> {
  refuseFlags(options, ['stage', 'commit', 'tag'], 'needs a file, not standard input');
  const takesAll = mayBumpEveryNumber(job, 'stdin');
  const wantsReport = options.json || options.print || options['dry-run'];
  const head = readChunk();
  if (takesAll && !wantsReport && head.length === STREAMS_FROM_BYTES)
    return withProgress(async () => streamEveryNumber(head, job), options.quiet || stdout.isTerminal);
  const bytes = readRest(head, takesAll ? MAX_BULK_BYTES : MAX_FILE_BYTES);
  const bumped = await withProgress(async () => bumpOneFile(await nameForInput(bytes, job), bytes, job), options.quiet);
  if ('miss' in bumped) throw bumped.miss();
  const rewrites = [{ ...bumped.rewrite, path: '-' }];
  if (wantsReport) await report({ shown: rewrites, patch: rewrites }, options);
  else stdout.write(bumped.rewrite.after);
}
