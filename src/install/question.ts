// The question that `init` asks before it installs anything.
import { posix } from 'node:path';
import type { Config } from '../config/load.ts';
import { planInstall } from './install.ts';
import { HOOKS } from './scripts.ts';
import { Setup } from './setup.ts';

/** Files of one folder are named together, as in a shell: `.husky/{pre-commit,post-commit}`. */
function groupByFolder(paths: string[]): string[] {
  return [...new Set(paths.map(posix.dirname))].flatMap((folder) => {
    const inside = paths.filter((path) => posix.dirname(path) === folder);
    if (folder === '.' || inside.length === 1) return inside;
    return `${folder}/{${inside.map((path) => posix.basename(path))}}`;
  });
}

/**
 * Names the hooks, their manager, and every file and git setting that would change. `planned` holds the unsaved config.
 */
export async function installQuestion(config: Config, planned: Setup): Promise<string> {
  // The config's text decides whether a copy of the schema is needed.
  const trial = new Setup(config.repository);
  trial.write(config.location, planned.read(config.location));
  const stepsForConfig = trial.steps.length;
  await planInstall(config, trial);
  const steps = trial.steps.slice(stepsForConfig);
  const files = groupByFolder([...new Set(steps.flatMap(({ file }) => file ?? []))]);
  const settings = steps.flatMap(({ setting }) => setting ?? []);
  const changes = [...files, ...(settings.length ? [`git's config (${settings.join(', ')})`] : [])];
  const route = trial.manager ? `through ${trial.manager}` : 'with no hook manager';
  return [
    `numbump needs a merge driver and the hooks ${HOOKS.join(', ')} (${route}).`,
    ...(changes.length ? [`This changes ${changes.join(', ')}.`] : []),
    'Install them?',
  ].join(' ');
}
