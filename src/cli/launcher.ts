#!/usr/bin/env node
// The executable. It loads the bundle and its parts through V8's code cache, which saves compiling them on every
// commit.
import { join } from 'node:path';
import { CodeCache } from './code-cache.ts';

/** Set by the build: a hash of the code. */
declare const BUILD_ID: string;
// state/build.ts reads it.
Object.assign(globalThis, { numbumpBuild: BUILD_ID });

const args = process.argv.slice(2);
const cache = new CodeCache(args[0]);
const loaded = new Map<string, unknown>();

function load(name: string): unknown {
  if (!name.startsWith('./')) return require(name);
  if (!loaded.has(name)) {
    const module = { exports: {} };
    cache.compile(join(__dirname, name)).runInThisContext()(module, load, __dirname);
    loaded.set(name, module.exports);
  }
  return loaded.get(name);
}

const entry = args.length === 1 && args[0] === 'hook' ? './hook.cjs' : args[0] === 'run' ? './run.cjs' : './cli.cjs';
(load(entry) as typeof import('./main.ts')).main(args).then((code) => {
  if (!args.includes('--dry-run') && !args.includes('-n')) cache.save();
  process.exitCode = code;
  // All output is written by now, and tearing the heap down takes time. The watcher may still have a message on its
  // way.
  if (!args.includes('watch')) process.exit();
});
