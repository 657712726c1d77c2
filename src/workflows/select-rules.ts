// Selects the rules that a command applies, by name, package, mode and branch.
import type { Config } from '../config/load.ts';
import { NumbumpError } from '../core/basics/errors.ts';
import { didYouMean, quoted } from '../core/basics/suggest.ts';
import type { Mode, Rule } from '../core/rules/rule.ts';
import type { Head } from '../git/commits.ts';
import type { SnapshotStore } from '../snapshots/store.ts';
import { splitByPackages } from './packages.ts';

export function rulesNamed({ rules }: Config, names: string[] = []): Rule[] {
  const labels = rules.map(({ label }) => label);
  const unknown = names.find((name) => !labels.includes(name));
  if (unknown !== undefined)
    throw new NumbumpError(`there is no rule named ${quoted(unknown)}. ${didYouMean(unknown, labels)}`);
  return names.length ? rules.filter(({ label }) => names.includes(label)) : rules;
}

/** The flags `--rule` and `--package`. */
export interface Selection {
  rules?: string[];
  packages?: string[];
}

/**
 * Applies `--rule` and `--package`. `others` are the parts of the named rules that `--package` excludes. No change
 * triggers them, but a cascade may.
 */
export async function chooseRules(
  config: Config,
  store: SnapshotStore,
  { rules, packages }: Selection,
): Promise<{ chosen: Rule[]; others: Rule[] }> {
  const named = rulesNamed(config, rules);
  return packages ? splitByPackages(config, store, named, packages) : { chosen: named, others: [] };
}

/** Adds the branch name in CI, which checks out a detached HEAD and gives the name in an environment variable. */
export function withCiBranch({ commit, branch }: Head): Head {
  const { env } = process;
  const source = env.GITHUB_HEAD_REF || env.CI_COMMIT_REF_NAME || undefined;
  const target = env.GITHUB_HEAD_REF ? env.GITHUB_BASE_REF : env.CI_MERGE_REQUEST_TARGET_BRANCH_NAME;
  // A fork's branch may have the same name as our main branch. It gets the prefix `fork:`, which no real branch has.
  const hasMainBranchName = target && source && [target, env.CI_DEFAULT_BRANCH, 'main', 'master'].includes(source);
  return { commit, branch: branch ?? (hasMainBranchName ? `fork:${source}` : source) };
}

function whyInactive({ modes, branches }: Rule, wanted: Mode[], { branch }: Head): string | undefined {
  if (!wanted.some((mode) => modes.includes(mode))) return `its "modes" do not include ${wanted[0]}`;
  if (!branches || (branch !== undefined && branches.has('', branch))) return undefined;
  return branch === undefined
    ? 'it is limited to some branches, and HEAD is detached'
    : `its "branches" do not include ${branch}`;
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
