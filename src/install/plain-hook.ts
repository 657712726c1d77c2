// A pre-commit hook in the folder that git uses, beside whatever is there already.
import { chmodSync, lstatSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { PlacedError } from '../core/text/position.ts';
import { attempt, statOf } from '../system/files.ts';
import { hasAnyBlock, withBlock, withoutBlock } from './block.ts';
import { script } from './scripts.ts';
import type { Setup } from './setup.ts';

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
  // A shell script may end in `exit` or `exec`, or go by its own name. So the block goes first, and the script stays put.
  if (shebang) setup.write(hook, withBlock(text, folder, body, shebang.length), EXECUTABLE);
  else if (hasAnyBlock(text) && stats?.isFile())
    setup.steps.push({ description: `make ${setup.nameOf(hook)} executable`, perform: () => chmodSync(hook, 0o755) });
  else {
    const wrapper = script('wrapper');
    if (attempt(() => lstatSync(`${hook}.before-numbump`))) {
      throw new PlacedError(
        setup.nameOf(`${hook}.before-numbump`),
        'this earlier hook is in the way. Remove it, or put it back as pre-commit',
      );
    }
    setup.move(hook, `${hook}.before-numbump`);
    setup.write(hook, withBlock(wrapper, folder, body, wrapper.length), { ...EXECUTABLE, replace: true });
  }
}

/** Returns what is left of the hook. */
export function removePlainHook(setup: Setup, hooks: string, folder: string): string {
  const hook = join(hooks, 'pre-commit');
  const text = setup.read(hook) ?? '';
  const rest = withoutBlock(text, folder);
  if (rest === text) return rest;
  const isBare = rest === script('wrapper') || rest === SHEBANG;
  if (rest === script('wrapper') && attempt(() => lstatSync(`${hook}.before-numbump`)))
    setup.move(`${hook}.before-numbump`, hook);
  else setup.write(hook, isBare ? undefined : rest);
  return rest;
}
