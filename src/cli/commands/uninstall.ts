import { dirname, resolve } from 'node:path';
import { requireRepository } from '../../git/repository.ts';
import { installedFolder, planUninstall } from '../../install/uninstall.ts';
import { pathWithin, realLocation } from '../../system/files.ts';
import type { Invocation } from '../flags.ts';
import { runSetup } from '../run-setup.ts';

export async function run({ options }: Invocation): Promise<number> {
  const cwd = process.cwd();
  const repository = requireRepository(cwd);
  // The config is not read, so that this also works if it is broken or missing.
  const config = options.config && resolve(options.config);
  const near = pathWithin(repository.root, realLocation(config ? dirname(config) : cwd)) ?? '';
  const setup = await planUninstall(repository, await installedFolder(repository, near), config);
  await runSetup(setup, options, 'numbump is not installed here.');
  return 0;
}
