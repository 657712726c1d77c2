// V8's compiled code, kept in the user's cache folder because the install folder may be read-only.
import { mkdirSync, readdirSync, readFileSync, renameSync, statSync, unlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Script } from 'node:vm';

/** Set by the build: a hash of the code. V8 itself checks no more than the source's length. */
declare const BUILD_ID: string;

const CACHED_COMMANDS = ['hook', 'run'];
const KEPT_FILES = 40;
// A cache holds only the functions that have run. So it is made again on its first few uses, and then once a day.
const YOUNG_USES = 4;
const MAX_AGE_MS = 86_400_000;
/** After the code come the number of times that it was made, and its checksum. */
const TRAILER_BYTES = 5;

/** The cache only saves time, so no failure of it matters. */
function quietly<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** V8 checks no more than a header, and damaged code kills the process. */
const checksumOf = (code: Buffer): number => process.getBuiltinModule('node:zlib').crc32(code);

function read(location: string): { code: Buffer; uses: number; isOld: boolean } | undefined {
  const stats = statSync(location, { throwIfNoEntry: false });
  // It is code, so another user's is not run.
  if (!stats || (process.getuid && stats.uid !== process.getuid())) return undefined;
  const bytes = readFileSync(location);
  const length = bytes.length - TRAILER_BYTES;
  const code = bytes.subarray(0, length);
  if (!length || bytes.readUInt32LE(length + 1) !== checksumOf(code)) return undefined;
  return { code, uses: bytes[length], isOld: Date.now() - stats.mtimeMs > MAX_AGE_MS };
}

function write(location: string, code: Buffer, uses: number): void {
  const trailer = Buffer.alloc(TRAILER_BYTES, Math.min(uses, YOUNG_USES));
  trailer.writeUInt32LE(checksumOf(code), 1);
  writeFileSync(`${location}.${process.pid}`, Buffer.concat([code, trailer]), { mode: 0o600 });
  renameSync(`${location}.${process.pid}`, location);
}

export class CodeCache {
  readonly #folder: string | undefined;
  readonly #command: string;
  readonly #due: { location: string; script: Script; uses: number }[] = [];

  constructor(command: string) {
    const { XDG_CACHE_HOME, LOCALAPPDATA, HOME, NUMBUMP_CACHE } = process.env;
    const base = XDG_CACHE_HOME || LOCALAPPDATA || (HOME && join(HOME, '.cache'));
    this.#folder =
      base && NUMBUMP_CACHE !== '0' && CACHED_COMMANDS.includes(command) ? join(base, 'numbump') : undefined;
    this.#command = command;
  }

  /** The file holds a function of `module`, `require` and `__dirname`. */
  compile(filename: string): Script {
    const location =
      this.#folder &&
      join(
        this.#folder,
        [BUILD_ID, process.version, process.arch, this.#command, basename(filename, '.cjs')].join('-'),
      );
    const cached = location ? quietly(() => read(location)) : undefined;
    // The build writes ASCII, which is read fastest as Latin-1.
    const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData: cached?.code });
    const uses = cached && !script.cachedDataRejected ? cached.uses : 0;
    if (location && (uses < YOUNG_USES || cached?.isOld)) this.#due.push({ location, script, uses });
    return script;
  }

  save(): void {
    const folder = this.#folder;
    if (!folder || !this.#due.length) return;
    quietly(() => {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      for (const { location, script, uses } of this.#due) write(location, script.createCachedData(), uses + 1);
      const all = readdirSync(folder).map((name) => join(folder, name));
      if (all.length > KEPT_FILES)
        all
          .sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs)
          .slice(KEPT_FILES)
          .map(unlinkSync);
    });
  }
}
