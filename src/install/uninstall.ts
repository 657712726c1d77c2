import { readdirSync } from 'node:fs';
import { join, posix } from 'node:path';
import { NumbumpError } from '../core/errors.ts';
import { ancestorsOf, parentOf } from '../core/glob.ts';
import type { Repository } from '../git/repository.ts';
import { hooksFolder } from '../git/settings.ts';
import { attempt } from '../system/files.ts';
import { removeAttributes } from './attributes.ts';
import { foldersWithBlock, hasAnyBlock } from './block.ts';
import { deactivateHusky, huskyHome, removeHuskyHook } from './husky.ts';
import { findManifest, huskyHomeOf, SCHEMA_COPY } from './install.ts';
import { findManager } from './managers.ts';
import { callsNumbump, legacyName, removePlainHook } from './plain-hook.ts';
import { removePrepare } from './prepare-script.ts';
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

/** Takes out what `install` put in for the config in a folder, and nothing else. */
export async function planUninstall(repository: Repository, folder: string): Promise<Setup> {
  const setup = new Setup(repository);
  const hooks = await hooksFolder(repository);
  const manifestPath = findManifest(setup, folder);
  const manifest = manifestPath
    ? removePrepare(setup, manifestPath, posix.relative(`/${parentOf(manifestPath)}`, `/${folder}`))
    : undefined;

  const home = huskyHome(hooks) ?? (manifestPath && huskyHomeOf(setup, manifestPath));
  const hadBlock = home && hasAnyBlock(setup.read(join(home, 'pre-commit')) ?? '');
  const huskyRests = HOOKS.map((hook) => (home && home !== hooks ? removeHuskyHook(setup, home, hook, folder) : ''));
  if (hadBlock && huskyHome(hooks) && !huskyRests.join('') && !JSON.stringify(manifest ?? {}).includes('husky')) {
    const others = (attempt(() => readdirSync(home)) ?? []).filter((name) => !['_', ...HOOKS].includes(name));
    if (!others.length) await deactivateHusky(setup, home);
  }
  // git's own folder may hold a block from before core.hooksPath was set.
  const rests = [...new Set([hooks, join(repository.commonDir, 'hooks')])].flatMap((location) =>
    HOOKS.flatMap((hook) =>
      [hook, legacyName(hook)].map((name) => removePlainHook(setup, location, hook, folder, name)),
    ),
  );
  if (hooks === ownHooksFolder(repository) && !hasAnyBlock(rests[0])) await removeForwardingHooks(setup);

  if (!hasAnyBlock(removeAttributes(setup, folder))) {
    await setup.configure('merge.numbump.driver', undefined);
    await setup.configure('numbump.path', undefined);
    setup.write(join(repository.commonDir, SCHEMA_COPY), undefined);
  }
  const manager = findManager(setup, hooks);
  if (manager?.callsNumbump) setup.notes.push(`${manager.config} still runs numbump. Take that entry out by hand.`);
  if ([huskyRests[0], rests[0]].some((rest) => !hasAnyBlock(rest) && callsNumbump(rest, 'pre-commit'))) {
    setup.notes.push('Your pre-commit hook has a "numbump hook" line of its own. Take that out by hand.');
  }
  return setup;
}
