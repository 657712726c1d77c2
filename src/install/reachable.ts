// Whether a hook's block will find numbump. This follows hooks/find-numbump.sh and hooks/find-in-pnp.sh.
import { delimiter, join } from 'node:path';
import type { Config } from '../config/load.ts';
import { readSetting } from '../git/settings.ts';
import { isRunnable } from './plain-hook.ts';
import { localBinaries, pnpMaps } from './scripts.ts';
import type { Setup } from './setup.ts';
import { findModernYarn } from './yarn.ts';

/** Leaves out the folders that a package manager adds to PATH for one command, because a hook will not have them. */
function isOnUsualPath(name: string): boolean {
  const { PATH = '', BERRY_BIN_FOLDER } = process.env;
  const isTemporary = (folder: string): boolean =>
    folder === BERRY_BIN_FOLDER || /node_modules[\\/]\.bin$|[\\/](yarn--|bun-node)[^\\/]*$/.test(folder);
  const folders = PATH.split(delimiter).filter((folder) => !isTemporary(folder));
  return folders.some((folder) => [name, `${name}.exe`].some((file) => isRunnable(join(folder, file))));
}

export function isFoundByHook(setup: Setup, config: Config): boolean {
  const pnp = findModernYarn(config)?.pnp;
  return (
    localBinaries(config).some((path) => isRunnable(setup.locate(path))) ||
    isOnUsualPath('numbump') ||
    Boolean(pnp && pnpMaps(pnp).some((path) => setup.read(path)?.includes('["numbump",')))
  );
}

/** Only a process that Yarn has started can read its archives. */
export const isInArchive = (location: string): boolean => /\.zip[\\/]/.test(location);

/** Why the hook cannot start numbump. Undefined if it can. */
export async function whyUnreachable(setup: Setup, config: Config): Promise<string | undefined> {
  if (!isOnUsualPath('node')) return 'node is not on PATH; install Node.js';
  if (isFoundByHook(setup, config)) return undefined;
  const path = await readSetting(config.repository, 'numbump.path');
  if (path && isRunnable(path) && !isInArchive(path)) return undefined;
  return `it cannot find numbump; add numbump to the project's devDependencies and install them, or put it on PATH`;
}
