import { loadConfig } from '../../config/load.ts';
import { planInstall } from '../../install/install.ts';
import type { Invocation } from '../flags.ts';
import { runSetup } from '../run-setup.ts';

export async function run({ options }: Invocation): Promise<number> {
  const config = await loadConfig(process.cwd(), options.config);
  await runSetup(await planInstall(config), options, 'The hook and the merge driver are already installed.');
  return 0;
}
