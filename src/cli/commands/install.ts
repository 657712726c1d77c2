import { loadConfig } from '../../config/load.ts';
import { inspectSetup } from '../../install/inspect.ts';
import { planInstall } from '../../install/install.ts';
import type { Invocation } from '../flags.ts';
import { runSetup } from '../run-setup.ts';
import { warn } from '../terminal.ts';

export async function run({ options }: Invocation): Promise<number> {
  const config = await loadConfig(process.cwd(), options.config);
  await runSetup(await planInstall(config), options, 'The hooks and the merge driver are already installed.');
  if (options['dry-run'] || options.json) return 0;
  const { hook } = await inspectSetup(config);
  if (!hook.live) warn(`the pre-commit hook is ${hook.detail}`);
  return 0;
}
