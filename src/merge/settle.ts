// Gives each owned value the same text in all three sides of a merge. git then merges the rest as it always does.
import { editsFor } from '../core/bumper.ts';
import { type Search, tryLocate } from '../core/locators/index.ts';
import type { Hit } from '../core/locators/types.ts';
import { plan } from '../core/plan/plan.ts';
import type { Plan, Value } from '../core/plan/types.ts';
import { rewriteWith } from '../core/rewrite.ts';
import { PathSet } from '../core/rules/path-set.ts';
import type { Rule } from '../core/rules/rule.ts';
import { EVERYTHING, type Snapshot } from '../core/snapshot.ts';
import type { TextFile } from '../core/text/encoding.ts';
import { currentTime } from '../system/clock.ts';

export interface FileRule {
  rule: Rule;
  search: Search;
  /**
   * git calls no driver for a file that both sides changed alike. So a value that has copies, or is one, must stay
   * where both sides took the same number: otherwise some files would move on and others would not.
   */
  keepsTies: boolean;
}

const NAME = 'merged';
const only = (file: TextFile): Snapshot => ({
  kind: 'commit',
  read: async (path) => (path === NAME ? file : undefined),
});

/** Our side, planned as if both sides had triggered the rule. */
function planPastBoth([base, ours, theirs]: TextFile[], { rule, search }: FileRule): Promise<Plan> {
  const rules = [{ ...rule, each: undefined, folder: '', files: new PathSet([NAME], 0), finder: { search }, sync: [] }];
  const parents = [ours, theirs].map((side) => ({
    rules,
    snapshot: only(base),
    changes: [EVERYTHING],
    floor: only(side),
  }));
  const subject = { ...only(ours), list: async () => [], resolve: String, exists: () => false };
  return plan({ rules, parents, subject, now: currentTime() });
}

function settledValue(
  value: Value,
  [base, ours, theirs]: Hit[],
  { keepsTies }: FileRule,
  { edits, outcomes }: Plan,
): string | undefined {
  if (ours.value === base.value) return theirs.value;
  if (theirs.value === base.value || (ours.value === theirs.value && keepsTies)) return ours.value;
  return outcomes[0].fault && edits.valueAt(value) === ours.value ? undefined : edits.valueAt(value);
}

/** `sides` are the base, ours and theirs. Returns their new contents, or undefined if one cannot be parsed. */
export async function settle(sides: TextFile[], rules: FileRule[]): Promise<Buffer[] | undefined> {
  const settled = new Map<number, { hits: Hit[]; to: string }>();
  for (const rule of rules) {
    if (!sides.every((side) => tryLocate(rule.search, side))) return undefined;
    const planned = await planPastBoth(sides, rule);
    for (const value of planned.outcomes.flatMap(({ values }) => values)) {
      const hits = value.base && value.floors.length === 2 ? [value.base, ...value.floors] : undefined;
      const [to, earlier] = [hits && settledValue(value, hits, rule, planned), settled.get(value.hit.start)?.to];
      // Of two rules on one value, the smaller step is enough to be past both sides.
      if (hits && to !== undefined && (earlier === undefined || value.bumper.isAhead(earlier, to)))
        settled.set(value.hit.start, { hits, to });
    }
  }
  return sides.map((file, index) => {
    const edits = [...settled.values()].flatMap(({ hits, to }) =>
      hits[index].value === to ? [] : editsFor(file, undefined, hits[index], to, 'merge'),
    );
    return rewriteWith(file, () => edits.sort((a, b) => a.start - b.start)).after;
  });
}
