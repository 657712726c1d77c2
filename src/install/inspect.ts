// Whether git will really call numbump here.
import { join } from 'node:path';
import type { Config } from '../config/load.ts';
import { hooksFolder, readSetting } from '../git/settings.ts';
import { huskyHome } from './husky.ts';
import { findManifest, huskyHomeOf } from './install.ts';
import { findManager } from './managers.ts';
import { callsNumbump, isRunnable, LEGACY_HOOK } from './plain-hook.ts';
import { Setup } from './setup.ts';

interface SetupStatus {
  hook: { installed: boolean; live: boolean; detail: string };
  mergeDriver: { installed: boolean; detail: string };
}

const MEND = 'run "numbump install"';
const NOT_INSTALLED = `not installed: ${MEND}`;

async function inspectHook(setup: Setup, { repository, folder }: Config): Promise<SetupStatus['hook']> {
  const hooks = await hooksFolder(repository);
  const found = (where: string, obstacle?: string): SetupStatus['hook'] => {
    const reason = obstacle ?? (process.env.NUMBUMP === '0' ? 'NUMBUMP=0 is set' : undefined);
    return {
      installed: true,
      live: !reason,
      detail: reason ? `installed in ${where}, but not live: ${reason}` : `installed and live (${where})`,
    };
  };
  const manager = findManager(setup, hooks);
  if (manager?.callsNumbump) return found(manager.config, manager.isLive ? undefined : `run "${manager.name} install"`);

  const legacy = join(hooks, LEGACY_HOOK);
  if (manager?.isLive && callsNumbump(setup.read(legacy) ?? '')) return found(setup.nameOf(legacy));

  const home = huskyHome(hooks);
  const manifest = findManifest(setup, folder);
  const places = [
    home ?? hooks,
    join(repository.commonDir, 'hooks'),
    ...(manifest ? [huskyHomeOf(setup, manifest)] : []),
  ];
  const index = places.findIndex((place) => callsNumbump(setup.read(join(place, 'pre-commit')) ?? ''));
  if (index < 0) return { installed: false, live: false, detail: NOT_INSTALLED };
  const where = setup.nameOf(join(places[index], 'pre-commit'));
  if (index > 0) return found(where, `git runs the hooks in ${setup.nameOf(hooks)}; ${MEND}`);
  if (!isRunnable(join(hooks, 'pre-commit')))
    return found(where, `${home ? 'husky has not run in this work tree' : 'it is not executable'}; ${MEND}`);
  return found(where, home && process.env.HUSKY === '0' ? 'HUSKY=0 is set' : undefined);
}

export async function inspectSetup(config: Config): Promise<SetupStatus> {
  const setup = new Setup(config.repository);
  const [hook, driver] = await Promise.all([
    inspectHook(setup, config),
    readSetting(config.repository, 'merge.numbump.driver'),
  ]);
  const installed = Boolean(driver && setup.read('.gitattributes')?.includes('merge=numbump'));
  return { hook, mergeDriver: { installed, detail: installed ? 'installed' : NOT_INSTALLED } };
}
