// "Exactly once". A new value is computed from the base, so a change that is seen again asks for the same value.
import { createBumper, tryNext } from '../bumper.ts';
import type { Hit } from '../locators/types.ts';
import { inFile } from '../text/position.ts';
import type { EditList } from './edit-list.ts';
import { type Context, countsSaves } from './triggers.ts';
import type { Site, Slot } from './values.ts';

const MAX_STEPS_TRACED = 1000;

/** Tells whether a value is one that some rule makes of a base, as against one set by hand. */
type IsResult = (base: Hit, value: string) => boolean;

export async function knownResults(
  { scope, path, baseFile, bumper }: Site,
  { owners, request }: Context,
): Promise<IsResult> {
  const others = await Promise.all(
    (await owners.of(path)).map(async ({ scope: { rule }, copy, search, find }) => {
      if (!baseFile || copy || !search) return [];
      // A rule that counts more often than this one may have taken several steps since this one's base.
      const steps =
        rule.per === 'save' || (scope.rule.per === 'branch' && rule.per === 'commit') ? MAX_STEPS_TRACED : 1;
      const hits = rule === scope.rule ? undefined : new Map((await find(baseFile))?.map((hit) => [hit.start, hit]));
      return [{ steps, hits, bumper: createBumper(rule.recipe, search, request.now) }];
    }),
  );
  return (base, value) =>
    tryNext(bumper, base) === value ||
    others.flat().some(({ steps, hits, bumper: other }) => {
      let hit = hits ? hits.get(base.start) : base;
      if (hit?.value !== base.value) return false;
      for (let step = 0; hit && step < steps; step++) {
        const result: string | undefined = tryNext(other, hit);
        if (result === value) return true;
        hit = result !== undefined && other.isAhead(value, result) ? { start: 0, value: result } : undefined;
      }
      return false;
    });
}

/** The value that a triggered rule wants in a slot, or undefined if the slot stays as it is. */
export function wantedValue(
  slot: Slot,
  site: Site,
  isResult: IsResult,
  { workspace, request }: Context,
): string | undefined {
  const { file, hit, base, tip } = slot;
  const { bumper, scope } = site;
  const next = (from: Hit): string => inFile(file, () => bumper.next(from), hit.start);
  if (request.force || (countsSaves(scope, request) && (base || scope.rule.when))) return next(hit);
  if (workspace.tip && tip) return bumper.isAhead(hit.value, tip.value) ? undefined : next(tip);
  if (!base) return undefined;

  // The work tree may be further along than the index: by counted saves, or by a clock that has moved on since.
  const reached = slot.mirrors.find(({ snapshot }) => snapshot === workspace.workTree)?.hit.value;
  if (reached && bumper.isAhead(reached, hit.value) && (hit.value === base.value || isResult(base, hit.value))) {
    if (scope.rule.per === 'save' || (bumper.usesClock && !bumper.isAhead(reached, next(base)))) return reached;
  }
  if (hit.value === base.value) return next(base);
  const result = tryNext(bumper, base);
  return result !== undefined && bumper.isAhead(result, hit.value) && isResult(base, hit.value) ? result : undefined;
}

/** Carries a slot's number to the other snapshots, but never over a value that the user set there. */
export function mirrorSlot(slot: Slot, { bumper, scope }: Site, isResult: IsResult, draft: EditList): void {
  const { hit, base } = slot;
  const value = draft.valueAt(slot);
  const moves = value !== hit.value;
  if (!moves && !(base && isResult(base, value))) return;
  for (const mirror of slot.mirrors) {
    const held = mirror.hit.value;
    const staging = moves && slot.snapshot.kind === 'work tree' && hit.value !== base?.value;
    const isBehind = base && (held === base.value || (bumper.isAhead(value, held) && isResult(base, held)));
    if (held === hit.value || isBehind || staging) draft.set(mirror, value, scope.rule.label, bumper.isAhead);
  }
}
