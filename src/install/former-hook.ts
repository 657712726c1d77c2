// A hook that is not a shell script cannot take our block, so it is moved to another folder. It may read its own name
// or look for files beside it. So it keeps its name, and the new folder is at the same depth and links to those files.
import { lstatSync, mkdirSync, readdirSync, readlinkSync, renameSync, rmdirSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { PlacedError } from '../core/basics/position.ts';
import { attempt, remove } from '../system/files.ts';
import { HOOKS, type Hook } from './scripts.ts';
import type { Setup } from './setup.ts';

export const formerHooksFolder = (hooks: string): string => `${hooks}.before-numbump`;
const linkTo = (hooks: string, name: string): string => join('..', basename(hooks), name);
const isLinkBack = (hooks: string, name: string): boolean =>
  attempt(() => readlinkSync(join(formerHooksFolder(hooks), name))) === linkTo(hooks, name);

export const hasFormerHook = (hooks: string, hook: Hook): boolean =>
  attempt(() => lstatSync(join(formerHooksFolder(hooks), hook))) !== undefined && !isLinkBack(hooks, hook);

export function moveHookAside(setup: Setup, hooks: string, hook: Hook): void {
  const aside = formerHooksFolder(hooks);
  if (hasFormerHook(hooks, hook))
    throw new PlacedError(
      setup.nameOf(aside),
      `this folder already holds an older ${hook} hook. Remove that, or move it back to ${setup.nameOf(hooks)}`,
    );
  const perform = (): void => {
    mkdirSync(aside, { recursive: true });
    renameSync(join(hooks, hook), join(aside, hook));
    for (const name of readdirSync(hooks).filter((entry) => !entry.endsWith('.sample'))) {
      attempt(() => symlinkSync(linkTo(hooks, name), join(aside, name)));
    }
  };
  setup.steps.push({
    description: `move ${setup.nameOf(join(hooks, hook))} to ${setup.nameOf(aside)}`,
    file: setup.nameOf(aside),
    perform,
  });
}

export function restoreFormerHook(setup: Setup, hooks: string, hook: Hook): void {
  const aside = formerHooksFolder(hooks);
  const perform = (): void => {
    renameSync(join(aside, hook), join(hooks, hook));
    if (HOOKS.some((other) => hasFormerHook(hooks, other))) return;
    for (const name of readdirSync(aside)) if (isLinkBack(hooks, name)) remove(join(aside, name));
    attempt(() => rmdirSync(aside));
  };
  setup.steps.push({ description: `put ${setup.nameOf(join(hooks, hook))} back as it was`, perform });
}
