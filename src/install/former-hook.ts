// A hook that cannot take our block is moved aside. It may go by its own name and look for files beside it, so it keeps
// that name, in a folder at the same depth that has links to its former neighbours.
import { lstatSync, mkdirSync, readdirSync, renameSync, rmdirSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { PlacedError } from '../core/text/position.ts';
import { attempt, remove } from '../system/files.ts';
import type { Setup } from './setup.ts';

const HOOK = 'pre-commit';
const asideOf = (hooks: string): string => `${hooks}.before-numbump`;

export const hasFormerHook = (hooks: string): boolean =>
  attempt(() => lstatSync(join(asideOf(hooks), HOOK))) !== undefined;

export function moveHookAside(setup: Setup, hooks: string): void {
  const aside = asideOf(hooks);
  if (hasFormerHook(hooks))
    throw new PlacedError(setup.nameOf(aside), 'an earlier hook is in the way here. Remove it, or put it back');
  const perform = (): void => {
    mkdirSync(aside, { recursive: true });
    renameSync(join(hooks, HOOK), join(aside, HOOK));
    for (const name of readdirSync(hooks).filter((entry) => !entry.endsWith('.sample'))) {
      attempt(() => symlinkSync(join('..', basename(hooks), name), join(aside, name)));
    }
  };
  setup.steps.push({ description: `move ${setup.nameOf(join(hooks, HOOK))} to ${setup.nameOf(aside)}`, perform });
}

export function restoreFormerHook(setup: Setup, hooks: string): void {
  const aside = asideOf(hooks);
  const perform = (): void => {
    renameSync(join(aside, HOOK), join(hooks, HOOK));
    for (const entry of readdirSync(aside, { withFileTypes: true }))
      if (entry.isSymbolicLink()) remove(join(aside, entry.name));
    attempt(() => rmdirSync(aside));
  };
  setup.steps.push({ description: `put ${setup.nameOf(join(hooks, HOOK))} back as it was`, perform });
}
