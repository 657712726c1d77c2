// The question that `init` asks before it installs anything.
import { posix } from 'node:path';
import type { Config } from '../config/load.ts';
import { planInstall } from './install.ts';
import { HOOKS } from './scripts.ts';

/** Files of one folder are named together, as in a shell: `.husky/{pre-commit,post-commit}`. */
function groupByFolder(paths: string[]): string[] {
  return [...new Set(paths.map(posix.dirname))].flatMap((folder) => {
    const inside = paths.filter((path) => posix.dirname(path) === folder);
    if (folder === '.' || inside.length === 1) return inside;
    return `${folder}/{${inside.map((path) => posix.basename(path))}}`;
  });
}

/** Names the hooks, their manager, and every file and git setting that would change. The config need not be saved yet. */
export async function installQuestion(config: Config): Promise<string> {
  const { steps, manager } = await planInstall(config);
  const files = groupByFolder([...new Set(steps.flatMap(({ file }) => file ?? []))]);
  const settings = steps.flatMap(({ setting }) => setting ?? []);
  const changes = [...files, ...(settings.length ? [`git's config (${settings.join(', ')})`] : [])];
  const route = manager ? `through ${manager}` : 'with no hook manager';
  return [
    `numbump needs a merge driver and the hooks ${HOOKS.join(', ')} (${route}).`,
    ...(changes.length ? [`This changes ${changes.join(', ')}.`] : []),
    'Install them?',
  ].join(' ');
}
