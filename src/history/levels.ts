// `bump: conventional`, for commits that have been made and so have a message.

import { levelOf } from '../core/conventional.ts';
import type { Rule } from '../core/rules/rule.ts';
import { logOf } from '../git/log.ts';
import type { Commit } from '../git/objects.ts';
import type { Repository } from '../git/repository.ts';

export const isConventional = ({ recipe }: Rule): boolean => recipe.bump === 'conventional';

export const withLevel = (rule: Rule, bump: string | undefined): Rule =>
  bump && isConventional(rule) ? { ...rule, recipe: { ...rule.recipe, bump } } : rule;

/** The highest level among a merge and the commits that it brings. */
export async function mergedLevel(repository: Repository, { id, parents }: Commit): Promise<string | undefined> {
  const commits = await logOf(repository, `${parents[0]}..${id}`);
  const levels = await Promise.all(commits.map(({ message }) => levelOf(message)));
  return (['major', 'minor', 'patch'] as const).find((level) => levels.includes(level));
}
