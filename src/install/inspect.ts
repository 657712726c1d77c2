// Whether git will really call numbump here.
import { join } from 'node:path';
import type { Config } from '../config/load.ts';
import { hooksFolder, readSetting } from '../git/settings.ts';
import { huskyHome } from './husky.ts';
import { findManifest, huskyHomeOf } from './install.ts';
import { findManager } from './managers.ts';
import { callsNumbump, isRunnable, legacyName } from './plain-hook.ts';
import { AFTER_HOOKS, HOOKS, type Hook } from './scripts.ts';
import { Setup } from './setup.ts';

export interface HookStatus {
  installed: boolean;
  live: boolean;
  detail: string;
}

interface SetupStatus {
  /** pre-commit. */
  hook: HookStatus;
  /** The hooks that correct merges, picks and rebases. */
  afterHooks: Record<string, HookStatus>;
  mergeDriver: { installed: boolean; detail: string };
}

const MEND = 'run "numbump install"';
const NOT_INSTALLED = `not installed: ${MEND}`;

function inspectHook(setup: Setup, { repository, folder }: Config, hooks: string, hook: Hook): HookStatus {
  const found = (where: string, obstacle?: string): HookStatus => {
    const reason = obstacle ?? (process.env.NUMBUMP === '0' ? 'NUMBUMP=0 is set' : undefined);
    return {
      installed: true,
      live: !reason,
      detail: reason ? `installed in ${where}, but not live: ${reason}` : `installed and live (${where})`,
    };
  };
  const manager = findManager(setup, hooks);
  if (manager?.callsNumbump && hook === 'pre-commit')
    return found(manager.config, manager.isLive ? undefined : `run "${manager.name} install"`);

  const legacy = join(hooks, legacyName(hook));
  if (manager?.isLive && callsNumbump(setup.read(legacy) ?? '', hook)) return found(setup.nameOf(legacy));

  const home = huskyHome(hooks);
  const manifest = findManifest(setup, folder);
  const places = [
    home ?? hooks,
    join(repository.commonDir, 'hooks'),
    ...(manifest ? [huskyHomeOf(setup, manifest)] : []),
  ];
  const index = places.findIndex((place) => callsNumbump(setup.read(join(place, hook)) ?? '', hook));
  if (index < 0) return { installed: false, live: false, detail: NOT_INSTALLED };
  const where = setup.nameOf(join(places[index], hook));
  if (index > 0) return found(where, `git runs the hooks in ${setup.nameOf(hooks)}; ${MEND}`);
  if (!isRunnable(join(hooks, hook)))
    return found(where, `${home ? 'husky has not run in this work tree' : 'it is not executable'}; ${MEND}`);
  return found(where, home && process.env.HUSKY === '0' ? 'HUSKY=0 is set' : undefined);
}

export async function inspectSetup(config: Config): Promise<SetupStatus> {
  const setup = new Setup(config.repository);
  const [hooks, driver] = await Promise.all([
    hooksFolder(config.repository),
    readSetting(config.repository, 'merge.numbump.driver'),
  ]);
  const installed = Boolean(driver && setup.read('.gitattributes')?.includes('merge=numbump'));
  const [hook, ...after] = HOOKS.map((name) => inspectHook(setup, config, hooks, name));
  const afterHooks = Object.fromEntries(AFTER_HOOKS.map((name, index) => [name, after[index]]));
  return { hook, afterHooks, mergeDriver: { installed, detail: installed ? 'installed' : NOT_INSTALLED } };
}
