// The planner behind the hook, the watcher, `run`, `check` and `status`. It reads through a Workspace and writes
// nothing.
import { ignoreFault } from '../errors.ts';
import { Owners } from '../rules/owners.ts';
import type { Request, Rule, Workspace } from '../rules/rule.ts';
import { findLockCopies, findSyncCopies, setCopies } from './copies.ts';
import { EditList } from './edit-list.ts';
import { type Finding, findAll, findMovedByOthers, keepFault } from './findings.ts';
import { knownResults, mirrorSlot, wantedValue } from './next-value.ts';
import type { Context } from './triggers.ts';
import type { Slot } from './values.ts';

export interface Outcome {
  draft: EditList;
  findings: Finding[];
}

/**
 * Reads all that a step needs at once, so that git is called once, and then writes to the draft in the rules' order.
 */
async function inTwoPhases(
  findings: Finding[],
  context: Context,
  read: (finding: Finding) => Promise<(() => void)[]>,
): Promise<void> {
  const steps = await Promise.all(
    findings.map((finding) => read(finding).catch((error) => keepFault(error, finding, context))),
  );
  findings.forEach((finding, index) => {
    try {
      for (const step of steps[index] ?? []) step();
    } catch (error) {
      keepFault(error, finding, context);
    }
  });
}

async function bumpValues(findings: Finding[], draft: EditList, context: Context): Promise<void> {
  const mirrorSteps: (() => void)[] = [];
  await inTwoPhases(findings, context, ({ triggered }) =>
    Promise.all(
      triggered.map(async (site) => {
        const isResult = await knownResults(site, context);
        return () => {
          for (const slot of site.slots) {
            const value = wantedValue(slot, site, isResult, context);
            if (value !== undefined) draft.set(slot, value, site.scope.rule.label, site.bumper.isAhead);
            // Only once every rule has spoken is it known which value the mirrors get.
            mirrorSteps.push(() => mirrorSlot(slot, site, isResult, draft));
          }
        };
      }),
    ),
  );
  for (const step of mirrorSteps) step();
}

async function copySteps(
  { scope, sites, touched }: Finding,
  draft: EditList,
  context: Context,
): Promise<(() => void)[]> {
  const { rule } = scope;
  const { depth, idle } = context.request;
  if (idle?.has(rule)) return [];
  const movesNow = (slot: Slot): boolean => draft.valueAt(slot) !== slot.hit.value;
  const hasMoved = (slot: Slot): boolean =>
    movesNow(slot) || (slot.base !== undefined && slot.base.value !== slot.hit.value);
  const slots = sites.flatMap((site) => site.slots);
  const source = slots.find(hasMoved) ?? (depth ? slots[0] : undefined);

  const locks = sites.map(async ({ path, search, slots: [slot] }) => ({
    slot,
    copies: hasMoved(slot) ? await findLockCopies(path, search, context.workspace) : [],
  }));
  const syncs = rule.sync.map(async (copy) => {
    if (!source) return { slot: slots[0], copies: [] };
    // A copy that holds the time never agrees with a later look, so it is written only along with the value.
    const isSettled = copy.to?.usesClock && !movesNow(source) && (!hasMoved(source) || isEdited(copy));
    const copies = isSettled ? Promise.resolve([]) : findSyncCopies(copy, scope, context);
    return { slot: source, copies: (await (touched || depth !== 'mend' ? copies : copies.catch(ignoreFault))) ?? [] };
  });
  function isEdited({ files }: Rule['sync'][number]): boolean {
    return context.workspace.baseline(rule)?.changes.some(({ path }) => files.has(scope.folder, path)) ?? false;
  }
  return (await Promise.all([...locks, ...syncs])).flatMap(({ slot, copies }) =>
    copies.map((copy) => () => setCopies(copy, { ...slot, value: draft.valueAt(slot) }, rule.label, draft)),
  );
}

export async function planRules(rules: Rule[], workspace: Workspace, request: Request): Promise<Outcome> {
  const context = { workspace, request, owners: new Owners(rules, workspace) };
  const draft = new EditList();
  const findings = await findAll(context);
  await bumpValues(findings, draft, context);
  // A copy may be another rule's value, with copies of its own. Each file is followed up once, so this ends.
  const followed = new Set<string>();
  for (let round = findings; round.length; ) {
    await inTwoPhases(round, context, (finding) => copySteps(finding, draft, context));
    const moved = draft.pathsIn(workspace.subject).filter((path) => !followed.has(path) && followed.add(path));
    round = (await Promise.all(moved.map((path) => findMovedByOthers(path, findings, context)))).flat();
  }
  return { draft, findings };
}
