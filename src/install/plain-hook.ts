// Adds numbump to a hook in the folder that git runs hooks from, and keeps what the hook did before.

import { chmodSync, lstatSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { attempt, realLocation, statOf } from '../system/files.ts';
import { asBytes, FOR_LFS, foldersWithBlock, hasAnyBlock, withBlock, withoutAnyBlock, withoutBlock } from './block.ts';
import { hasFormerHook, moveHookAside, restoreFormerHook } from './former-hook.ts';
import { HOOKS, type Hook, type HookBlock, script } from './scripts.ts';
import type { Setup } from './setup.ts';

/** The name to which the pre-commit tool moves an existing hook. The tool goes on running that hook. */
export const legacyName = (hook: Hook): string => `${hook}.legacy`;
const SHEBANG = '#!/bin/sh\n';
export const SHELL_SCRIPT = /^#!\s*\S*\/(?:env\s+)?(?:ba|da|k|z)?sh\b[^\r\n]*\n/;
const EXECUTABLE = { mode: 0o755 };

export function isRunnable(location: string): boolean {
  const stats = statOf(location);
  return Boolean(stats?.isFile() && (process.platform === 'win32' || stats.mode & 0o111));
}

/** The hooks that git would run from a folder. */
export function activeHooks(folder: string): string[] {
  return (attempt(() => readdirSync(folder)) ?? []).filter(
    (name) => /^[a-z\d-]+$/.test(name) && isRunnable(join(folder, name)),
  );
}

/** Whether a line that runs numbump is for the config in a folder. With no folder in the line, it is for the root's. */
function isForFolder(line: string, folder: string): boolean {
  // The folder may follow a variable or a command, as in "$ROOT/app".
  if (folder)
    return [folder, asBytes(folder)].some((name) =>
      new RegExp(`(?<![\\w-])${name.replace(/\W/g, '\\$&')}(?![\\w.-])`).test(line),
    );
  return !/\bcd\s+["']?(\.\/)?\.?\w|--config[ =]+\S*?(?<=[\s="'/])\.?\w[\w.-]*\//.test(line);
}

/** Whether a line of the user's own runs numbump's command for a hook, and for the config in a folder. */
export function hasOwnCall(text: string, hook: Hook, folder = ''): boolean {
  const command = hook === 'pre-commit' ? 'hook' : `renumber\\s+--after[ =]${hook}`;
  const lines = withoutAnyBlock(text).match(new RegExp(`^[^#\\n]*\\bnumbump["']?\\s+${command}\\b.*`, 'gm')) ?? [];
  return lines.some((line) => isForFolder(line, folder));
}

/** Whether a hook holds nothing but numbump's blocks. */
export const isOnlyOurs = (text: string): boolean => withoutAnyBlock(text) === SHEBANG;

/** Where other hooks are links to this script, the block must check which hook is running. */
function onlyForOwnHook(hooks: string, block: HookBlock): HookBlock {
  const real = realLocation(join(hooks, block.hook));
  const isLinkedTo =
    real === join(realLocation(hooks), block.hook) &&
    activeHooks(hooks).some((name) => name !== block.hook && realLocation(join(hooks, name)) === real);
  return isLinkedTo ? { ...block, body: `case $0 in *${block.hook})\n${block.body}esac\n` } : block;
}

export function addPlainHook(setup: Setup, hooks: string, wanted: HookBlock): void {
  const [block, { hook }] = [onlyForOwnHook(hooks, wanted), wanted];
  const file = join(hooks, hook);
  const stats = attempt(() => lstatSync(file));
  const text = stats ? (setup.read(file) ?? '') : SHEBANG;
  if (isRunnable(file) && !foldersWithBlock(text).includes(block.folder) && hasOwnCall(text, hook, block.folder))
    return;
  const isOurs = hasAnyBlock(text) && stats?.isFile();
  const shebang = !stats || isOurs || (stats.isFile() && isRunnable(file)) ? SHELL_SCRIPT.exec(text)?.[0] : undefined;
  // A shell script may end in `exit` or `exec`, so the block goes first. It may read its own name, so it is not moved.
  if (shebang || isOurs) setup.write(file, withBlock(text, block, shebang?.length ?? 0), EXECUTABLE);
  else {
    const wrapper = script('wrapper', { hook });
    moveHookAside(setup, hooks, hook);
    const offset = hook === 'pre-commit' ? wrapper.length : SHEBANG.length;
    setup.write(file, withBlock(wrapper, block, offset), { ...EXECUTABLE, replace: true });
  }
  if (isOurs && !isRunnable(file))
    setup.steps.push({ description: `make ${setup.nameOf(file)} executable`, perform: () => chmodSync(file, 0o755) });
}

/**
 * Adds the block to the `.legacy` hook, which the pre-commit tool runs and never rewrites. Returns whether it could.
 */
export function addLegacyHook(setup: Setup, hooks: string, block: HookBlock): boolean {
  const file = join(hooks, legacyName(block.hook));
  const text = setup.read(file);
  const shebang = text === undefined || isRunnable(file) ? SHELL_SCRIPT.exec(text ?? SHEBANG)?.[0] : undefined;
  if (!shebang || attempt(() => lstatSync(file).isSymbolicLink())) return false;
  setup.write(file, withBlock(text ?? SHEBANG, block, shebang.length), EXECUTABLE);
  return true;
}

/** Removes a config's block, and returns the remaining text. `name` is the hook's file, if another tool renamed it. */
export function removePlainHook(setup: Setup, hooks: string, hook: Hook, folder: string, name: string = hook): string {
  const file = join(hooks, name);
  const text = setup.read(file) ?? '';
  const others = withoutBlock(text, folder);
  // The call of git-lfs was there only because our hook was in the way.
  const rest = others === text || hasAnyBlock(others) ? others : withoutBlock(others, FOR_LFS);
  // If the file is a link to another hook, the block belongs to that hook.
  if (rest === text || HOOKS.some((other) => other !== name && realLocation(file) === join(realLocation(hooks), other)))
    return rest;
  const [isWrapper, hasFormer] = [rest === script('wrapper', { hook }), hasFormerHook(hooks, hook)];
  if (isWrapper && hasFormer && name === hook) restoreFormerHook(setup, hooks, hook);
  else setup.write(file, rest === SHEBANG || (isWrapper && !hasFormer) ? undefined : rest);
  return rest;
}
