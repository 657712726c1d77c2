// In a Node project the hooks are committed scripts in .husky, and husky makes git run them.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { NumbumpError } from '../core/basics/errors.ts';
import { onFile, removeFolder } from '../system/files.ts';
import { foldersWithBlock, withBlock, withoutBlock } from './block.ts';
import { hasOwnCall } from './plain-hook.ts';
import { HOOKS, type Hook, type HookBlock, packageFile } from './scripts.ts';
import type { Setup } from './setup.ts';

/** The folder of the user's scripts, if git's hooks folder is the one that husky 9 generates inside it. */
export function huskyHome(hooks: string): string | undefined {
  return basename(hooks) === '_' && (basename(dirname(hooks)) === '.husky' || existsSync(join(hooks, 'h')))
    ? dirname(hooks)
    : undefined;
}

/** Whether git's hook is still the short file that calls husky. Another tool may have written over it. */
export const isHuskyStub = (setup: Setup, hooks: string, hook: string): boolean =>
  /^\. .*\/h"?\s*$/m.test(setup.read(join(hooks, hook)) ?? '') && setup.read(join(hooks, 'h')) !== undefined;

export function addHuskyHook(setup: Setup, home: string, block: HookBlock): void {
  const file = join(home, block.hook);
  // `sh` would read a CR as part of a command.
  const text = (setup.read(file) ?? '').replaceAll('\r\n', '\n');
  if (!foldersWithBlock(text).includes(block.folder) && hasOwnCall(text, block.hook, block.folder)) return;
  // The block goes last, so that a failed lint leaves no bump behind, unless the script may end or change folder first.
  const endsEarly = /^[^#\n]*\b(exit|exec|cd)\b/m.test(text);
  // In the other hooks the block goes first, so that a script which pushes or builds finds the numbers corrected.
  const isFirst = endsEarly || block.hook !== 'pre-commit';
  const header = /^(#!.*\n)?(\. .*husky\.sh"?\n)?/.exec(text)?.[0] ?? '';
  setup.write(file, withBlock(text, block, isFirst ? header.length : text.length));
}

/** Removes a config's block from one of husky's scripts, and returns the remaining text. */
export function removeHuskyHook(setup: Setup, home: string, hook: Hook, folder: string): string {
  const file = join(home, hook);
  const text = setup.read(file) ?? '';
  const rest = withoutBlock(text, folder);
  if (rest !== text) setup.write(file, rest || undefined);
  return rest;
}

/**
 * The files that our own copy of husky generates, by name. husky writes over whatever it finds, so it is run in an
 * empty folder.
 */
function generateFiles(): [name: string, text: string][] {
  const binary = join(dirname(createRequire(packageFile('package.json')).resolve('husky')), 'bin.js');
  const scratch = onFile(tmpdir(), () => mkdtempSync(join(tmpdir(), 'numbump-husky-')));
  try {
    mkdirSync(join(scratch, '.git'));
    // GIT_CONFIG sends husky's call of `git config` to another file.
    const env = { ...process.env, GIT_CONFIG: join(scratch, 'config') };
    const { stdout, stderr, status } = spawnSync(process.execPath, [binary], { cwd: scratch, env, encoding: 'utf8' });
    // husky reports a failure on standard output, and exits with 0.
    if (stdout || status !== 0) throw new NumbumpError(`husky could not write its hooks: ${stdout || stderr}`);
    const folder = join(scratch, '.husky', '_');
    return readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'latin1')]);
  } finally {
    removeFolder(scratch);
  }
}

/** Adds husky's missing files, so that no `npm install` is needed first. Any other hook stays. */
export function activateHusky(setup: Setup, home: string): void {
  const isMissing = (name: string): boolean => setup.read(join(home, '_', name)) === undefined;
  if (!['h', 'pre-push', 'post-checkout', ...HOOKS].some(isMissing)) return;
  for (const [name, text] of generateFiles().filter(([name]) => isMissing(name)))
    setup.write(join(home, '_', name), text, { mode: name.includes('.') ? 0o644 : 0o755 });
}
