// Step 2: reads a rule's values in the subject, and finds the same values in the other snapshots.

import { checkSize, MAX_FILE_BYTES } from '../basics/limits.ts';
import { inFile, PlacedError } from '../basics/position.ts';
import { createBumper } from '../bump/bumper.ts';
import type { Hit } from '../locators/types.ts';
import { ancestorsOf, childOf, nameOf, parentOf } from '../paths/glob.ts';
import { EVERYTHING, type Snapshot, tryReadText } from '../paths/snapshot.ts';
import { everyFolder, noFilesError, type Target, targetsOf } from '../rules/folders.ts';
import { searchAt } from '../rules/owners.ts';
import type { Place, Rule } from '../rules/rule.ts';
import { checkIsNumber, locate, missError, type Search, tryLocate } from '../search/index.ts';
import { binaryFileError, type TextFile } from '../text/encoding.ts';
import { keepAs } from './faults.ts';
import { floorReferences, shareBases } from './groups.ts';
import { type Links, linksOf } from './links.ts';
import { partnersIn } from './partners.ts';
import { keepingPrereleases } from './prerelease.ts';
import { findRenamedFrom } from './renames.ts';
import { isSameSeries } from './restart.ts';
import { triggersAll, watchTest } from './triggers.ts';
import type { Outcome, Plan, Subject, Value } from './types.ts';
import { isExpectedAsText, warnOfSkipped, warnOfUnreadableBase } from './unreadable.ts';

/** One of a rule's files, and what was found in it. */
export interface Opened {
  search: Search;
  file?: TextFile;
  hits: Hit[];
  /** Makes the error that says why there are no hits. An untracked file has none. */
  miss?: () => unknown;
  /** Whether the file is binary or a git-lfs pointer, although the rule expects text in it. */
  isSkipped?: boolean;
}

/** Reads one of a rule's files in the subject, and finds its hits. Finding none is an error only in a required file. */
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
  return { search, hits, miss, isSkipped: content === 'binary' && isExpectedAsText(place, name) };
}

type Side = Outcome['parents'][number];

/** Whether one of these paths has changed since a parent. Under `when`, any trigger counts for every value. */
const isDueAgainst = ({ triggers }: Side, rule: Rule, watched: string[]): boolean =>
  rule.when ? triggers.size > 0 : triggers.has(EVERYTHING.path) || watched.some((path) => triggers.has(path));

/** The paths that any value in a file watches, if the rule has no `when`. */
const watchedBy = (path: string, { references }: Rule, links: Links): string[] => [
  ...(references ? [] : [path]),
  ...links.namedBy(path),
];

/** The rule to bump a file with. A cascade takes the config's own step, not one from `--bump` or a commit message. */
function ruleFor(outcome: Outcome, watched: string[], plan: Plan): Rule {
  const { rule, triggers, cascades } = outcome;
  if (!cascades.size || rule.hasOwnLevel) return rule;
  const causes = triggersAll(outcome) ? triggers : triggers.filter((path) => watched.includes(path));
  return causes.length && causes.every((path) => cascades.has(path)) ? plan.rules[rule.index] : rule;
}

/** Warns if a changed file has lost its value, and returns whether it has. */
async function warnOfLoss(
  outcome: Outcome,
  { name }: Target,
  former: (TextFile | undefined)[],
  miss: () => unknown,
): Promise<boolean> {
  for (const file of former) {
    if (!file || !tryLocate(await searchAt(outcome.rule, outcome.rule, name, file), file)?.length) continue;
    const cause = outcome.rule.references ? '' : ` ${(miss() as Error).message}`;
    outcome.warnings.add(
      `${name} had a number for ${outcome.rule.label} and has none now, so nothing was bumped there.${cause}`,
    );
    return true;
  }
  return false;
}

export async function readValues(plan: Plan, outcome: Outcome, target: Target): Promise<Opened & { values: Value[] }> {
  const { parents } = outcome;
  const { path } = target;
  const links = await linksOf(outcome, plan.subject);
  const watched = watchedBy(path, outcome.rule, links);
  const rule = ruleFor(outcome, watched, plan);
  const read = (snapshot?: Snapshot): Promise<TextFile | undefined> => tryReadText(snapshot, path);
  const original = plan.subject.restated?.original;
  // These are read together, so that git is called once.
  const [opened, laterFile, originalFile, parentFiles, floorFiles] = await Promise.all([
    openTarget(target, rule, rule, plan.subject),
    read(plan.subject.later),
    read(original),
    Promise.all(parents.map(({ snapshot }) => read(snapshot))),
    Promise.all(parents.map(({ floor }) => read(floor))),
  ]);
  const { file, hits, search, miss } = opened;
  if (!file || !hits.length) {
    const content = miss && (await plan.subject.read(path));
    const formerFiles = parentFiles.filter((former) => former !== content);
    const isWarnedOf = content && (await warnOfLoss(outcome, target, formerFiles, miss));
    return { ...opened, isSkipped: opened.isSkipped && !isWarnedOf, values: [] };
  }
  if (rule.restart && !search.restart?.textIn(file))
    outcome.warnings.add(
      `${target.name}: "restart" finds nothing here, so the counter never restarts. Correct it at ${rule.source}`,
    );

  const ownBumper = createBumper(rule.recipe, search, plan.now, hits[0]);
  const bumper = parents.length > 1 ? keepingPrereleases(ownBumper, plan.now) : ownBumper;
  const partners = (other?: TextFile): (Hit | undefined)[] => partnersIn(other, file, hits, search, bumper);
  const edited = outcome.restarts.has(path) ? plan.edits.applyTo(file) : file;
  const hasSameUpstream = (other?: TextFile): boolean => other === file || isSameSeries(search, edited, other);
  const allSides = await Promise.all(
    parents.map(async (parent, at) => {
      const baseFile = parentFiles[at] ?? (await findRenamedFrom(file, hits, search, bumper, parent));
      const floors = parent.floor && partners(hasSameUpstream(floorFiles[at]) ? floorFiles[at] : undefined);
      return { parent, baseFile, bases: partners(baseFile), floors };
    }),
  );
  // If a merge joins two upstream versions, only the side whose version it took counts.
  const sameUpstream = allSides.filter(({ baseFile }) => isSameSeries(search, edited, baseFile));
  const restarts = allSides.length > 0 && !sameUpstream.length;
  const [sides, later] = [restarts ? allSides : sameUpstream, partners(laterFile)];
  const joined = allSides.map(({ parent: { snapshot }, bases }) => ({ snapshot, bases }));
  if (original) joined.push({ snapshot: original, bases: partners(originalFile) });
  const values = hits.map((hit, at): Value => {
    const named = links.targetOf(path, hit);
    const isDue = ({ parent }: { parent: Side }): boolean =>
      rule.references
        ? named !== undefined && isDueAgainst(parent, rule, [named])
        : isDueAgainst(parent, rule, watched);
    // The base comes from the parent in which a watched path differs. In a merge with several, it must exceed them all.
    const due = sides.filter(isDue);
    const { baseFile, bases } = due[0] ?? sides[0] ?? {};
    const floors = sides.flatMap((side) => (side.floors ?? (due.length > 1 && !restarts ? side.bases : []))[at] ?? []);
    const shared = { file, search, rule, bumper, baseFile, restarts, isUpstreamEdited: edited !== file };
    return {
      ...shared,
      hit,
      target: named,
      isDue: restarts || due.length > 0,
      base: bases?.[at],
      later: later[at],
      sides: joined.length > 1 ? joined.map(({ snapshot, bases }) => ({ snapshot, hit: bases[at] })) : undefined,
      floors,
    };
  });
  return { ...opened, values };
}

/** The error for a rule that has no value in a folder. Under `each` that is no error if another folder has the file. */
async function whyNoValue({ subject }: Plan, outcome: Outcome, miss?: () => unknown): Promise<unknown> {
  if (!outcome.rule.each) return miss?.() ?? noFilesError(outcome, 'files');
  const places = await everyFolder(outcome.rule, subject);
  for (const place of places) {
    if ((await targetsOf(place.rule, place, subject)).some(({ path }) => subject.exists(path))) return undefined;
  }
  return places.length > 1 || places[0]?.folder === outcome.folder ? noFilesError(outcome, 'each') : undefined;
}

/**
 * Warns of a triggered package whose version is kept elsewhere, as with Cargo's `version.workspace = true`. Nothing is
 * missed if a rule for such a manifest in a folder above watches the change too.
 */
async function warnOfInherited(plan: Plan, outcome: Outcome, { path }: Target, { search, miss }: Opened) {
  const { rule, folder, triggers, warnings } = outcome;
  if (!miss || !search.dependents || !search.preset?.hint || !plan.subject.exists(path)) return;
  if ([...warnings].some((warning) => warning.includes(path))) return;
  const above = ancestorsOf(parentOf(path)).map((other) => childOf(other, nameOf(path)));
  for (const owner of (await Promise.all(above.map((other) => plan.owners.naming(other)))).flat()) {
    const isWatched = await watchTest(owner, plan);
    if (triggers.some((trigger) => trigger === EVERYTHING.path || isWatched(trigger))) return;
  }
  warnings.add(`${folder || '.'} was not bumped for ${rule.label}. ${(miss() as Error).message}`);
}

/** Whether a file is untracked, or has values of which none can be bumped. */
const hasNoBase = ({ miss, values }: Opened & { values: Value[] }): boolean =>
  !miss && !values.some(({ base, floors }) => base || floors.length);

/** Warns of the files that git ignores. Unlike other new files, they will not get a base with a later commit. */
async function warnOfIgnored({ rule, warnings }: Outcome, targets: Target[], subject: Subject): Promise<void> {
  const ignored = await Promise.all(targets.map(({ path }) => subject.isIgnored?.(path)));
  for (const { path } of targets.filter((_, at) => ignored[at]))
    warnings.add(
      `${path} was not bumped for ${rule.label}, because git ignores it. Add it with "git add -f", and commit it`,
    );
}

/** Reads the values of some of the rule's files, or of all. */
export async function locateValues(plan: Plan, outcome: Outcome, among?: string[]): Promise<undefined> {
  const targets = await targetsOf(outcome.rule, outcome, plan.subject, among);
  const links = await linksOf(outcome, plan.subject);
  const isDue = ({ path }: Target): boolean =>
    outcome.parents.some((parent) => isDueAgainst(parent, outcome.rule, watchedBy(path, outcome.rule, links)));
  const files = await Promise.all(
    targets.map((target) =>
      readValues(plan, outcome, target).catch((error) => {
        if (isDue(target)) throw error;
        keepAs('readError', outcome)(error);
        if (among) outcome.warnings.add(error.message);
      }),
    ),
  );
  outcome.values = files.flatMap((file) => file?.values ?? []);
  if (outcome.rule.references) await floorReferences(outcome, plan);
  else shareBases(outcome);
  const hasNoValue = files.every((file) => file?.miss);
  const error = !among && hasNoValue && (await whyNoValue(plan, outcome, files[0]?.miss));
  if (error && triggersAll(outcome)) throw error;
  if (error) outcome.noValueError = error as Outcome['fault'];
  for (const [at, file] of hasNoValue && outcome.rule.each ? files.entries() : [])
    if (file && isDue(targets[at])) await warnOfInherited(plan, outcome, targets[at], file);
  // A rule with references has warned of its skipped files already, when it looked for triggers.
  const skipped = targets.filter((target, at) => files[at]?.isSkipped && !outcome.rule.references && isDue(target));
  warnOfSkipped(
    outcome,
    skipped.map(({ name }) => name),
  );
  await Promise.all(files.map((file) => file && warnOfUnreadableBase(outcome, file.values)));
  const baseless = targets.filter((target, at) => files[at] && hasNoBase(files[at]) && isDue(target));
  await warnOfIgnored(outcome, baseless, plan.subject);
}
