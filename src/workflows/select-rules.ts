// Which of a config's rules a command applies.
import type { Config } from '../config/load.ts';
import { NumbumpError } from '../core/errors.ts';
import type { Mode, Rule } from '../core/rules/rule.ts';
import { didYouMean, quoted } from '../core/suggest.ts';
import type { Head } from '../git/commits.ts';

export function rulesNamed({ rules }: Config, names: string[] = []): Rule[] {
  const labels = rules.map(({ label }) => label);
  const unknown = names.find((name) => !labels.includes(name));
  if (unknown !== undefined)
    throw new NumbumpError(`there is no rule named ${quoted(unknown)}. ${didYouMean(unknown, labels)}`);
  return names.length ? rules.filter(({ label }) => names.includes(label)) : rules;
}

/** CI checks a pull request out on a detached HEAD. */
export const withCiBranch = ({ commit, branch }: Head): Head => ({
  commit,
  branch: branch ?? (process.env.GITHUB_HEAD_REF || process.env.CI_COMMIT_REF_NAME || undefined),
});

function whyInactive({ modes, branches }: Rule, wanted: Mode[], { branch }: Head): string | undefined {
  if (!wanted.some((mode) => modes.includes(mode))) return `its modes leave out ${wanted[0]}`;
  if (!branches || (branch !== undefined && branches.has('', branch))) return undefined;
  return branch === undefined
    ? 'it is limited to some branches, and HEAD is detached'
    : `its branches leave out ${branch}`;
}

/** The rules that apply in one of these modes and on this branch, and why each of the others does not. */
export function selectRules(rules: Rule[], modes: Mode[], head: Head): { active: Rule[]; inactive: Map<Rule, string> } {
  const inactive = new Map<Rule, string>();
  for (const rule of rules) {
    const reason = whyInactive(rule, modes, head);
    if (reason) inactive.set(rule, reason);
  }
  return { active: rules.filter((rule) => !inactive.has(rule)), inactive };
}
