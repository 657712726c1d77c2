import { readdirSync } from 'node:fs';
import { join, posix } from 'node:path';
import { NumbumpError } from '../core/errors.ts';
import { ancestorsOf, parentOf } from '../core/glob.ts';
import type { Repository } from '../git/repository.ts';
import { picksFile } from '../history/picks.ts';
import { stateOf } from '../state/folder.ts';
import { attempt } from '../system/files.ts';
import { removeAttributes } from './attributes.ts';
import { foldersWithBlock, hasAnyBlock } from './block.ts';
import { deactivateHusky, huskyHome, removeHuskyHook } from './husky.ts';
import { SCHEMA_COPY } from './install.ts';
import { leaveConfig } from './managers/join.ts';
import { findPlaces, type Places } from './places.ts';
import { hasOwnCall, legacyName, removePlainHook } from './plain-hook.ts';
import { removeFromScripts } from './prepare-script.ts';
import { HOOKS } from './scripts.ts';
import { Setup } from './setup.ts';
import { ownHooksFolder, removeForwardingHooks } from './shared-hooks.ts';

/** The folder that `install` was run for: the nearest from one upwards, or else the only one. */
export function installedFolder(repository: Repository, near: string): string {
  const installed = foldersWithBlock(new Setup(repository).read('.gitattributes') ?? '');
  const nearest = [near, ...ancestorsOf(near)].find((folder) => installed.includes(folder));
  if (nearest !== undefined || installed.length < 2) return nearest ?? installed[0] ?? near;
  throw new NumbumpError(
    `numbump is installed for several folders (${installed.join(', ')}). Run "numbump uninstall" in each`,
  );
}

/** Returns what is left of the pre-commit script. */
async function leaveHusky(setup: Setup, { hooks, husky, manifest }: Places, folder: string): Promise<string> {
  if (!husky || husky === hooks) return '';
  const hadBlock = hasAnyBlock(setup.read(join(husky, 'pre-commit')) ?? '');
  const rests = HOOKS.map((hook) => removeHuskyHook(setup, husky, hook, folder));
  const others = (attempt(() => readdirSync(husky)) ?? []).filter((name) => !['_', ...HOOKS].includes(name));
  const isUsed =
    setup.isLeftOut(husky) || rests.join('') || others.length || (manifest && setup.read(manifest)?.includes('husky'));
  if (hadBlock && huskyHome(hooks) && !isUsed) await deactivateHusky(setup, husky);
  return rests[0];
}

/** Returns what is left of git's pre-commit hook. */
async function removePlainHooks(setup: Setup, hooks: string, folder: string): Promise<string> {
  const { repository } = setup;
  // git's own folder may hold a block from before core.hooksPath was set, and lefthook keeps a hook as `.old`.
  const [rest] = [...new Set([hooks, join(repository.commonDir, 'hooks')])].flatMap((location) =>
    HOOKS.flatMap((hook) =>
      [hook, legacyName(hook), `${hook}.old`].map((name) => removePlainHook(setup, location, hook, folder, name)),
    ),
  );
  if (hooks === ownHooksFolder(repository) && !hasAnyBlock(rest)) await removeForwardingHooks(setup);
  return rest;
}

/** What the hooks and the watcher have noted for each other. The journal stays, for `undo`. */
function removeHookState(setup: Setup): void {
  const { folder } = stateOf(setup.repository);
  const notes = (attempt(() => readdirSync(folder)) ?? []).filter((name) => /^(after-|provisional$)/.test(name));
  for (const path of [picksFile(setup.repository), ...notes.map((name) => join(folder, name))])
    setup.write(path, undefined);
}

/** Takes out what `install` put in for the config in a folder, and nothing else. */
export async function planUninstall(repository: Repository, folder: string): Promise<Setup> {
  const setup = new Setup(repository);
  const places = await findPlaces(setup, folder);
  const { hooks, manifest, manager } = places;
  if (manifest) removeFromScripts(setup, manifest, posix.relative(`/${parentOf(manifest)}`, `/${folder}`));
  if (manager) await leaveConfig(setup, manager, folder);
  const rests = [await removePlainHooks(setup, hooks, folder), await leaveHusky(setup, places, folder)];
  if (!hasAnyBlock(removeAttributes(setup, folder))) {
    await setup.configure('merge.numbump.driver', undefined);
    await setup.configure('numbump.path', undefined);
    setup.write(join(repository.commonDir, SCHEMA_COPY), undefined);
    removeHookState(setup);
  }
  if (rests.some((rest) => hasOwnCall(rest, 'pre-commit', folder)))
    setup.notes.push('Your pre-commit hook has a "numbump hook" line of its own. Take that out by hand.');
  return setup;
}
