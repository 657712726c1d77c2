// Step 5: updates the requirements on a package, in the same repository, to allow its new version.

import { remembering } from '../basics/remember.ts';
import { cannotFollow } from '../dependents/ranges.ts';
import { indexOf, type Mention, requirementsIn, type WorkspaceIndex } from '../dependents/requirements.ts';
import { type Files, type Move, type Requirement, workspaceOf } from '../dependents/workspace.ts';
import type { Hit } from '../locators/types.ts';
import { readText, tryReadText } from '../paths/snapshot.ts';
import { dependentsOf, requirementSearch } from '../rules/owners.ts';
import type { Rule } from '../rules/rule.ts';
import { compareVersions } from '../schemes/order.ts';
import { type Search, tryLocate } from '../search/index.ts';
import { overlap } from '../text/align.ts';
import type { TextFile } from '../text/encoding.ts';
import { setChecksums } from './checksums.ts';
import { addCopies, hasMoved } from './copies.ts';
import type { EditList, Located } from './edit-list.ts';
import { forEachOutcome } from './faults.ts';
import { followersOf } from './followers.ts';
import { blankOutcomes } from './triggers.ts';
import type { Copy, Outcome, Plan, Value } from './types.ts';
import { locateValues } from './values.ts';

/** The place of a package's version. */
interface Origin extends Pick<Move, 'former' | 'all'> {
  source: Located;
  manifest: string;
  rule: string;
  /** The plan's edits, which tell the new versions of the other packages. */
  edits?: EditList;
  /** The version on each side of a merge or a pick. It is set only if one of them differs from the result. */
  sides?: Value['sides'];
}

/**
 * Returns a check that a requirement's new text also suits the other packages that take their version from that place.
 */
async function sharersCheck(others: Requirement[], index: WorkspaceIndex, files: Files, edits?: EditList) {
  const homes = others.map(({ id }) => index.homeOf(id));
  const texts = await Promise.all(homes.map((home) => home && readText(files, home.path)));
  return ({ start }: Hit, raised: string): void =>
    others.forEach((other, at) => {
      const [file, hit] = [texts[at], homes[at]?.hit];
      const version = file && hit && (edits?.valueAt({ file, hit }) ?? hit.value);
      if (other.start !== start || (version && other.raise(raised, { version, all: false }) === raised)) return;
      throw cannotFollow(
        `this requirement must become ${raised}, but it also gives the version of ${other.id}`,
        'Give each package a requirement of its own',
      );
    });
}

/** Refuses a move that parts two versions which a requirement needs to be equal. */
async function checkTies({ manifest, source, former, edits }: Origin, index: WorkspaceIndex, files: Files) {
  for (const { path, id, follows, other } of index.tiesOf(manifest, source.hit.start)) {
    const [file, hit] = [await readText(files, other.path), other.hit];
    if (!file || !hit || !edits || hit.value !== former || edits.valueAt({ file, hit }) === edits.valueAt(source))
      continue;
    throw cannotFollow(
      `${path} requires ${id} at the version of ${follows}, and the two would differ`,
      'Bump them together or write the version into that requirement',
    );
  }
}

/**
 * Returns a function that gives the version which a requirement was written for. If only one side has the requirement,
 * that is the version on that side.
 */
async function formerVersions({ sides = [], former }: Origin, path: string, search: Search) {
  const files = await Promise.all(sides.map(({ snapshot }) => tryReadText(snapshot, path)));
  const texts = files.map((file) => new Set(file && tryLocate(search, file)?.map(({ value }) => value)));
  return (text: string): string | undefined => {
    const holding = sides.filter((_, at) => texts[at].has(text));
    if (holding.length === sides.length) return former;
    const versions = (holding.length ? holding : sides).flatMap(({ hit }) => hit?.value ?? []);
    return [...versions, ...(holding.length || !former ? [] : [former])].sort(compareVersions)[0] ?? former;
  };
}

const withoutDigits = ({ value }: Hit): string => value.replace(/\d+/g, '');

async function copyFor(
  { id, path: name, holder }: Mention,
  origin: Origin,
  index: WorkspaceIndex,
  files: Files,
): Promise<Copy> {
  const { source, rule, all, edits, sides } = origin;
  const path = files.resolve(name);
  const file = (await readText(files, path)) as TextFile;
  const search = requirementSearch((revision) => requirementsIn(holder)(revision).byId.get(id) ?? []);
  const hits = [...search.find(file)] as Requirement[];
  const sharers = hits.flatMap(({ start }) => requirementsIn(holder)(file).byStart.get(start) ?? []);
  const checkSharers = await sharersCheck(
    sharers.filter((other) => other.id !== id),
    index,
    files,
    edits,
  );
  const formerOf = await formerVersions(origin, path, search);
  const spell: Copy['spell'] = (version, hit: Hit & Partial<Requirement>) => {
    // The merge driver passes only a text. It is raised like the requirement that looks most like it.
    const raise = hit.raise ?? (hits.find((own) => withoutDigits(own) === withoutDigits(hit)) ?? hits[0]).raise;
    const former = formerOf(hit.value);
    const raised = sides && former === undefined ? hit.value : raise(hit.value, { version, former, all });
    if (raised !== hit.value) checkSharers(hit, raised);
    return raised;
  };
  return { rule, source, path, search, found: hits.map((hit) => ({ file, hit })), spell, checksum: holder.checksum };
}

export async function requirementsOn(origin: Origin, files: Files, movers?: string[]): Promise<Copy[]> {
  const { source, manifest } = origin;
  const dependents = source.search?.dependents;
  const workspace = dependents && (await workspaceOf(dependents, manifest, files, movers));
  if (!workspace?.holders.size) return [];
  const index = await indexOf(files)(workspace);
  await checkTies(origin, index, files);
  return Promise.all(
    index.mentionsOf(manifest, source.hit.start).map((mention) => copyFor(mention, origin, index, files)),
  );
}

const keyOf = ({ file, hit }: Located): string => `${hit.start} ${file.path}`;

/** The places that a plan's config names itself: values and `sync` copies. It grows with each round of the planner. */
class NamedPlaces {
  /** How many times it has been brought up to date. */
  rounds = 0;
  #seenCopies = 0;
  readonly #hitsIn = remembering((_: TextFile) => new Set<Hit>());
  readonly #copiesOf = new Map<string, Copy[]>();

  update({ outcomes: everyOutcome, copies }: Plan, outcomes: Outcome[]): void {
    const synced = copies
      .slice(this.#seenCopies)
      .filter(({ search }) => !['lock', 'requirement'].includes(search.kind));
    for (const copy of synced) this.#copiesOf.set(keyOf(copy.source), [...this.copiesOf(copy.source), copy]);
    const values = (this.rounds++ ? outcomes : everyOutcome).flatMap((outcome) => outcome.values);
    for (const { file, hit } of [...values, ...synced.flatMap(({ found }) => found)]) this.#hitsIn(file).add(hit);
    this.#seenCopies = copies.length;
  }

  copiesOf(value: Located): Copy[] {
    return this.#copiesOf.get(keyOf(value)) ?? [];
  }

  covers({ file, hit }: Located): boolean {
    return [...this.#hitsIn(file)].some((other) => overlap(hit, other));
  }
}

const namedPlacesOf = remembering((_: Plan) => new NamedPlaces());

/** Those of a rule's values, and of their `sync` copies, that are packages' versions. */
function originsOf({ rule, values }: Outcome, plan: Plan): Origin[] {
  if (rule.dependents === 'none') return [];
  return values.flatMap((value) => {
    // A revert or a rebase brings back the requirements along with the lower of the two versions.
    const [lower] = [value.hit.value, (value.base ?? value.hit).value].sort(compareVersions);
    const former = hasMoved(value, plan) ? lower : undefined;
    const all = rule.dependents === 'all' && former !== undefined;
    const differs = value.sides?.some(({ hit }) => hit && hit.value !== plan.edits.valueAt(value));
    const shared = { rule: rule.label, former, all, edits: plan.edits, sides: differs ? value.sides : undefined };
    return [
      value,
      ...namedPlacesOf(plan)
        .copiesOf(value)
        .flatMap(({ found }) => found.slice(0, 1)),
    ]
      .filter(({ search }) => search?.dependents)
      .map((source) => ({ source, manifest: source.file.path, ...shared }));
  });
}

async function setRequirements(plan: Plan, outcomes: Outcome[], wanted: (origin: Origin) => boolean): Promise<void> {
  const [named, earlierCopies] = [namedPlacesOf(plan), plan.copies.length];
  named.update(plan, outcomes);
  const origins = new Map(outcomes.map((outcome) => [outcome, originsOf(outcome, plan).filter(wanted)]));
  // The first round reads only what concerns its packages. Later rounds share one reading of the whole workspace.
  const movers = named.rounds > 1 ? undefined : [...origins.values()].flat().map(({ manifest }) => manifest);
  await forEachOutcome(outcomes, async (outcome) => {
    const own = origins.get(outcome) ?? [];
    const copies = await Promise.all(own.map((origin) => requirementsOn(origin, plan.subject, movers)));
    // A place that the config names is set by its own rule, and not as a requirement.
    return () =>
      addCopies(
        plan,
        copies.flat().filter(({ found }) => !found.some((place) => named.covers(place))),
      );
  });
  await setChecksums(plan.copies.slice(earlierCopies), plan.subject, plan.edits);
}

/** Sets the requirements on the versions that have moved. Each round of the planner passes its own outcomes. */
export const followDependents = (plan: Plan, outcomes: Outcome[] = plan.outcomes): Promise<void> =>
  setRequirements(plan, outcomes, ({ former, sides }) => Boolean(former ?? sides));

/** Corrects the requirements that are out of date, although the version has not moved in this run. */
export async function fixDependents(plan: Plan, rules: Rule[]): Promise<void> {
  const followed = rules.filter((rule) => dependentsOf(rule).length);
  const outcomes = (await Promise.all(followed.map((rule) => blankOutcomes(rule, plan)))).flat();
  // A rule that needs no bump may have files that cannot be read.
  await forEachOutcome(outcomes, (outcome) => locateValues(plan, outcome));
  const faultless = outcomes.filter(({ fault }) => !fault);
  await setRequirements(plan, faultless, ({ former }) => former === undefined);
  const isFixed = ({ search, found }: Copy): boolean =>
    search.kind === 'requirement' && found.some((place) => plan.edits.valueAt(place) !== place.hit.value);
  const sources = new Set(plan.copies.filter(isFixed).map(({ source }) => source));
  const fixed = faultless.filter(({ fault, values }) => fault || values.some((value) => sources.has(value)));
  // If a requirement was out of date, so is the version in the lock file.
  await forEachOutcome(fixed, async ({ rule, values }) => {
    const own = values.filter((value) => sources.has(value));
    const locks = await Promise.all(own.map((value) => followersOf(value, value.file.path, rule.label, plan.subject)));
    return () => addCopies(plan, locks.flat());
  });
  // Other snapshots receive only the copies of values that are in the plan.
  plan.outcomes.push(...fixed.map((outcome) => ({ ...outcome, fault: undefined, readError: outcome.fault })));
}
