// Decides where the hooks go. Every hook that ran before must go on running.
import { join } from 'node:path';
import { CONFIG_NAMES, type Config } from '../config/load.ts';
import { parentOf } from '../core/paths/glob.ts';
import { readSetting } from '../git/settings.ts';
import { addAttributes } from './attributes.ts';
import { activateHusky, addHuskyHook, huskyHome, isHuskyStub } from './husky.ts';
import { addLfsCalls } from './lfs.ts';
import { addFallbackHooks, addToConfig } from './managers/join.ts';
import { findPlaces, type HookPlaces } from './places.ts';
import { activeHooks, addPlainHook, hasOwnCall } from './plain-hook.ts';
import { addToScript, dependsOnNumbump, readManifest } from './prepare-script.ts';
import { isFoundByHook, isInArchive } from './reachable.ts';
import { driverScript, HOOKS, hookBlocks, packageFile, pathToConfig } from './scripts.ts';
import { Setup } from './setup.ts';
import { addForwardingHooks, isShared, ownHooksFolder } from './shared-hooks.ts';
import { shellQuote } from './shell.ts';
import { findWarnings } from './warnings.ts';
import { findModernYarn } from './yarn.ts';

/** The name of the copy of the config's schema, in .git. */
export const SCHEMA_COPY = 'numbump-schema.json';

function addInstallScript(setup: Setup, config: Config, manifest: string): void {
  const path = pathToConfig(setup.locate(parentOf(manifest)), config);
  const needsFlag = !CONFIG_NAMES.includes(path.slice(2));
  const [data, isYarn] = [readManifest(setup, manifest), Boolean(findModernYarn(config))];
  // npm runs scripts with sh or cmd.exe, and no quoting works in both.
  if (needsFlag && shellQuote(path) !== path)
    setup.notes.push(
      `The config's path has special characters, so numbump did not add itself to the "prepare" script. Run "numbump install" in each clone.`,
    );
  else if (isYarn && !data.private)
    setup.tips.push(
      'Each new clone must run "yarn numbump install" once: Yarn runs no "prepare", and a "postinstall" would run for the users of this package.',
      `If it is never published, put "private": true in ${manifest} and run "yarn numbump install" again.`,
    );
  else addToScript(setup, manifest, isYarn ? 'postinstall' : 'prepare', needsFlag ? ` --config ${path}` : '');
  if (!dependsOnNumbump(setup, manifest))
    setup.tips.push(
      `Add numbump to the devDependencies of ${manifest}, so that "${isYarn ? 'yarn' : 'npm'} install" gives every clone the hooks.`,
    );
}

/**
 * Whether husky is safe to set up. It sets core.hooksPath, which stops other hooks, and its scripts must be on disk.
 */
async function mayStartHusky(setup: Setup, hooks: string, home: string): Promise<boolean> {
  if (activeHooks(hooks).length || [home, join(home, 'pre-commit')].some((path) => setup.isLeftOut(path))) return false;
  return (await readSetting(setup.repository, 'core.hooksPath')) === undefined;
}

/** Returns the folder that git will run hooks from. Undefined if husky is not to run in this clone. */
async function addToHusky(setup: Setup, config: Config, hooks: string, home: string): Promise<string | undefined> {
  const blocks = hookBlocks(config);
  for (const block of blocks) addHuskyHook(setup, home, block);
  if (!huskyHome(hooks) && !(await mayStartHusky(setup, hooks, home))) return undefined;
  setup.manager = 'husky';
  if (process.env.HUSKY === '0') {
    setup.notes.push('HUSKY=0 is set, so the hooks do not run in this clone.');
    return hooks;
  }
  // husky would find no scripts to run. `status` says how to get them.
  if (setup.isLeftOut(home)) return hooks;
  const generated = join(home, '_');
  activateHusky(setup, home);
  if (!huskyHome(hooks)) await setup.configure('core.hooksPath', setup.nameOf(generated));
  // If another tool has replaced one of husky's hooks, numbump's block is added to that tool's hook.
  for (const block of blocks) if (!isHuskyStub(setup, generated, block.hook)) addPlainHook(setup, generated, block);
  return generated;
}

/** Returns the scripts that are to be committed, and the folder that git will run hooks from. */
async function addHooks(
  setup: Setup,
  config: Config,
  places: HookPlaces,
): Promise<{ scripts: string[]; hooks: string }> {
  const { hooks, husky, manager, configured } = places;
  const scripts = manager ? await addToConfig(setup, manager, config, hooks) : [];
  setup.manager = manager?.tool.name;
  if (husky && !manager) scripts.push(...HOOKS.map((hook) => setup.nameOf(join(husky, hook))));
  // Under husky 8, git runs the scripts in .husky itself, as plain hooks.
  const underHusky = husky && !manager && husky !== hooks && (await addToHusky(setup, config, hooks, husky));
  if (underHusky) return { scripts, hooks: underHusky };
  if (isShared(config.repository, hooks)) {
    await addForwardingHooks(setup, hooks, hookBlocks(config));
    return { scripts, hooks: ownHooksFolder(config.repository) };
  }
  if (manager) await addFallbackHooks(setup, manager, config, hooks);
  else
    for (const block of hookBlocks(config))
      if (!hasOwnCall(configured[block.hook], block.hook, block.folder)) addPlainHook(setup, hooks, block);
  return { scripts, hooks };
}

async function recordNumbumpPath(setup: Setup, config: Config): Promise<void> {
  if (isFoundByHook(setup, config)) return;
  const binary = packageFile('dist', 'numbump.cjs');
  if (isInArchive(binary))
    setup.notes.push('The hook cannot find numbump, so it will stop your commits. Add numbump with "yarn add --dev".');
  else await setup.configure('numbump.path', binary);
}

export async function planInstall(config: Config, setup: Setup = new Setup(config.repository)): Promise<Setup> {
  const places = await findPlaces(setup, config.folder);
  const { scripts, hooks } = await addHooks(setup, config, places);
  addLfsCalls(setup, hooks);
  addAttributes(setup, config, scripts);
  if (places.manifest) addInstallScript(setup, config, places.manifest);
  await setup.configure('merge.numbump.driver', driverScript(config));
  await recordNumbumpPath(setup, config);
  // Editors need the schema at a path that is the same in every clone.
  const schema = join(config.repository.commonDir, SCHEMA_COPY);
  if (setup.read(config.location)?.includes(SCHEMA_COPY) ?? !places.manifest)
    setup.write(schema, setup.read(packageFile('config', 'schema.json')));
  setup.notes.push(...(await findWarnings(setup, config, { ...places, hooks })));
  return setup;
}
