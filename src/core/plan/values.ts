// Step 2: reads a rule's values in the subject, and finds each one's partners in the other snapshots.
import { type Bumper, createBumper, tryNext } from '../bumper.ts';
import { ignoreFault } from '../errors.ts';
import { checkSize, MAX_FILE_BYTES } from '../limits.ts';
import { checkIsNumber, locate, missError, type Search, tryLocate } from '../locators/index.ts';
import type { Hit } from '../locators/types.ts';
import { everyFolder, noFilesError, type Target, targetsOf } from '../rules/folders.ts';
import { searchAt } from '../rules/owners.ts';
import type { Place, Rule } from '../rules/rule.ts';
import { readText, type Snapshot } from '../snapshot.ts';
import { pairValues } from '../text/align.ts';
import { binaryFileError, type TextFile } from '../text/encoding.ts';
import { inFile, PlacedError } from '../text/position.ts';
import { keepAs } from './faults.ts';
import { keepingPrereleases } from './prerelease.ts';
import { findFormerSelf } from './renames.ts';
import { triggersAll } from './triggers.ts';
import type { Outcome, Parent, Plan, Subject, Value } from './types.ts';

export interface Opened {
  search: Search;
  file?: TextFile;
  hits: Hit[];
  /** Why there are no hits, unless the file is merely untracked. */
  miss?: () => unknown;
}

/** The subject's hits in a target. Finding none is an error only if the target is required. */
export async function openTarget(target: Target, place: Place, rule: Rule, subject: Subject): Promise<Opened> {
  const { finder } = place;
  const { path, name, required } = target;
  const content = await subject.read(path);
  const file = content === 'binary' ? undefined : content;
  const search = await searchAt(place, rule, name, file);
  if (file && !finder.all) checkSize(name, file.bytes.length, MAX_FILE_BYTES);
  const hits = file ? locate(search, file) : [];
  for (const hit of hits) inFile(file as TextFile, () => checkIsNumber(hit));
  if (hits.length) return { search, file, hits };
  if (content !== 'binary' && !file?.bytes.length && (await subject.isUntracked?.(path))) return { search, hits };
  const miss = (): unknown => {
    if (content) return file ? missError(search, file) : binaryFileError(name);
    return new PlacedError(
      name,
      `no such file, but the rule at ${rule.source} names it. Create it, or correct the rule`,
    );
  };
  if (required) throw miss();
  return { search, hits, miss };
}

/** For each hit of `file`, its partner in another version of that file. */
export function partnersIn(
  other: TextFile | undefined,
  file: TextFile,
  hits: Hit[],
  search: Search,
  bumper: Bumper,
): (Hit | undefined)[] {
  if (!other || other.text === file.text) return other ? hits : [];
  const results = new Map<Hit, string | undefined>();
  const follows = (old: Hit, now: Hit): boolean => {
    if (!results.has(old)) results.set(old, tryNext(bumper, old));
    return results.get(old) === now.value;
  };
  const pairs = pairValues(
    { text: other.text, hits: tryLocate(search, other) ?? [] },
    { text: file.text, hits },
    follows,
  );
  return hits.map((hit) => pairs.get(hit));
}

/** For all the values of one file. */
export function partnersOf(values: Value[], other: TextFile | undefined): (Hit | undefined)[] {
  const [{ file, search, bumper }] = values;
  return partnersIn(
    other,
    file,
    values.map(({ hit }) => hit),
    search,
    bumper,
  );
}

const isDue = ({ rule, triggers }: Pick<Outcome, 'rule' | 'triggers'>, path: string): boolean =>
  triggersAll({ rule, triggers }) || (!rule.when && triggers.includes(path));

/** A file counts from the parent that it is due against. Where a merge is due against several, it has to pass all. */
function countingFrom({ rule, parents }: Outcome, path: string): { parent?: Parent; floors: (Snapshot | undefined)[] } {
  const due = parents.filter(({ triggers = [] }) => isDue({ rule, triggers }, path));
  const floors = parents.map(({ floor, snapshot }) => floor ?? (due.length > 1 ? snapshot : undefined));
  return { parent: due[0] ?? parents[0], floors };
}

export async function readValues(plan: Plan, outcome: Outcome, target: Target): Promise<Opened & { values: Value[] }> {
  const { rule, parents } = outcome;
  const { parent, floors: floorSnapshots } = countingFrom(outcome, target.path);
  const others = [parent?.snapshot, plan.subject.later, ...floorSnapshots];
  // Asked for together, so that git is called once.
  const [opened, baseAtPath, ...otherFiles] = await Promise.all([
    openTarget(target, rule, rule, plan.subject),
    ...others.map((snapshot) => readText(snapshot, target.path).catch(ignoreFault)),
  ]);
  const { file, hits, search } = opened;
  if (!file) return { ...opened, values: [] };

  const own = createBumper(rule.recipe, search, plan.now);
  const bumper = parents.length > 1 ? keepingPrereleases(own, plan.now) : own;
  const baseFile = baseAtPath ?? (parent && (await findFormerSelf(file, hits, search, bumper, parent)));
  const [bases, later, ...floors] = [baseFile, ...otherFiles].map((other) =>
    partnersIn(other, file, hits, search, bumper),
  );
  const shared = { file, search, rule, bumper, baseFile, isDue: isDue(outcome, target.path) };
  const values = hits.map((hit, at) => ({
    ...shared,
    hit,
    base: bases[at],
    later: later[at],
    floors: floors.flatMap((partners) => partners[at] ?? []),
  }));
  return { ...opened, values };
}

/** Why it is a mistake that a rule has no value in a folder. With `each` it is none, as long as another has the file. */
async function whyNoValue({ subject }: Plan, outcome: Outcome, miss?: () => unknown): Promise<unknown> {
  if (!outcome.rule.each) return miss?.() ?? noFilesError(outcome, 'files');
  const places = await everyFolder(outcome.rule, subject);
  for (const place of places) {
    if ((await targetsOf(place.rule, place, subject)).some(({ path }) => subject.exists(path))) return undefined;
  }
  return places.length > 1 || places[0]?.folder === outcome.folder ? noFilesError(outcome, 'each') : undefined;
}

/** Reads the values of some of the rule's files, or of all. */
export async function locateValues(plan: Plan, outcome: Outcome, among?: string[]): Promise<undefined> {
  const targets = await targetsOf(outcome.rule, outcome, plan.subject, among);
  const files = await Promise.all(
    targets.map((target) => {
      const reading = readValues(plan, outcome, target);
      return isDue(outcome, target.path) ? reading : reading.catch(keepAs('doubt', outcome));
    }),
  );
  outcome.values = files.flatMap((file) => file?.values ?? []);
  const error = !among && files.every((file) => file?.miss) && (await whyNoValue(plan, outcome, files[0]?.miss));
  if (error && triggersAll(outcome)) throw error;
  if (error) outcome.absence = error as Outcome['fault'];
}
