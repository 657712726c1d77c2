// Step 6: finds the rules that changed numbers trigger in turn. Usually a change to numbers alone triggers nothing.
// There are two exceptions: a rewritten reference triggers the references to the file that it is in, and any other
// rule's number triggers a rule with `cascade`.

import { ignoreFault } from '../basics/errors.ts';
import { withKnownCopies } from '../copies/owned.ts';
import { spansOf } from '../locators/types.ts';
import { readText, type Snapshot } from '../paths/snapshot.ts';
import { holds } from '../rules/folders.ts';
import type { Owner } from '../rules/owners.ts';
import type { Rule, RuleInFolder } from '../rules/rule.ts';
import { tryLocate } from '../search/index.ts';
import { overlap, pairValues, type Span } from '../text/align.ts';
import type { TextFile } from '../text/encoding.ts';
import { blankOutcome, watchTest } from './triggers.ts';
import type { Outcome, Parent, Plan } from './types.ts';

/** The subject as the plan would leave it. */
function withEdits({ subject, edits }: Plan): Plan['subject'] {
  const read: Snapshot['read'] = async (path) => {
    const file = await subject.read(path);
    return typeof file === 'object' ? edits.applyTo(file) : file;
  };
  return { ...subject, read };
}

const isOwn = (owner: Owner, { rule, folder }: RuleInFolder): boolean =>
  owner.role !== 'follower' && owner.rule.index === rule.index && owner.folder === folder && !rule.references;

/** Whether an owner's numbers can trigger a rule. A lock file only repeats a version, so it never does. */
const canTrigger = (owner: Owner, rule: Rule): boolean =>
  rule.cascade ? owner.search.kind !== 'lock' : owner.role === 'value' && Boolean(owner.rule.references);

/** The numbers in a file whose change triggers a rule. Its own never do, even if another rule also owns them. */
function triggeringNumbers(file: TextFile, owners: Owner[], place: RuleInFolder): Span[] {
  const spansFor = (among: Owner[]): Span[] =>
    among.flatMap(({ search }) => tryLocate(search, file) ?? []).flatMap(spansOf);
  const own = spansFor(owners.filter((owner) => isOwn(owner, place)));
  return spansFor(owners.filter((owner) => !isOwn(owner, place) && canTrigger(owner, place.rule)))
    .filter((span) => !own.some((other) => overlap(span, other)))
    .sort((a, b) => a.start - b.start);
}

async function numbersDiffer(
  path: string,
  owners: Owner[],
  place: RuleInFolder,
  parent: Parent,
  plan: Plan,
): Promise<boolean> {
  // With `per: save` or `--force`, the numbers in the work tree have been counted already. Only new edits count.
  const before = parent.floor?.kind === 'work tree' ? parent.floor : parent.snapshot;
  const subject = withEdits(plan);
  const [old, now] = await Promise.all([readText(before, path), readText(subject, path)]);
  if (!old || !now) return false;
  const known = await withKnownCopies(owners, now, before, { subject, now: plan.now });
  const [a, b] = [old, now].map((file) => ({ text: file.text, hits: triggeringNumbers(file, known, place) }));
  return [...pairValues(a, b)].some(([span, partner]) => span.value !== partner.value);
}

/** Adds a path to the triggers of an outcome, against each parent from which its numbers differ. */
async function cascadeInto(outcome: Outcome, path: string, owners: Owner[], plan: Plan): Promise<boolean> {
  const { rule, folder } = outcome;
  const holdsValue = !rule.references && holds(rule, folder, path, plan.subject);
  if (!holdsValue && !(await watchTest(outcome, plan))(path)) return false;
  const isUntriggered = ({ triggers }: Outcome['parents'][number]): boolean =>
    rule.when ? !triggers.size : !triggers.has(path);
  const parents = outcome.parents.filter(isUntriggered);
  const differ = await Promise.all(parents.map((parent) => numbersDiffer(path, owners, outcome, parent, plan)));
  if (!differ.includes(true)) return false;
  for (const parent of parents.filter((_, at) => differ[at])) parent.triggers.add(path);
  if (!outcome.triggers.includes(path)) {
    outcome.triggers.push(path);
    outcome.cascades.add(path);
  }
  return true;
}

/** The owners of a counter in this file whose upstream version the plan's edits have changed. */
async function restartedIn(path: string, plan: Plan): Promise<Owner[]> {
  const owners = (await plan.owners.naming(path)).filter(({ role, search }) => role === 'value' && search.restart);
  const file = owners.length ? await readText(plan.subject, path) : undefined;
  return owners.filter(
    ({ search: { restart } }) => file && restart?.textIn(file) !== restart?.textIn(plan.edits.applyTo(file)),
  );
}

/**
 * The outcomes to plan again, now that numbers have changed in these files. A path is added to an outcome's triggers,
 * or to its restarts, only once. So rules that trigger each other cannot loop.
 */
export async function findCascades(plan: Plan, paths: string[]): Promise<Outcome[]> {
  const rules = [...new Set(plan.parents.flatMap((parent) => parent.rules))];
  const following = rules.filter(({ cascade, references }) => cascade || references);
  const again = new Set<Outcome>();
  let known: Map<Rule, Map<string, Outcome>> | undefined;
  const outcomeAt = (place: RuleInFolder): Outcome => {
    if (!known) {
      known = new Map(rules.map((rule) => [rule, new Map()]));
      for (const outcome of plan.outcomes.toReversed()) known.get(outcome.rule)?.set(outcome.folder, outcome);
    }
    const outcome = known.get(place.rule)?.get(place.folder) ?? blankOutcome(place, plan);
    known.get(place.rule)?.set(place.folder, outcome);
    return outcome;
  };

  const lookAt = async (path: string): Promise<void> => {
    for (const {
      rule: { index },
      folder,
    } of await restartedIn(path, plan)) {
      const rule = rules.find((one) => one.index === index && (!one.each || one.each.has(one.folder, folder)));
      const outcome = rule && outcomeAt({ rule, folder });
      if (outcome && !outcome.restarts.has(path)) again.add(outcome);
      outcome?.restarts.add(path);
    }
    for (const rule of following) {
      const places = await plan.owners.foldersFor(rule, path);
      const owners = places.length ? await (rule.cascade ? plan.owners.of(path) : plan.owners.naming(path)) : [];
      for (const outcome of owners.length ? places.map(outcomeAt) : [])
        if (!outcome.fault && (await cascadeInto(outcome, path, owners, plan))) again.add(outcome);
    }
  };
  // If a file cannot be read, the step that needed it has reported that already.
  await Promise.all(paths.map((path) => lookAt(path).catch(ignoreFault)));
  return [...again].sort((a, b) => a.rule.index - b.rule.index || (a.folder < b.folder ? -1 : 1));
}

/** The changed files in which numbers may have changed before the plan began. */
export function modifiedPaths({ parents }: Plan): string[] {
  return parents
    .filter(({ rules }) => rules.some(({ cascade, references }) => cascade || references))
    .flatMap(({ changes }) => changes.filter(({ kind }) => kind === 'modified' || kind === 'values'))
    .map(({ path }) => path);
}
