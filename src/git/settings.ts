import { resolve } from 'node:path';
import type { Repository } from './repository.ts';
import { askGit, runGit } from './run.ts';

export function readSetting(repository: Repository, key: string, scope?: 'local'): Promise<string | undefined> {
  return askGit(repository, ['config', ...(scope ? ['--local'] : []), '--get', key]);
}

/** `undefined` unsets it. */
export async function writeSetting(repository: Repository, key: string, value: string | undefined): Promise<void> {
  await runGit(repository, [
    'config',
    '--local',
    ...(value === undefined ? ['--unset-all', key] : ['--replace-all', key, value]),
  ]);
}

/** The folder that git runs hooks from, after core.hooksPath. */
export async function hooksFolder(repository: Repository): Promise<string> {
  return resolve(repository.root, (await askGit(repository, ['rev-parse', '--git-path', 'hooks'])) ?? '');
}
