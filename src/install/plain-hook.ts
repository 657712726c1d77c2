// A pre-commit hook in the folder that git uses, beside whatever is there already.

import { chmodSync, lstatSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { attempt, statOf } from '../system/files.ts';
import { hasAnyBlock, withBlock, withoutBlock } from './block.ts';
import { hasFormerHook, moveHookAside, restoreFormerHook } from './former-hook.ts';
import { script } from './scripts.ts';
import type { Setup } from './setup.ts';

/** Where the pre-commit tool moves the hook that it finds. It goes on running it. */
export const LEGACY_HOOK = 'pre-commit.legacy';
const SHEBANG = '#!/bin/sh\n';
const SHELL_SCRIPT = /^#!\s*\S*\/(?:env\s+)?(?:ba|da|k|z)?sh\b[^\r\n]*\n/;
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

/** A line of the user's own that runs the hook. */
export const callsNumbump = (text: string): boolean => /^[^#\n]*\bnumbump["']?\s+hook\b/m.test(text);

export function addPlainHook(setup: Setup, hooks: string, folder: string, body: string): void {
  const hook = join(hooks, 'pre-commit');
  const stats = attempt(() => lstatSync(hook));
  const text = stats ? (setup.read(hook) ?? '') : SHEBANG;
  if (isRunnable(hook) && !hasAnyBlock(text) && callsNumbump(text)) return;
  const shebang = !stats || (stats.isFile() && isRunnable(hook)) ? SHELL_SCRIPT.exec(text)?.[0] : undefined;
  // A shell script may end in `exit` or `exec`, or go by its own name. So the block goes first, and the script stays
  // put.
  if (shebang) setup.write(hook, withBlock(text, folder, body, shebang.length), EXECUTABLE);
  else if (hasAnyBlock(text) && stats?.isFile())
    setup.steps.push({ description: `make ${setup.nameOf(hook)} executable`, perform: () => chmodSync(hook, 0o755) });
  else {
    const wrapper = script('wrapper');
    moveHookAside(setup, hooks);
    setup.write(hook, withBlock(wrapper, folder, body, wrapper.length), { ...EXECUTABLE, replace: true });
  }
}

/** Returns what is left of the hook. */
export function removePlainHook(setup: Setup, hook: string, folder: string): string {
  const hooks = dirname(hook);
  const text = setup.read(hook) ?? '';
  const rest = withoutBlock(text, folder);
  if (rest === text) return rest;
  const isBare = rest === SHEBANG || (rest === script('wrapper') && !hasFormerHook(hooks));
  if (rest === script('wrapper') && !hook.endsWith(LEGACY_HOOK) && hasFormerHook(hooks))
    restoreFormerHook(setup, hooks);
  else setup.write(hook, isBare ? undefined : rest);
  return rest;
}
