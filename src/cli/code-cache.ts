// V8's compiled code, kept in the user's cache folder because the install folder may be read-only.
import {
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  renameSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import { Script } from 'node:vm';

/** Set by the build: a hash of the code. V8 itself checks no more than the source's length. */
declare const BUILD_ID: string;

const CACHED_COMMANDS = ['hook', 'run', 'watch', 'renumber', 'merge-driver'];
const KEPT_FILES = 40;
// A cache holds only the functions that have run. So it is made again on its first few uses, and then once a day.
const YOUNG_USES = 4;
const MAX_AGE_MS = 86_400_000;
const COMPARED_BYTES = 1 << 15;

/** The cache only saves time, so no failure of it matters. */
function quietly<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/**
 * A file holds the code twice, and then the number of times that it was made. V8 checks only a header, and damaged code
 * kills the process. Comparing two copies is several times quicker than loading a module that has a checksum.
 */
function readVerified(fd: number): { code: Buffer; uses: number; isOld: boolean } | undefined {
  const { uid, size, mtimeMs } = fstatSync(fd);
  // It is code, so another user's is not run.
  if ((process.getuid && uid !== process.getuid()) || size % 2 === 0) return undefined;
  const [code, slice] = [Buffer.allocUnsafe((size - 1) / 2), Buffer.allocUnsafe(COMPARED_BYTES)];
  if (!code.length || readSync(fd, code) < code.length) return undefined;
  for (let at = 0; at < code.length; at += COMPARED_BYTES) {
    const length = Math.min(COMPARED_BYTES, code.length - at);
    if (readSync(fd, slice, 0, length, null) < length || slice.compare(code, at, at + length, 0, length))
      return undefined;
  }
  readSync(fd, slice, 0, 1, null);
  return { code, uses: slice[0], isOld: Date.now() - mtimeMs > MAX_AGE_MS };
}

function read(location: string): ReturnType<typeof readVerified> {
  const fd = openSync(location, 'r');
  try {
    return readVerified(fd);
  } finally {
    closeSync(fd);
  }
}

function write(location: string, code: Buffer, uses: number): void {
  const content = Buffer.concat([code, code, Buffer.of(Math.min(uses, YOUNG_USES))]);
  writeFileSync(`${location}.${process.pid}`, content, { mode: 0o600 });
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
