import { resolve } from 'node:path';
import type { Repository } from './repository.ts';
import { askGit, gitRecords, runGit } from './run.ts';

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

const USAGE_ERROR = 129;

/** For each hook, the commands that git's config names, one a line. They run beside the folder's, if git knows of them. */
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
    // The name of one that is switched off has a word before it.
    const names = listed.stdout.toString().split('\n');
    return names.flatMap((name) => commands.get(`hook.${name}.command`) ?? []).join('\n');
  };
  return Object.fromEntries(
    await Promise.all(hooks.map(async (hook) => [hook, commands.size ? await commandsOf(hook) : ''])),
  );
}
