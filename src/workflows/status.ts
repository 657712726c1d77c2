// Collects what `status` shows: each rule's values, and why it would or would not bump.
import type { Config } from '../config/load.ts';
import { lineCounter } from '../core/basics/position.ts';
import { forEachOutcome } from '../core/plan/faults.ts';
import { byFile } from '../core/plan/next-value.ts';
import { fixCopies, readEverything } from '../core/plan/review.ts';
import { listTriggers } from '../core/plan/triggers.ts';
import type { Outcome, Plan } from '../core/plan/types.ts';
import type { Rule } from '../core/rules/rule.ts';
import { readHead } from '../git/commits.ts';
import { operationUnderWay } from '../git/repository.ts';
import { parentsAt, workTreeSince } from '../snapshots/parents.ts';
import { storeFor } from '../snapshots/store.ts';
import { currentTime } from '../system/clock.ts';
import { planAtLevels } from './levels.ts';
import { chooseRules, type Selection, selectRules, withCiBranch } from './select-rules.ts';
import { notesOnUnmatchedGlobs, notesOnUnusedReferences } from './status-notes.ts';

interface Status extends Plan {
  /** The rules that are off or paused, each with the reason. */
  idle: Map<Rule, string>;
}

interface ValueStatus {
  file: string;
  line: number;
  value: string;
  /** The value in the commit that the rule counts from. */
  base?: string;
  /** For a reference such as `app.js?v=7`, the file that it watches. */
  watches?: string;
  /** What a run would write. */
  to?: string;
  /** Why the value is not bumped although its rule is triggered. */
  note?: string;
}

export interface RuleStatus {
  rule: string;
  /** The package's folder, for a rule with `each`. */
  folder?: string;
  triggers: string[];
  reason: string;
  values: ValueStatus[];
  /** Notes on references and globs that never cause a bump, and on bumps that may be missed. */
  notes: string[];
  error?: string;
}

export async function survey(config: Config, selection: Selection = {}): Promise<Status> {
  const { repository, rules } = config;
  const [store, head] = [storeFor(config), withCiBranch(await readHead(repository))];
  const [{ chosen: named }, operation] = [await chooseRules(config, store, selection), operationUnderWay(repository)];
  const { inactive } = selectRules(named, ['hook', 'watch', 'run'], head);
  const idle = new Map([...inactive].map(([rule, reason]) => [rule, `off, because ${reason}`]));
  for (const rule of operation ? named : []) idle.set(rule, `paused, because a ${operation} is in progress`);
  const isActive = (rule: Rule): boolean => !idle.has(rule);

  const all = await parentsAt(config, named, head, workTreeSince(store, head));
  const parents = all.map((parent) => ({ ...parent, rules: parent.rules.filter(isActive) }));
  const planned = await planAtLevels(
    { rules, parents, subject: store.working(), now: currentTime() },
    store,
    head.commit,
  );
  await fixCopies(planned, named.filter(isActive));
  // All parents are used here, so that the values of inactive rules get their bases too.
  const outcomes = await readEverything({ ...planned, parents: all }, named);
  await forEachOutcome(outcomes, async (outcome) => {
    if (!outcome.triggers.length) return;
    outcome.triggers = [...(await listTriggers(outcome, outcome.parents[0], planned)), ...outcome.cascades];
  });
  return { ...planned, outcomes, idle };
}

function valuesOf({ values }: Outcome, { edits }: Plan): ValueStatus[] {
  return byFile(values).flatMap((inFile) => {
    const lineAt = lineCounter(inFile[0].file.text);
    return inFile.map((value) => {
      const { file, hit, base, isDue, target: watches } = value;
      const to = edits.valueAt(value) === hit.value ? undefined : edits.valueAt(value);
      const moved = base && base.value !== hit.value ? `already bumped or set by hand, from ${base.value}` : undefined;
      const isNew = !base && isDue ? 'new since the last commit, so it stays' : undefined;
      const note = to ? undefined : (moved ?? isNew);
      return { file: file.path, line: lineAt(hit.start), value: hit.value, base: base?.value, watches, to, note };
    });
  });
}

function whyNotTriggered({ rule, folder }: Outcome): string {
  const since = rule.per === 'branch' ? 'on this branch' : 'since the last commit';
  if (rule.when) return `no change ${since} matches "when" (${rule.when.describe(folder)})`;
  return `${rule.references ? 'the files that it refers to' : 'its files'} have not changed ${since}`;
}

function reasonFor(outcome: Outcome): string {
  const { rule, triggers, cascades, values } = outcome;
  const limited = rule.modes.length < 3 ? ` (in ${rule.modes.join(' and ')} only)` : '';
  if (!triggers.length && values.some(({ restarts }) => restarts))
    return `restarted by a new upstream version${limited}`;
  if (!triggers.length) return `not triggered: ${whyNotTriggered(outcome)}${limited}`;
  const named = triggers.slice(0, 3).map((path) => (cascades.has(path) ? `a number in ${path}` : path));
  return `triggered by ${named.join(', ')}${triggers.length > 3 ? ` and ${triggers.length - 3} more` : ''}${limited}`;
}

export async function explain(surveyed: Status): Promise<RuleStatus[]> {
  const { outcomes, subject, idle, rules } = surveyed;
  const paths = await subject.list('');
  const firsts = new Map(outcomes.toReversed().map((outcome) => [outcome.rule.index, outcome]));
  const notesOf = async (outcome: Outcome): Promise<string[]> => [
    ...(firsts.get(outcome.rule.index) === outcome ? notesOnUnmatchedGlobs(rules[outcome.rule.index], paths) : []),
    ...outcome.warnings,
    ...(await notesOnUnusedReferences(outcome, subject)),
  ];
  return Promise.all(
    outcomes.map(async (outcome) => ({
      rule: outcome.rule.label,
      folder: outcome.rule.each && outcome.folder,
      triggers: outcome.triggers,
      reason: [...idle].find(([{ index }]) => index === outcome.rule.index)?.[1] ?? reasonFor(outcome),
      values: valuesOf(outcome, surveyed),
      notes: await notesOf(outcome),
      error: (outcome.fault ?? outcome.readError ?? outcome.noValueError)?.message,
    })),
  );
}
