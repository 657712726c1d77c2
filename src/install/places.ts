// Finds where a project keeps its hooks, and which tool manages them.
import { join } from 'node:path';
import { ancestorsOf, childOf, parentOf } from '../core/paths/glob.ts';
import type { Repository } from '../git/repository.ts';
import { configuredCommands, hooksFolder } from '../git/settings.ts';
import { pathWithin } from '../system/files.ts';
import { huskyHome } from './husky.ts';
import { findManager, type ManagerInUse } from './managers/in-use.ts';
import { scriptFor } from './managers/manager.ts';
import { HOOKS } from './scripts.ts';
import type { Setup } from './setup.ts';

export interface HookPlaces {
  /** The folder that git runs hooks from. */
  hooks: string;
  /** The project's package.json. */
  manifest?: string;
  /** The folder of husky's scripts, whether or not it is there yet. */
  husky?: string;
  manager?: ManagerInUse;
  /** The commands that git's config names for each hook. */
  configured: Record<string, string>;
}

const isInWorkTree = ({ root, commonDir }: Repository, location: string): boolean =>
  pathWithin(root, location) !== undefined && pathWithin(commonDir, location) === undefined;

/** The package.json that `npm install` is run on: the outermost one at or above a folder. */
export function findManifest(setup: Setup, folder: string): string | undefined {
  return ancestorsOf(childOf(folder, 'package.json'))
    .map((ancestor) => childOf(ancestor, 'package.json'))
    .findLast((path) => setup.has(path));
}

export async function findPlaces(setup: Setup, folder: string): Promise<HookPlaces> {
  const { repository } = setup;
  const [hooks, configured] = await Promise.all([hooksFolder(repository), configuredCommands(repository, HOOKS)]);
  const manifest = findManifest(setup, folder);
  const husky =
    huskyHome(hooks) ??
    (manifest && setup.locate(setup.has('.husky') ? '.husky' : childOf(parentOf(manifest), '.husky')));
  const manager = findManager(setup, hooks, manifest && parentOf(manifest));
  // A project that commits its hooks may have a manager's config only for CI.
  const commitsHooks = isInWorkTree(repository, hooks) || (husky && setup.has(join(husky, 'pre-commit')));
  const isInCharge = manager?.owns('pre-commit') || setup.has(scriptFor('pre-commit')) || !commitsHooks;
  return { hooks, manifest, husky, configured, manager: isInCharge ? manager : undefined };
}
