// `numbump run -`: from standard input to standard output.
import { unlessFault } from '../../core/errors.ts';
import { FORMATS } from '../../core/formats/index.ts';
import { checkSize, MAX_BULK_BYTES, MAX_FILE_BYTES } from '../../core/limits.ts';
import { bumpOneFile, mayTakeAll, type OneOff } from '../../core/one-file.ts';
import { decode } from '../../core/text/encoding.ts';
import { type Options, refuseFlags } from '../flags.ts';
import { report } from '../report.ts';
import { stdout } from '../terminal.ts';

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

export async function runPipe(job: OneOff, options: Options): Promise<void> {
  refuseFlags(options, ['stage'], 'needs a file, not standard input');
  const bytes = await readInput(mayTakeAll(job, 'stdin') ? MAX_BULK_BYTES : MAX_FILE_BYTES);
  const bumped = await bumpOneFile(await nameForInput(bytes, job), bytes, job);
  if ('miss' in bumped) throw bumped.miss();
  const rewrites = [{ ...bumped.rewrite, path: '-' }];
  if (options.json || options.print || options['dry-run']) await report({ shown: rewrites, patch: rewrites }, options);
  else stdout.write(bumped.rewrite.after);
}
