#!/usr/bin/env node
// The executable. It runs the bundle through V8's code cache, which saves compiling it again on every commit.
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

/** Set by the build: a hash of the bundle. V8 itself checks no more than the source's length. */
declare const BUNDLE_ID: string;

const KEPT_CACHES = 8;
// A cache holds the functions that had run when it was made, so it is made again while runs still add to it.
const GENERATIONS = 4;

function cacheFolder(): string | undefined {
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME, NUMBUMP_CACHE } = process.env;
  const base = XDG_CACHE_HOME || LOCALAPPDATA || (HOME && join(HOME, '.cache'));
  return base && NUMBUMP_CACHE !== '0' ? join(base, 'numbump') : undefined;
}

/** The cache only saves time, so no failure of it matters. */
function quietly<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** The cache is code, so another user's is not run. Its last bytes are its generation and its length. */
function readCache(location: string): { code: Buffer; generation: number } | undefined {
  if (process.getuid && statSync(location).uid !== process.getuid()) return undefined;
  const bytes = readFileSync(location);
  const length = bytes.length - 5;
  return bytes.readUInt32LE(length + 1) === length
    ? { code: bytes.subarray(0, length), generation: bytes[length] }
    : undefined;
}

function writeCache(folder: string, location: string, code: Buffer, generation: number): void {
  const trailer = Buffer.alloc(5, generation);
  trailer.writeUInt32LE(code.length, 1);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  writeFileSync(`${location}.${process.pid}`, Buffer.concat([code, trailer]), { mode: 0o600, flush: true });
  renameSync(`${location}.${process.pid}`, location);
  const all = readdirSync(folder).map((name) => join(folder, name));
  for (const old of all.sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs).slice(KEPT_CACHES)) rmSync(old);
}

const args = process.argv.slice(2);
const folder = cacheFolder();
const location = join(folder ?? '', `${BUNDLE_ID}-${process.version}-${process.arch}`);
const cache = folder ? quietly(() => readCache(location)) : undefined;
const filename = join(__dirname, 'cli.cjs');
const script = new Script(`(function(module,require,__dirname){${readFileSync(filename, 'utf8')}\n})`, {
  filename,
  cachedData: cache?.code,
});
const bundle = { exports: {} as typeof import('./main.ts') };
script.runInThisContext()(bundle, require, __dirname);

bundle.exports.main(args).then((code) => {
  process.exitCode = code;
  const generation = cache && !script.cachedDataRejected ? cache.generation : 0;
  if (folder && args[0] === 'hook' && generation < GENERATIONS) {
    quietly(() => writeCache(folder, location, script.createCachedData(), generation + 1));
  }
});
