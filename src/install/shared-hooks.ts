// core.hooksPath may name a folder that other repositories use too. That one is left alone: this repository gets a
// folder of its own, whose hooks call the shared ones.
import { join, sep } from 'node:path';
import type { Repository } from '../git/repository.ts';
import { readSetting } from '../git/settings.ts';
import { pathWithin, realLocation } from '../system/files.ts';
import { asBytes, withBlock } from './block.ts';
import { activeHooks } from './plain-hook.ts';
import { HOOKS, type HookBlock, script } from './scripts.ts';
import type { Setup } from './setup.ts';
import { shellQuote } from './shell.ts';

export const ownHooksFolder = ({ commonDir }: Repository): string => join(commonDir, 'numbump-hooks');

/** Whether a hook is one of those that call the shared folder's. */
export const isForwarder = (text: string): boolean => text.includes(script('forward', { hook: '' }).split('\n')[1]);

export function isShared({ root, commonDir }: Repository, hooks: string): boolean {
  return [root, commonDir].every(
    (folder) => pathWithin(folder, hooks) === undefined && pathWithin(folder, realLocation(hooks)) === undefined,
  );
}

export async function addForwardingHooks(setup: Setup, shared: string, blocks: HookBlock[]): Promise<void> {
  const own = ownHooksFolder(setup.repository);
  for (const name of new Set([...HOOKS, ...activeHooks(shared)])) {
    const forwarder = asBytes(script('forward', { hook: shellQuote(join(shared, name).replaceAll(sep, '/')) }));
    const block = blocks.find(({ hook }) => hook === name);
    const text = block ? withBlock(forwarder, block, forwarder.indexOf('\n') + 1) : forwarder;
    setup.write(join(own, name), text, { mode: 0o755 });
  }
  await setup.configure('numbump.formerHooksPath', await readSetting(setup.repository, 'core.hooksPath', 'local'));
  await setup.configure('core.hooksPath', own);
}
