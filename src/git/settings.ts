import { resolve } from 'node:path';
import type { Repository } from './repository.ts';
import { askGit, gitRecords, runGit } from './run.ts';

export function readSetting(repository: Repository, key: string, scope?: 'local'): Promise<string | undefined> {
  return askGit(repository, ['config', ...(scope ? ['--local'] : []), '--get', key]);
}

/** Writes a setting to the repository's config. The value `undefined` removes it. */
export async function writeSetting(repository: Repository, key: string, value: string | undefined): Promise<void> {
  await runGit(repository, [
    'config',
    '--local',
    ...(value === undefined ? ['--unset-all', key] : ['--replace-all', key, value]),
  ]);
}

/** The folder that git runs hooks from, which core.hooksPath may have changed. */
export async function hooksFolder(repository: Repository): Promise<string> {
  return resolve(repository.root, (await askGit(repository, ['rev-parse', '--git-path', 'hooks'])) ?? '');
}

const USAGE_ERROR = 129;

/**
 * The commands that git's config defines for each hook, one per line. A git that supports such hooks runs them in
 * addition to the script in the hooks folder.
 */
export async function configuredCommands(
  repository: Repository,
  hooks: readonly string[],
): Promise<Record<string, string>> {
  const settings = await gitRecords(repository, ['config', '-z', '--get-regexp', '^hook\\..*\\.command$'], {
    answers: [1],
  });
  const commands = new Map(settings.map((setting) => setting.split(/\n(.*)/s, 2) as [string, string]));
  const commandsOf = async (hook: string): Promise<string> => {
    const listed = await runGit(repository, ['hook', 'list', hook], { answers: [1, USAGE_ERROR] });
    // git prints a word before the name of a disabled hook, so that name is not found among the commands.
    const names = listed.stdout.toString().split('\n');
    return names.flatMap((name) => commands.get(`hook.${name}.command`) ?? []).join('\n');
  };
  return Object.fromEntries(
    await Promise.all(hooks.map(async (hook) => [hook, commands.size ? await commandsOf(hook) : ''])),
  );
}
