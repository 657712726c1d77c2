// Gives each of a rule's values the same text in all three sides of a merge. git then merges the rest as it always
// does.
import { createBumper, editsFor, tryNext } from '../core/bump/bumper.ts';
import { rewriteWith } from '../core/bump/rewrite.ts';
import type { Hit } from '../core/locators/types.ts';
import { PathSet } from '../core/paths/path-set.ts';
import { EVERYTHING, type Snapshot } from '../core/paths/snapshot.ts';
import { knownResults } from '../core/plan/next-value.ts';
import { plan } from '../core/plan/plan.ts';
import { isSameSeries } from '../core/plan/restart.ts';
import type { Plan, Value } from '../core/plan/types.ts';
import type { Rule } from '../core/rules/rule.ts';
import { type Search, tryLocate } from '../core/search/index.ts';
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
  /** Whether the rule was made from the values in the history, and so may differ after the next commit. */
  readsHistory?: boolean;
  /** For a requirement: whether a side has changed it otherwise than by following the package's version. */
  isTyped?(base: string, side: string): boolean;
}

const NAME = 'merged';
const only = (file: TextFile): Snapshot => ({
  kind: 'commit',
  read: async (path) => (path === NAME ? file : undefined),
});

/** Plans our side as if the rule were triggered, and its values had to end above those of `floors`. */
function planPast(floors: TextFile[], [base, ours]: TextFile[], { rule, search }: FileRule): Promise<Plan> {
  const alone = {
    each: undefined,
    references: undefined,
    namesFiles: false,
    cascade: false,
    restart: undefined,
    sync: [],
  };
  const finder = { search: { ...search, restart: undefined } };
  const rules = [{ ...rule, ...alone, folder: '', files: new PathSet([NAME], 0), finder }];
  const parents = floors.map((side) => ({ rules, snapshot: only(base), changes: [EVERYTHING], floor: only(side) }));
  const subject = { ...only(ours), list: async () => [], resolve: String, exists: () => false };
  return plan({ rules, parents, subject, now: currentTime() });
}

/** Gives the result for a value that both sides have moved, or undefined if there is none. */
type BothMoved = (value: Value, base: Hit, theirs: Hit) => string | undefined;

const resultIn = ({ edits, outcomes }: Plan, value: Value): string | undefined =>
  outcomes[0].fault && edits.valueAt(value) === value.hit.value ? undefined : edits.valueAt(value);

/** A commit that is replayed takes one step from our side, unless it set a higher value by hand. */
async function afterPick(first: Value, sides: TextFile[], rule: FileRule): Promise<BothMoved> {
  const planned = await planPast([sides[1]], sides, rule);
  const isResult = await knownResults(first, planned);
  const own = createBumper(rule.rule.recipe, rule.search, planned.now);
  return (value, base, theirs) => {
    const isByHand = !isResult(base, theirs.value) && tryNext(own, base) !== theirs.value;
    return isByHand && own.isAhead(theirs.value, value.hit.value) ? theirs.value : resultIn(planned, value);
  };
}

/** Where the sides differ in their upstream version, the counter goes on from the side that changed it. */
function acrossRestart(
  { bumper }: Value,
  hits: Hit[],
  sides: TextFile[],
  { search }: FileRule,
  isPick: boolean,
): string | undefined {
  if (isSameSeries(search, sides[1], sides[2])) return undefined;
  const [base, ours, theirs] = hits;
  const isOurs = isSameSeries(search, sides[0], sides[2]);
  const [restarted, other] = isOurs ? [ours, theirs] : [theirs, ours];
  const bringsChange = other.value !== base.value && (isOurs || !isPick);
  return bringsChange ? tryNext(bumper, restarted) : restarted.value;
}

function settledValue(
  value: Value,
  [base, ours, theirs]: Hit[],
  { keepsTies, isTyped }: FileRule,
  bothMoved: BothMoved,
): string | undefined {
  if (ours.value === base.value) return theirs.value;
  if (theirs.value === base.value || (ours.value === theirs.value && keepsTies)) return ours.value;
  const typed = [ours, theirs].filter((side) => isTyped?.(base.value, side.value));
  // A value typed on one side wins, and is raised later if needed. Values typed on both sides are a real conflict.
  if (typed.length) return typed.length === 1 ? typed[0].value : undefined;
  return bothMoved(value, base, theirs);
}

/** `sides` are the base, ours and theirs. Returns their new contents, or undefined if one cannot be parsed. */
export async function settle(sides: TextFile[], rules: FileRule[], isPick: boolean): Promise<Buffer[] | undefined> {
  const settled = new Map<number, { hits: Hit[]; to: string }>();
  for (const rule of rules) {
    if (!sides.every((side) => tryLocate(rule.search, side))) return undefined;
    const planned = await planPast(sides.slice(1), sides, rule);
    const values = planned.outcomes.flatMap((outcome) => outcome.values);
    const bothMoved: BothMoved =
      isPick && values.length ? await afterPick(values[0], sides, rule) : (value) => resultIn(planned, value);
    for (const value of values) {
      const hits = value.base && value.floors.length === 2 ? [value.base, ...value.floors] : undefined;
      const to =
        hits && (acrossRestart(value, hits, sides, rule, isPick) ?? settledValue(value, hits, rule, bothMoved));
      const earlier = settled.get(value.hit.start)?.to;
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
