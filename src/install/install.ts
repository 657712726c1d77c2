// Decides where the hook goes. The rule above all: no hook that ran before stops running.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { CONFIG_NAMES, type Config } from '../config/load.ts';
import { ancestorsOf, childOf, parentOf } from '../core/glob.ts';
import { hooksFolder, readSetting } from '../git/settings.ts';
import { relativePath } from '../system/files.ts';
import { addAttributes } from './attributes.ts';
import { activateHusky, addHuskyHook, huskyHome } from './husky.ts';
import { findManager } from './managers.ts';
import { activeHooks, addPlainHook, callsNumbump, legacyName } from './plain-hook.ts';
import { addPrepare } from './prepare-script.ts';
import { driverScript, HOOKS, hookArguments, hookBlocks, localBinaries, packageFile } from './scripts.ts';
import { Setup } from './setup.ts';
import { addForwardingHooks, isShared } from './shared-hooks.ts';
import { shellQuote } from './shell.ts';

/** Inside .git. */
export const SCHEMA_COPY = 'numbump-schema.json';

/** The package.json that `npm install` is run on: the outermost one at or above a folder. */
export function findManifest(setup: Setup, folder: string): string | undefined {
  return ancestorsOf(childOf(folder, 'package.json'))
    .map((ancestor) => childOf(ancestor, 'package.json'))
    .findLast((path) => existsSync(setup.locate(path)));
}

export const huskyHomeOf = (setup: Setup, manifest: string): string =>
  setup.locate(existsSync(setup.locate('.husky')) ? '.husky' : childOf(parentOf(manifest), '.husky'));

/** npm and npx lend their folders to PATH for one command only. */
function canHookFindNumbump(setup: Setup, config: Config): boolean {
  const lasting = (process.env.PATH ?? '').split(delimiter).filter((folder) => !/node_modules[\\/]\.bin$/.test(folder));
  return [...localBinaries(config), ...lasting.map((folder) => join(folder, 'numbump'))].some((path) =>
    existsSync(setup.locate(path)),
  );
}

function shareWithClones(setup: Setup, config: Config, manifest: string): void {
  const path = `./${relativePath(setup.locate(parentOf(manifest)), config.location)}`;
  const needsFlag = !CONFIG_NAMES.includes(path.slice(2));
  // No quoting suits both of npm's shells.
  if (needsFlag && shellQuote(path) !== path) {
    setup.notes.push(
      `The config's path needs quotes, so "prepare" was left alone. Each clone must run "numbump install" itself.`,
    );
    return;
  }
  const { dependencies, devDependencies } = addPrepare(setup, manifest, needsFlag ? ` --config ${path}` : '');
  if (!dependencies?.numbump && !devDependencies?.numbump) {
    setup.tips.push(
      `Add numbump to the devDependencies of ${manifest}, so that "npm install" gives every clone the hook.`,
    );
  }
}

/** Returns the scripts that are to be committed. */
async function addHooks(setup: Setup, config: Config, manifest: string | undefined): Promise<string[]> {
  const { repository } = config;
  const [hooks, hooksPath] = await Promise.all([hooksFolder(repository), readSetting(repository, 'core.hooksPath')]);
  const blocks = hookBlocks(config);
  const manager = huskyHome(hooks) ? undefined : findManager(setup, hooks);
  if (manager) {
    const command = `${localBinaries(config).find((path) => existsSync(setup.locate(path))) ?? 'numbump'} hook${hookArguments(config)}`;
    if (!manager.callsNumbump && !callsNumbump(setup.read(join(hooks, legacyName('pre-commit'))) ?? '', 'pre-commit'))
      setup.notes.push(
        `${manager.name} owns this repository's hooks. Add this to ${manager.config}:`,
        '',
        ...manager.lines(command),
        '',
      );
    return [];
  }
  const home = huskyHome(hooks) ?? (manifest && huskyHomeOf(setup, manifest));
  const scripts = home ? HOOKS.map((hook) => setup.nameOf(join(home, hook))) : [];
  // husky 8 has git run the scripts in .husky itself, as plain hooks.
  if (home && home !== hooks) {
    for (const block of blocks) addHuskyHook(setup, home, block);
    if (huskyHome(hooks) || (hooksPath === undefined && !activeHooks(hooks).length)) {
      if (!huskyHome(hooks) || !HOOKS.every((hook) => existsSync(join(hooks, hook)))) activateHusky(setup, home);
      return scripts;
    }
  }
  // husky would take core.hooksPath over, and silence the hooks that are there.
  if (isShared(repository, hooks)) await addForwardingHooks(setup, hooks, blocks);
  else for (const block of blocks) addPlainHook(setup, hooks, block);
  return scripts;
}

export async function planInstall(config: Config, setup: Setup = new Setup(config.repository)): Promise<Setup> {
  const manifest = findManifest(setup, config.folder);
  addAttributes(setup, config, await addHooks(setup, config, manifest));
  if (manifest) shareWithClones(setup, config, manifest);
  await setup.configure('merge.numbump.driver', driverScript(config));
  if (!canHookFindNumbump(setup, config)) await setup.configure('numbump.path', packageFile('dist', 'numbump.cjs'));
  // Editors need the schema at a path that is the same in every clone.
  const schema = join(config.repository.commonDir, SCHEMA_COPY);
  if (setup.read(config.location)?.includes(SCHEMA_COPY) ?? !manifest)
    setup.write(schema, setup.read(packageFile('config', 'schema.json')));
  return setup;
}
