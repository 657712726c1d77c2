import { dirname, resolve } from 'node:path';
import { findConfig } from '../../config/load.ts';
import { ignoreFault } from '../../core/errors.ts';
import { requireRepository } from '../../git/repository.ts';
import { installedFolder, planUninstall } from '../../install/uninstall.ts';
import { pathWithin, realLocation } from '../../system/files.ts';
import type { Invocation } from '../flags.ts';
import { runSetup } from '../run-setup.ts';

export async function run({ options }: Invocation): Promise<number> {
  const cwd = process.cwd();
  const repository = requireRepository(cwd);
  // A config that is broken or gone must not stand in the way.
  const config = await findConfig(repository, cwd, options.config).catch(ignoreFault);
  const near = pathWithin(repository.root, realLocation(options.config ? dirname(resolve(options.config)) : cwd)) ?? '';
  await runSetup(
    await planUninstall(repository, config?.folder ?? installedFolder(repository, near)),
    options,
    'numbump is not installed here.',
  );
  return 0;
}
