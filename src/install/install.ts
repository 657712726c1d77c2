// Decides where the hooks go. The rule above all: no hook that ran before stops running.
import { join } from 'node:path';
import { CONFIG_NAMES, type Config } from '../config/load.ts';
import { parentOf } from '../core/glob.ts';
import { readSetting } from '../git/settings.ts';
import { relativePath } from '../system/files.ts';
import { addAttributes } from './attributes.ts';
import { activateHusky, addHuskyHook, huskyHome, isHuskyStub } from './husky.ts';
import { addStandIns, joinConfig } from './managers/join.ts';
import { findPlaces, type Places } from './places.ts';
import { activeHooks, addPlainHook, hasOwnCall } from './plain-hook.ts';
import { addToScript, readManifest } from './prepare-script.ts';
import { isFoundUnaided, isInArchive } from './reachable.ts';
import { driverScript, HOOKS, hookBlocks, packageFile } from './scripts.ts';
import { Setup } from './setup.ts';
import { addForwardingHooks, isShared } from './shared-hooks.ts';
import { shellQuote } from './shell.ts';
import { findModernYarn } from './yarn.ts';

/** Inside .git. */
export const SCHEMA_COPY = 'numbump-schema.json';

function shareWithClones(setup: Setup, config: Config, manifest: string): void {
  const path = `./${relativePath(setup.locate(parentOf(manifest)), config.location)}`;
  const needsFlag = !CONFIG_NAMES.includes(path.slice(2));
  const [data, isYarn] = [readManifest(setup, manifest), Boolean(findModernYarn(config))];
  // No quoting suits both of npm's shells.
  if (needsFlag && shellQuote(path) !== path)
    setup.notes.push(
      `The config's path needs quotes, so "prepare" was left alone. Each clone must run "numbump install" itself.`,
    );
  else if (isYarn && !data.private)
    setup.tips.push(
      'Each new clone must run "yarn numbump install" once: Yarn runs no "prepare", and a "postinstall" would run for the users of this package.',
      `If it is never published, put "private": true in ${manifest} and run "yarn numbump install" again.`,
    );
  else addToScript(setup, manifest, isYarn ? 'postinstall' : 'prepare', needsFlag ? ` --config ${path}` : '');
  if (!data.dependencies?.numbump && !data.devDependencies?.numbump)
    setup.tips.push(
      `Add numbump to the devDependencies of ${manifest}, so that "${isYarn ? 'yarn' : 'npm'} install" gives every clone the hook.`,
    );
}

/** Returns whether husky is to run the scripts in this clone. */
async function addToHusky(setup: Setup, config: Config, hooks: string, home: string): Promise<boolean> {
  for (const block of hookBlocks(config)) addHuskyHook(setup, home, block);
  // husky would take core.hooksPath over, and silence the hooks that are there. It runs only scripts that are on disk.
  const isFree =
    !setup.isLeftOut(home) &&
    !setup.isLeftOut(join(home, 'pre-commit')) &&
    !activeHooks(hooks).length &&
    (await readSetting(config.repository, 'core.hooksPath')) === undefined;
  if (huskyHome(hooks) ? !HOOKS.every((hook) => isHuskyStub(setup, hooks, hook)) : isFree) activateHusky(setup, home);
  return isFree || Boolean(huskyHome(hooks));
}

/** Returns the scripts that are to be committed. */
async function addHooks(setup: Setup, config: Config, places: Places): Promise<string[]> {
  const { hooks, husky, manager, configured } = places;
  const scripts = manager ? await joinConfig(setup, manager, config, hooks) : [];
  setup.manager = manager?.tool.name;
  // husky 8 has git run the scripts in .husky itself, as plain hooks.
  if (husky && !manager) scripts.push(...HOOKS.map((hook) => setup.nameOf(join(husky, hook))));
  if (husky && !manager && husky !== hooks && (await addToHusky(setup, config, hooks, husky))) {
    setup.manager = 'husky';
    return scripts;
  }
  if (isShared(config.repository, hooks)) await addForwardingHooks(setup, hooks, hookBlocks(config));
  else if (manager) await addStandIns(setup, manager, config, hooks);
  else
    for (const block of hookBlocks(config))
      if (!hasOwnCall(configured[block.hook], block.hook, block.folder)) addPlainHook(setup, hooks, block);
  return scripts;
}

async function showWayToNumbump(setup: Setup, config: Config): Promise<void> {
  if (isFoundUnaided(setup, config)) return;
  const binary = packageFile('dist', 'numbump.cjs');
  if (isInArchive(binary))
    setup.notes.push('The hook cannot find numbump, and will stop commits, until you add it with "yarn add --dev".');
  else await setup.configure('numbump.path', binary);
}

export async function planInstall(config: Config, setup: Setup = new Setup(config.repository)): Promise<Setup> {
  const places = await findPlaces(setup, config.folder);
  addAttributes(setup, config, await addHooks(setup, config, places));
  if (places.manifest) shareWithClones(setup, config, places.manifest);
  await setup.configure('merge.numbump.driver', driverScript(config));
  await showWayToNumbump(setup, config);
  // Editors need the schema at a path that is the same in every clone.
  const schema = join(config.repository.commonDir, SCHEMA_COPY);
  if (setup.read(config.location)?.includes(SCHEMA_COPY) ?? !places.manifest)
    setup.write(schema, setup.read(packageFile('config', 'schema.json')));
  return setup;
}
