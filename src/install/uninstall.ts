// Takes out what `install` put in, and lists what is left.
import { readdirSync } from 'node:fs';
import { join, posix } from 'node:path';
import { CONFIG_NAMES } from '../config/load.ts';
import { NumbumpError } from '../core/basics/errors.ts';
import { ancestorsOf, childOf, parentOf } from '../core/paths/glob.ts';
import type { Repository } from '../git/repository.ts';
import { hooksFolder } from '../git/settings.ts';
import { picksFile } from '../history/picks.ts';
import { stateOf } from '../state/folder.ts';
import { liveClaims } from '../state/lock.ts';
import { attempt } from '../system/files.ts';
import { stopWatcher } from '../watch/daemon.ts';
import { removeAttributes } from './attributes.ts';
import { foldersWithBlock, hasAnyBlock } from './block.ts';
import { formerHooksFolder } from './former-hook.ts';
import { restoreHooksPath } from './hooks-path.ts';
import { huskyHome, removeHuskyHook } from './husky.ts';
import { SCHEMA_COPY } from './install.ts';
import { removeLfsCalls } from './lfs.ts';
import { removeFromConfig } from './managers/join.ts';
import { findPlaces, type HookPlaces } from './places.ts';
import { hasOwnCall, legacyName, removePlainHook } from './plain-hook.ts';
import { dependsOnNumbump, removeFromScripts } from './prepare-script.ts';
import { HOOKS } from './scripts.ts';
import { Setup } from './setup.ts';
import { ownHooksFolder } from './shared-hooks.ts';

const namesIn = (folder: string): string[] => attempt(() => readdirSync(folder)) ?? [];

/** The folder that `install` was run for: the nearest one from `near` upwards, or else the only one. */
export async function installedFolder(repository: Repository, near: string): Promise<string> {
  // A teammate may have removed the attributes, while this clone still has its hooks.
  const files = ['.gitattributes', join(await hooksFolder(repository), 'pre-commit')];
  const installed = [...new Set(files.flatMap((file) => foldersWithBlock(new Setup(repository).read(file) ?? '')))];
  const nearest = [near, ...ancestorsOf(near)].find((folder) => installed.includes(folder));
  if (nearest !== undefined || installed.length < 2) return nearest ?? installed[0] ?? near;
  throw new NumbumpError(
    `numbump is installed for several folders (${installed.join(', ')}). Run "numbump uninstall" in each`,
  );
}

/** Each work tree may have a watcher, and all of them share the hooks. */
function stopWatchers(setup: Setup): void {
  const { repository } = setup;
  const linked = join(repository.commonDir, 'worktrees');
  for (const gitDir of [repository.commonDir, ...namesIn(linked).map((name) => join(linked, name))])
    for (const watcher of liveClaims(stateOf({ ...repository, gitDir }), 'watcher'))
      setup.steps.push({
        description: `stop the watcher (process ${watcher.pid})`,
        perform: () => stopWatcher(watcher),
      });
}

/** Returns what is left of git's pre-commit hook. */
function removePlainHooks(setup: Setup, hooks: string, folder: string): string {
  // git's own folder may hold a block from before core.hooksPath was set, and lefthook keeps a hook as `.old`.
  const [rest] = [...new Set([hooks, join(setup.repository.commonDir, 'hooks')])].flatMap((location) =>
    HOOKS.flatMap((hook) =>
      [hook, legacyName(hook), `${hook}.old`].map((name) => removePlainHook(setup, location, hook, folder, name)),
    ),
  );
  return rest;
}

/** Whether the project has a use for husky once numbump's blocks are gone. */
function usesHusky(setup: Setup, home: string, manifest: string | undefined): boolean {
  // Only husky's own folder, and the one that numbump moves hooks to, are not the user's.
  const generated = ['_', formerHooksFolder('_')];
  const isInUse = (name: string): boolean =>
    !generated.includes(name) && (!HOOKS.some((hook) => hook === name) || Boolean(setup.read(join(home, name))));
  return (
    setup.isLeftOut(home) || namesIn(home).some(isInUse) || Boolean(manifest && setup.read(manifest)?.includes('husky'))
  );
}

/** The folder that is there only to give git numbump's hooks, if core.hooksPath names one. */
function folderOnlyForNumbump(setup: Setup, { hooks, manifest }: HookPlaces): string | undefined {
  if (hooks === ownHooksFolder(setup.repository))
    return hasAnyBlock(setup.read(join(hooks, 'pre-commit')) ?? '') ? undefined : hooks;
  const home = huskyHome(hooks);
  return home && !usesHusky(setup, home, manifest) ? home : undefined;
}

/** Removes what all configs of a repository share. The journal stays, for `undo`. */
async function removeSharedParts(setup: Setup): Promise<void> {
  const { repository } = setup;
  await setup.configure('merge.numbump.driver', undefined);
  await setup.configure('numbump.path', undefined);
  const { folder } = stateOf(repository);
  const notes = namesIn(folder).filter((name) => /^(after-|config-|diff-index|shortcut|provisional)/.test(name));
  const files = [
    join(repository.commonDir, SCHEMA_COPY),
    picksFile(repository),
    ...notes.map((name) => join(folder, name)),
  ];
  for (const file of files) setup.write(file, undefined);
}

/** The things that `install` did not make, or that are still of use. */
function describeWhatStays(setup: Setup, { manifest }: HookPlaces, folder: string, config?: string): string[] {
  const isConfig = (path: string): boolean =>
    path.endsWith('package.json') ? /"numbump"\s*:\s*[{[]/.test(setup.read(path) ?? '') : setup.has(path);
  const configs = (config ? [setup.nameOf(config)] : CONFIG_NAMES.map((name) => childOf(folder, name))).filter(
    isConfig,
  );
  const state = stateOf(setup.repository).folder;
  return [
    ...configs.map((path) => `your rules, in ${path}`),
    ...(manifest && dependsOnNumbump(setup, manifest) ? [`the dependency on numbump, in ${manifest}`] : []),
    ...(setup.has(state) ? [`${setup.nameOf(state)}, which "numbump undo" reads. It is safe to delete`] : []),
  ];
}

/** `folder` is the config's folder. `config` is the config's location, if the user has named it. */
export async function planUninstall(repository: Repository, folder: string, config?: string): Promise<Setup> {
  const setup = new Setup(repository);
  const places = await findPlaces(setup, folder);
  const { hooks, husky, manifest, manager } = places;
  stopWatchers(setup);
  const stepsForWatchers = setup.steps.length;
  if (manifest) removeFromScripts(setup, manifest, posix.relative(`/${parentOf(manifest)}`, `/${folder}`));
  if (manager) await removeFromConfig(setup, manager, folder);
  const preCommits = [removePlainHooks(setup, hooks, folder)];
  if (husky && husky !== hooks) preCommits.push(HOOKS.map((hook) => removeHuskyHook(setup, husky, hook, folder))[0]);
  const isLastConfig = !hasAnyBlock(removeAttributes(setup, folder));
  if (isLastConfig) await removeSharedParts(setup);
  // After a teammate has removed the committed files, the settings alone show that numbump was installed.
  const wasInstalled = setup.steps.length > stepsForWatchers;

  const staying = describeWhatStays(setup, places, folder, config);
  const removable = wasInstalled && folderOnlyForNumbump(setup, places);
  if (removable) await restoreHooksPath(setup, hooks, removable);
  else if (wasInstalled && isLastConfig) {
    if (huskyHome(hooks))
      staying.push(`husky and core.hooksPath (${setup.nameOf(hooks)}), because the project uses husky`);
    staying.push(...removeLfsCalls(setup, hooks).map((file) => `the call of git-lfs in ${file}`));
  }
  if (preCommits.some((text) => hasOwnCall(text, 'pre-commit', folder)))
    setup.notes.push('Your pre-commit hook has a "numbump hook" line of its own. Remove that line by hand.');
  if (wasInstalled && staying.length) setup.tips.push('Left in place:', ...staying.map((thing) => `  ${thing}`));
  return setup;
}
