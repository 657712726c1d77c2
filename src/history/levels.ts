// `bump: conventional`, for commits that have been made and so have a message.
import type { Rule } from '../core/rules/rule.ts';
import type { Commit } from '../git/objects.ts';
import type { Repository } from '../git/repository.ts';
import { gitRecords } from '../git/run.ts';

export const isConventional = ({ recipe }: Rule): boolean => recipe.bump === 'conventional';

export const withLevel = (rule: Rule, bump: string | undefined): Rule =>
  bump && isConventional(rule) ? { ...rule, recipe: { ...rule.recipe, bump } } : rule;

export const messageLevel = async (message: string): Promise<string> =>
  (await import('../core/conventional.ts')).levelOf(message);

/** The highest level among a merge and the commits that it brings. */
export async function mergedLevel(repository: Repository, { id, parents }: Commit): Promise<string | undefined> {
  const messages = await gitRecords(repository, [
    'log',
    '-z',
    '--no-show-signature',
    '--format=%B',
    `${parents[0]}..${id}`,
    '--',
  ]);
  const levels = await Promise.all(messages.map(messageLevel));
  return ['major', 'minor', 'patch'].find((level) => levels.includes(level));
}
