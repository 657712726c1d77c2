// Step 5: brings the requirements on a package, in the same repository, into step with its version.
import {
  type Files,
  type Move,
  type RequiringFile,
  textOf,
  type Workspace,
  workspaceOf,
} from '../dependents/workspace.ts';
import { unlessFault } from '../errors.ts';
import type { Hit } from '../locators/types.ts';
import { groupBy, remembering } from '../remember.ts';
import { dependentsOf, requirementSearch } from '../rules/owners.ts';
import type { Rule } from '../rules/rule.ts';
import { compareVersions } from '../schemes/order.ts';
import { readText } from '../snapshot.ts';
import type { TextFile } from '../text/encoding.ts';
import { setChecksums } from './checksums.ts';
import { addCopies, hasMoved } from './copies.ts';
import type { Located } from './edit-list.ts';
import { forEachOutcome } from './faults.ts';
import { followersOf } from './followers.ts';
import { blankOutcomes } from './triggers.ts';
import type { Copy, Outcome, Plan } from './types.ts';
import { locateValues } from './values.ts';

/** The place of a package's version. */
interface Origin extends Pick<Move, 'former' | 'all'> {
  source: Located;
  manifest: string;
  rule: string;
}

const byPackage = remembering((holder: RequiringFile) =>
  remembering((file: { path: string; text: string }) => groupBy(holder.requirements(file), ({ id }) => id)),
);

/** Who requires whom. It is worked out once, so that moving every package costs little more than moving one. */
const indexOf = remembering((files: Files) =>
  remembering(async ({ homes, holders }: Workspace) => {
    const texts = await Promise.all([...holders.keys()].map((path) => textOf(files, path)));
    const mentions = [...holders].flatMap(([path, holder], at) => {
      const file = texts[at];
      const ids = file && unlessFault(() => [...byPackage(holder)(file).keys()]);
      return (ids ?? []).map((id) => ({ id, path, holder }));
    });
    const required = groupBy(mentions, ({ id }) => id);
    const atHome = groupBy(homes, ([, { path, start }]) => `${start} ${path}`);
    return (path: string, start: number) =>
      (atHome.get(`${start} ${path}`) ?? []).flatMap(([id]) => required.get(id) ?? []);
  }),
);

export async function requirementsOn(origin: Origin, files: Files, movers?: string[]): Promise<Copy[]> {
  const { source, manifest, rule, former, all } = origin;
  const dependents = source.search?.dependents;
  const workspace = dependents && (await workspaceOf(dependents, manifest, files, movers));
  if (!workspace?.holders.size) return [];
  const mentions = (await indexOf(files)(workspace))(manifest, source.hit.start);
  return Promise.all(
    mentions.map(async ({ id, path: name, holder }) => {
      const path = files.resolve(name);
      const file = (await readText(files, path)) as TextFile;
      const search = requirementSearch((text) => byPackage(holder)(text).get(id) ?? []);
      const found = [...search.find(file)].map((hit) => ({ file, hit }));
      const spell: Copy['spell'] = (version, { value }) => holder.raise(value, { version, former, all });
      return { rule, source, path, search, found, spell, checksum: holder.checksum };
    }),
  );
}

const keyOf = ({ file, hit }: Located): string => `${hit.start} ${file.path}`;

/** A rule's values, and the `sync` copies of them, that are packages' versions. */
function originsOf({ rule, values }: Outcome, plan: Plan, copiesOf: Map<string, Copy[]>): Origin[] {
  if (rule.dependents === 'none') return [];
  return values.flatMap((value) => {
    // A revert or a rebase has brought back the requirements along with the lower of the two.
    const [lower] = [value.hit.value, (value.base ?? value.hit).value].sort(compareVersions);
    const former = hasMoved(value, plan) ? lower : undefined;
    const all = rule.dependents === 'all' && former !== undefined;
    return [value, ...(copiesOf.get(keyOf(value)) ?? []).flatMap(({ found }) => found.slice(0, 1))]
      .filter(({ search }) => search?.dependents)
      .map((source) => ({ source, manifest: source.file.path, rule: rule.label, former, all }));
  });
}

/** The config has the last word on a place that it names itself. */
function withoutNamedPlaces(copies: Copy[], named: Map<TextFile, Located[]>): Copy[] {
  const overlap = (a: Hit, b: Hit): boolean => a.start < b.start + b.value.length && b.start < a.start + a.value.length;
  const isFree = ({ file, hit }: Located): boolean => !named.get(file)?.some((other) => overlap(hit, other.hit));
  return copies.filter(({ found }) => found.every(isFree));
}

async function setRequirements(plan: Plan, outcomes: Outcome[], wanted: (origin: Origin) => boolean): Promise<void> {
  const synced = plan.copies.filter(({ search }) => !['lock', 'requirement'].includes(search.kind));
  const copiesOf = groupBy(synced, ({ source }) => keyOf(source));
  const places = [...plan.outcomes.flatMap(({ values }) => values), ...synced.flatMap(({ found }) => found)];
  const named = groupBy(places, ({ file }) => file);
  const origins = new Map(outcomes.map((outcome) => [outcome, originsOf(outcome, plan, copiesOf).filter(wanted)]));
  const movers = [...origins.values()].flat().map(({ manifest }) => manifest);
  await forEachOutcome(outcomes, async (outcome) => {
    const own = origins.get(outcome) ?? [];
    const copies = await Promise.all(own.map((origin) => requirementsOn(origin, plan.subject, movers)));
    return () => addCopies(plan, withoutNamedPlaces(copies.flat(), named));
  });
  await setChecksums(plan.copies, plan.subject, plan.edits);
}

export const followDependents = (plan: Plan, outcomes = plan.outcomes): Promise<void> =>
  setRequirements(plan, outcomes, ({ former }) => former !== undefined);

/** Sets the requirements that were left behind by a version that has not moved. */
export async function mendDependents(plan: Plan, rules: Rule[]): Promise<void> {
  const followed = rules.filter((rule) => dependentsOf(rule).length);
  const outcomes = (await Promise.all(followed.map((rule) => blankOutcomes(rule, plan)))).flat();
  // A rule that is owed nothing need not be readable.
  await forEachOutcome(outcomes, (outcome) => locateValues(plan, outcome));
  const sound = outcomes.filter(({ fault }) => !fault);
  await setRequirements(plan, sound, ({ former }) => former === undefined);
  const isMended = ({ search, found }: Copy): boolean =>
    search.kind === 'requirement' && found.some((place) => plan.edits.valueAt(place) !== place.hit.value);
  const sources = new Set(plan.copies.filter(isMended).map(({ source }) => source));
  const mended = sound.filter(({ fault, values }) => fault || values.some((value) => sources.has(value)));
  // What left a requirement behind will have left the lock file's version behind too.
  await forEachOutcome(mended, async ({ rule, values }) => {
    const own = values.filter((value) => sources.has(value));
    const locks = await Promise.all(own.map((value) => followersOf(value, value.file.path, rule.label, plan.subject)));
    return () => addCopies(plan, locks.flat());
  });
  // Mirrors carry the copies of a plan's own values only.
  plan.outcomes.push(...mended.map((outcome) => ({ ...outcome, fault: undefined, doubt: outcome.fault })));
}
