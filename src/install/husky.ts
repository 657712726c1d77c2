// The hook as a Node project shares it: a script in .husky, which husky wires to git.
import { spawnSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { NumbumpError } from '../core/errors.ts';
import { foldersWithBlock, withBlock, withoutBlock } from './block.ts';
import { hasOwnCall } from './plain-hook.ts';
import { type Hook, type HookBlock, packageFile } from './scripts.ts';
import type { Setup } from './setup.ts';

/** The folder of the user's scripts, if git's hooks folder is the one that husky 9 generates inside it. */
export function huskyHome(hooks: string): string | undefined {
  return basename(hooks) === '_' && (basename(dirname(hooks)) === '.husky' || existsSync(join(hooks, 'h')))
    ? dirname(hooks)
    : undefined;
}

/** Whether git's hook is husky's stub still. Another manager may have written over it. */
export const isHuskyStub = (setup: Setup, hooks: string, hook: Hook): boolean =>
  /^\. .*\/h"?\s*$/m.test(setup.read(join(hooks, hook)) ?? '') && existsSync(join(hooks, 'h'));

export function addHuskyHook(setup: Setup, home: string, block: HookBlock): void {
  const file = join(home, block.hook);
  // `sh` takes a CR for part of a command.
  const text = (setup.read(file) ?? '').replaceAll('\r\n', '\n');
  if (!foldersWithBlock(text).includes(block.folder) && hasOwnCall(text, block.hook, block.folder)) return;
  // Last is best, so that a failed lint leaves no bump behind. But the script must get that far, and be in the root.
  const endsEarly = /^[^#\n]*\b(exit|exec|cd)\b/m.test(text);
  // The other hooks come first, so that a script which pushes or builds finds the numbers corrected.
  const isFirst = endsEarly || block.hook !== 'pre-commit';
  const header = /^(#!.*\n)?(\. .*husky\.sh"?\n)?/.exec(text)?.[0] ?? '';
  setup.write(file, withBlock(text, block, isFirst ? header.length : text.length));
}

/** Returns what is left of the hook. */
export function removeHuskyHook(setup: Setup, home: string, hook: Hook, folder: string): string {
  const file = join(home, hook);
  const text = setup.read(file) ?? '';
  const rest = withoutBlock(text, folder);
  if (rest !== text) setup.write(file, rest || undefined);
  return rest;
}

/** Runs our own copy of husky, so that no `npm install` is needed first. */
export function activateHusky(setup: Setup, home: string): void {
  const perform = (): void => {
    const binary = join(dirname(createRequire(packageFile('package.json')).resolve('husky')), 'bin.js');
    // It reports a failure on standard output, and exits with 0.
    const { stdout, stderr, status } = spawnSync(process.execPath, [binary, setup.nameOf(home)], {
      cwd: setup.repository.root,
      encoding: 'utf8',
    });
    if (stdout || status !== 0)
      throw new NumbumpError(`husky could not set up ${setup.nameOf(home)}: ${stdout || stderr}`);
  };
  if (process.env.HUSKY === '0') setup.notes.push('HUSKY=0 is set, so the hook is not live in this clone.');
  else
    setup.steps.push({
      description: `point git's hooks at ${setup.nameOf(home)}, with husky`,
      setting: 'core.hooksPath',
      perform,
    });
}

/** Hands the hooks back to git, where nothing but numbump used husky. */
export async function deactivateHusky(setup: Setup, home: string): Promise<void> {
  await setup.configure('core.hooksPath', undefined);
  setup.steps.push({
    description: `remove ${setup.nameOf(home)}`,
    perform: () => rmSync(home, { recursive: true, force: true }),
  });
}
