// git-lfs installs its hooks only where there is no file yet. So each file that numbump or husky puts in that place
// gets a block which calls git-lfs, as soon as the repository uses it.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { runGit } from '../git/run.ts';
import { FOR_LFS, FORMATS, withBlock, withoutAnyBlock, withoutBlock } from './block.ts';
import { huskyHome, isHuskyStub } from './husky.ts';
import { isOnlyOurs, SHELL_SCRIPT } from './plain-hook.ts';
import { script } from './scripts.ts';
import type { Setup } from './setup.ts';
import { isForwarder } from './shared-hooks.ts';

const LFS_HOOKS = ['pre-push', 'post-checkout', 'post-commit', 'post-merge'];

export const usesLfs = (setup: Setup): boolean =>
  existsSync(join(setup.repository.commonDir, 'lfs')) || /^[^#\n]*filter=lfs/m.test(setup.read('.gitattributes') ?? '');

const callsLfs = (text = ''): boolean => /^[^#\n]*\bgit[ -]lfs["']? (pre|post)-/m.test(text);

/** Whether a hook that numbump or husky has written keeps git-lfs from installing its own. */
function isInTheWay(setup: Setup, hooks: string, hook: string): boolean {
  const text = setup.read(join(hooks, hook)) ?? '';
  if (!SHELL_SCRIPT.test(text) || callsLfs(withoutAnyBlock(text))) return false;
  const home = huskyHome(hooks);
  if (home && isHuskyStub(setup, hooks, hook)) return !callsLfs(setup.read(join(home, hook)));
  // simple-git-hooks writes this file for numbump's entry. It rewrites it often, so the block is added only if needed.
  const isForEntry = text.includes(`sh .numbump/${hook}`) && usesLfs(setup);
  return isOnlyOurs(text) || isForwarder(text) || isForEntry;
}

/** The hooks of git-lfs that cannot run here until `install` has added their blocks. */
export const blockedLfsHooks = (setup: Setup, hooks: string): string[] =>
  LFS_HOOKS.filter((hook) => isInTheWay(setup, hooks, hook) && !callsLfs(setup.read(join(hooks, hook))));

export function addLfsCalls(setup: Setup, hooks: string): void {
  for (const hook of LFS_HOOKS.filter((name) => isInTheWay(setup, hooks, name))) {
    const text = setup.read(join(hooks, hook)) ?? '';
    const body = script(hook === 'pre-push' ? 'lfs-pre-push' : 'lfs', { hook });
    setup.write(
      join(hooks, hook),
      withBlock(text, { folder: FOR_LFS, format: FORMATS.lfs, body }, text.indexOf('\n') + 1),
    );
  }
}

/**
 * Removes the calls of git-lfs from the hooks that stay. If git-lfs is in use, it keeps them and returns their files.
 */
export function removeLfsCalls(setup: Setup, hooks: string): string[] {
  return LFS_HOOKS.flatMap((hook) => {
    const file = join(hooks, hook);
    const text = setup.read(file) ?? '';
    const rest = withoutBlock(text, FOR_LFS);
    if (rest === text) return [];
    if (usesLfs(setup)) return setup.nameOf(file);
    setup.write(file, rest);
    return [];
  });
}

/** git-lfs would install its hooks by itself only when it next sees a file, and a push may come sooner. */
export function letLfsInstallHooks(setup: Setup): void {
  // It exits with 1 if git-lfs is not installed, and with 2 if a hook of the user's is in the way.
  const perform = (): Promise<unknown> => runGit(setup.repository, ['lfs', 'update'], { answers: [1, 2] });
  if (usesLfs(setup))
    setup.steps.push({ description: 'run "git lfs update", so that git-lfs has its own hooks', perform });
}
