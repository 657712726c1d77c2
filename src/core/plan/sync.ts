// The copies that a rule's `sync` names.

import { checkAccepted } from '../bumper.ts';
import { noFilesError, targetsOf } from '../rules/folders.ts';
import type { SyncPlace } from '../rules/rule.ts';
import { followersOf } from './followers.ts';
import type { Copy, Outcome, Plan, Value } from './types.ts';
import { openTarget } from './values.ts';

export async function syncCopies(plan: Plan, outcome: Outcome, place: SyncPlace, source: Value): Promise<Copy[]> {
  const { subject, now } = plan;
  const { rule } = outcome;
  const misses: (() => unknown)[] = [];
  const copies = await Promise.all(
    (await targetsOf(place, outcome, subject)).map(async (target, index) => {
      const { file, hits, search, miss } = await openTarget(target, place, rule, subject);
      if (miss) misses[index] = miss;
      const found = file ? hits.map((hit) => ({ file, hit, search })) : [];
      const spell: Copy['spell'] = (value, hit) => {
        const result = place.to?.evaluate({ value, match: hit.match, now }) ?? value;
        checkAccepted(result, hit, search);
        return result;
      };
      const copy = {
        rule: rule.label,
        source,
        path: target.path,
        search,
        found,
        spell,
        usesClock: place.to?.usesClock,
      };
      return miss ? [] : [copy, ...(found.length ? await followersOf(found[0], target.path, rule.label, subject) : [])];
    }),
  );
  if (!copies.flat().length && !rule.each) throw misses[0]?.() ?? noFilesError(outcome, 'sync');
  return copies.flat();
}
