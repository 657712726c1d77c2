// Restores the former core.hooksPath, if the current one names a folder that exists only for numbump.
import { cpSync, existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { readSetting } from '../git/settings.ts';
import { isHuskyStub } from './husky.ts';
import { letLfsInstallHooks } from './lfs.ts';
import { activeHooks } from './plain-hook.ts';
import type { Setup } from './setup.ts';
import { isForwarder } from './shared-hooks.ts';

/** The hooks that other tools have written into the folder. `h` is husky's helper. */
function foreignHooks(setup: Setup, hooks: string): string[] {
  return activeHooks(hooks).filter((name) => {
    const text = setup.read(join(hooks, name));
    return name !== 'h' && text !== undefined && !isForwarder(text) && !isHuskyStub(setup, hooks, name);
  });
}

/** Restores the setting and removes `folder`. That is either `hooks`, which git runs hooks from, or its parent. */
export async function restoreHooksPath(setup: Setup, hooks: string, folder: string): Promise<void> {
  const { repository } = setup;
  for (const name of foreignHooks(setup, hooks)) {
    const [from, usual] = [join(hooks, name), join(repository.commonDir, 'hooks', name)];
    const to = existsSync(usual) ? `${usual}.saved-by-numbump` : usual;
    setup.steps.push({
      description: `move ${setup.nameOf(from)}, which another tool wrote, to ${setup.nameOf(to)}`,
      perform: () => cpSync(from, to, { dereference: true }),
    });
  }
  await setup.configure('core.hooksPath', await readSetting(repository, 'numbump.formerHooksPath', 'local'));
  await setup.configure('numbump.formerHooksPath', undefined);
  setup.steps.push({
    description: `remove ${setup.nameOf(folder)}`,
    perform: () => rmSync(folder, { recursive: true, force: true }),
  });
  letLfsInstallHooks(setup);
}
