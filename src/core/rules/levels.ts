// A rule with `bump: conventional` takes its level from commit messages. Until they are read, it stands for a patch.
import type { Rule } from './rule.ts';

export const isConventional = ({ recipe }: Rule): boolean => recipe.bump === 'conventional';

/** A `conventional` rule as it is at one level. Any other rule stays as it is. */
export const withLevel = (rule: Rule, bump: string | undefined): Rule =>
  bump && isConventional(rule) ? { ...rule, recipe: { ...rule.recipe, bump } } : rule;
