// Adds numbump to a hook manager's config, which works in every clone once the manager has run there. Until then, and
// where the config cannot be edited, a plain hook calls numbump.
import { join } from 'node:path';
import type { Config } from '../../config/load.ts';
import { withBlock, withoutBlock } from '../block.ts';
import {
  addLegacyHook,
  addPlainHook,
  hasOwnCall,
  isOnlyOurs,
  isRunnable,
  legacyName,
  removePlainHook,
} from '../plain-hook.ts';
import { type Hook, type HookBlock, hookBlocks } from '../scripts.ts';
import type { Setup } from '../setup.ts';
import { callsScript, type ManagerInUse } from './in-use.ts';
import { scriptFor } from './manager.ts';

/** Whether the manager would write over somebody's script, if its config had an entry for this hook. */
function wouldReplaceHook(setup: Setup, manager: ManagerInUse, hooks: string, hook: Hook): boolean {
  const file = join(hooks, hook);
  return isRunnable(file) && !manager.owns(hook) && !isOnlyOurs(setup.read(file) ?? '');
}

/** Returns the scripts that are to be committed. */
export async function addToConfig(
  setup: Setup,
  manager: ManagerInUse,
  config: Config,
  hooks: string,
): Promise<string[]> {
  const { tool } = manager;
  const [scripts, missing]: string[][] = [[], []];
  for (const block of hookBlocks(config, tool.condition).filter(({ hook }) => tool.hooks.includes(hook))) {
    const { hook, folder } = block;
    const section = await manager.sectionFor(hook);
    if (callsScript(section, hook)) await manager.upgradeEntry(hook);
    else {
      if (hasOwnCall(section, hook, folder) || (!section && wouldReplaceHook(setup, manager, hooks, hook))) continue;
      if (!(await manager.addEntry(hook))) missing.push(`  ${tool.describeEntry(hook, manager.config)}`);
    }
    // `sh` would read a CR as part of a command.
    const text = (setup.read(scriptFor(hook)) ?? '').replaceAll('\r\n', '\n');
    setup.write(scriptFor(hook), withBlock(text, block, text.length));
    scripts.push(scriptFor(hook));
  }
  if (missing.length)
    setup.notes.push(
      `numbump cannot edit ${manager.config}, so ${tool.name} may remove numbump's hooks at any time. Add these entries to that file:`,
      ...missing,
    );
  return scripts;
}

/** Whether git's hook leads to numbump through the manager, as things stand in this clone. */
async function runsThroughManager(
  setup: Setup,
  manager: ManagerInUse,
  hooks: string,
  { hook, folder }: HookBlock,
): Promise<boolean> {
  if (!manager.owns(hook) || !isRunnable(join(hooks, hook))) return false;
  const text = setup.read(join(hooks, hook)) ?? '';
  if (manager.tool.copiesCommands) return callsScript(text, hook) || hasOwnCall(text, hook, folder);
  return manager.hasEntry(hook, folder);
}

export async function addFallbackHooks(
  setup: Setup,
  manager: ManagerInUse,
  config: Config,
  hooks: string,
): Promise<void> {
  const { runsLegacy } = manager.tool;
  // Once the pre-commit tool is installed, it would run both the plain hook and the entry.
  const [unlessToolRuns] = hookBlocks(config, '! printenv PRE_COMMIT_RUNNING_LEGACY >/dev/null');
  for (const block of hookBlocks(config)) {
    const { hook, folder } = block;
    if (await runsThroughManager(setup, manager, hooks, block))
      for (const name of [hook, legacyName(hook)]) removePlainHook(setup, hooks, hook, folder, name);
    else if (runsLegacy && (await manager.hasEntry(hook, folder))) addPlainHook(setup, hooks, unlessToolRuns);
    else if (!(runsLegacy && manager.owns(hook) && addLegacyHook(setup, hooks, block)))
      addPlainHook(setup, hooks, block);
  }
}

export async function removeFromConfig(setup: Setup, manager: ManagerInUse, folder: string): Promise<void> {
  const left: Hook[] = [];
  for (const hook of manager.tool.hooks) {
    const text = setup.read(scriptFor(hook)) ?? '';
    const rest = withoutBlock(text, folder);
    if (!rest) await manager.removeEntry(hook);
    const section = await manager.sectionFor(hook);
    // An entry that is still in the config would fail without its script, so an empty script stays.
    const isCalled = callsScript(section, hook);
    if (rest !== text) setup.write(scriptFor(hook), rest || (isCalled ? '' : undefined));
    if ((isCalled && !rest) || hasOwnCall(section, hook, folder)) left.push(hook);
  }
  if (left.length)
    setup.notes.push(`${manager.config} still runs numbump (${left.join(', ')}). Remove those entries by hand.`);
}
