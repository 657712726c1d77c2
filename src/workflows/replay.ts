// `replay`: asks the planner about past commits, and compares its answer with what their authors did.
import type { Config } from '../config/load.ts';
import { advance } from '../core/basics/progress.ts';
import { plan } from '../core/plan/plan.ts';
import type { Outcome, Plan, Value } from '../core/plan/types.ts';
import type { Rule } from '../core/rules/rule.ts';
import { type CommitSummary, recentCommits } from '../git/lineage.ts';
import { openCommits, type PastCommit } from './past-commits.ts';
import { rulesNamed } from './select-rules.ts';

export type Verdict = 'agrees' | 'forgotten' | 'unexplained';

/** What became of one rule, in one of its folders, in one commit. */
export interface Replayed {
  commit: CommitSummary;
  rule: string;
  folder: string;
  verdict: Verdict;
  /** The file of the number that decided the verdict. */
  file: string;
  /** Changed paths that triggered the rule. Where one is enough, the list may stop there. */
  triggers: string[];
}

export interface Replay {
  /** The commits that were asked for, as far as there are any. */
  commits: CommitSummary[];
  verdicts: Replayed[];
  /** Why a rule's numbers could not be read in a commit. */
  faults: { commit: CommitSummary; message: string }[];
}

export const DEFAULT_COMMITS = 50;
/** So many commits are read together, and then forgotten. */
const COMMITS_AT_ONCE = 200;
/** Where a rule has several numbers, the first of these that one of them has is the rule's verdict. */
const WORST_FIRST: Verdict[] = ['forgotten', 'unexplained', 'agrees'];

/** A number that is new in the commit has no verdict. */
function verdictOn(value: Value, { fault }: Outcome, { edits }: Plan): Verdict | undefined {
  const { hit, base, isDue } = value;
  if (!base) return undefined;
  if (hit.value !== base.value) return isDue ? 'agrees' : 'unexplained';
  if (!isDue) return undefined;
  // A counter that restarts at 1 may be at 1 already.
  return fault || edits.valueAt(value) !== hit.value ? 'forgotten' : 'agrees';
}

/** `all` are the config's rules, which own their numbers even where only some of them are `applied`. */
export async function replayCommit(
  past: PastCommit,
  all: Rule[],
  applied: Rule[] = all,
): Promise<Omit<Replay, 'commits'>> {
  const { before, after, changes, ...commit } = past;
  const parents = [{ rules: applied, snapshot: before, changes }];
  const planned = await plan({ rules: all, parents, subject: after, now: commit.time });
  const verdicts = planned.outcomes.flatMap((outcome): Replayed[] => {
    const { rule, folder, values, triggers } = outcome;
    const own = values.map((value) => verdictOn(value, outcome, planned));
    const verdict = WORST_FIRST.find((one) => own.includes(one));
    if (!verdict) return [];
    return [{ commit, rule: rule.label, folder, verdict, file: values[own.indexOf(verdict)].file.path, triggers }];
  });
  const unread = planned.outcomes.filter(({ values }) => !values.length);
  return { verdicts, faults: unread.flatMap(({ fault }) => (fault ? { commit, message: fault.message } : [])) };
}

export async function replay(config: Config, count: number, names?: string[]): Promise<Replay> {
  const { repository, rules } = config;
  const applied = rulesNamed(config, names);
  const result: Replay = { commits: await recentCommits(repository, count), verdicts: [], faults: [] };
  for (let at = 0; at < result.commits.length; at += COMMITS_AT_ONCE) {
    advance('replaying', at / result.commits.length);
    const commits = await openCommits(repository, result.commits.slice(at, at + COMMITS_AT_ONCE));
    for (const { verdicts, faults } of await Promise.all(commits.map((past) => replayCommit(past, rules, applied)))) {
      result.verdicts.push(...verdicts);
      result.faults.push(...faults);
    }
  }
  return result;
}

export function countVerdicts(verdicts: Replayed[]): Record<Verdict, number> {
  const counts = { agrees: 0, forgotten: 0, unexplained: 0 };
  for (const { verdict } of verdicts) counts[verdict]++;
  return counts;
}
