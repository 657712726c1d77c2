// Plans `set` with a config. The planner gets the new value and no changes, so it only updates what depends on it.
import type { Config } from '../config/load.ts';
import { NumbumpError } from '../core/basics/errors.ts';
import { inFile, PlacedError, placeOf } from '../core/basics/position.ts';
import { quoted } from '../core/basics/suggest.ts';
import type { Recipe } from '../core/bump/bumper.ts';
import { isWithin } from '../core/paths/glob.ts';
import { NO_FILES } from '../core/paths/snapshot.ts';
import { type Located, placeKey } from '../core/plan/edit-list.ts';
import { fixCopies } from '../core/plan/review.ts';
import type { Outcome, Value } from '../core/plan/types.ts';
import { everyFolder } from '../core/rules/folders.ts';
import { isDotted } from '../core/schemes/dotted.ts';
import { readHead } from '../git/commits.ts';
import { type SnapshotStore, storeFor } from '../snapshots/store.ts';
import { currentTime } from '../system/clock.ts';
import { pathWithin } from '../system/files.ts';
import { readRules } from './get.ts';
import { planAtLevels } from './levels.ts';
import { inFolders } from './packages.ts';
import { readProvisional, writeProvisional } from './provisional.ts';
import { type Run, runOf } from './run.ts';
import { chooseRules, type Selection } from './select-rules.ts';

export interface SetOptions extends Selection {
  /** The current folder. Under `each`, it selects the package if none is named. */
  cwd: string;
  stage?: boolean;
}

/** A key that identifies a value's place, whichever rule or plan has read it. */
export const keyOf = ({ file, hit }: Located): string => `${file.path} ${placeKey(hit)}`;

function checkOneRule(outcomes: Outcome[]): void {
  const labels = [...new Set(outcomes.map(({ rule }) => rule.label))];
  const placesOf = (label: string): string =>
    outcomes.flatMap(({ rule, values }) => (rule.label === label ? values.map(keyOf) : [])).join();
  // Several rules may move one value, each for changes of its own.
  if (new Set(labels.map(placesOf)).size > 1)
    throw new NumbumpError(`the config has several rules: ${labels.map(quoted).join(', ')}. Say which with --rule`);
}

/** Picks the package that holds the current folder, or all if `--rule` names them and they have one version. */
function pickPackages(outcomes: Outcome[], here: string, isNamed: boolean): Outcome[] {
  const packages = outcomes.filter(({ rule }) => rule.each);
  const nearest = packages.findLast(({ folder }) => folder && (folder === here || isWithin(folder, here)));
  if (nearest) return outcomes.filter(({ rule, folder }) => !rule.each || folder === nearest.folder);
  const isInStep = new Set(packages.map(({ values }) => values[0].hit.value)).size === 1;
  if (new Set(packages.map(({ folder }) => folder)).size <= 1 || (isNamed && isInStep)) return outcomes;
  const [{ rule }, { folder }] = packages;
  const all = isInStep ? `. To set them all, add --rule ${quoted(rule.label)}` : '';
  throw new PlacedError(
    rule.source,
    `this rule has a value for each of several packages. Name one, as in --package ${folder}, or run "set" in its folder${all}`,
  );
}

/** The values that `set` writes. In an app's file, the recipe decides between the version and the build number. */
export async function valuesToSet(
  config: Config,
  store: SnapshotStore,
  recipe: Recipe,
  options: SetOptions,
): Promise<Value[]> {
  const { rules: names, packages, cwd } = options;
  const rules = (await chooseRules(config, store, options)).chosen.map((rule) => {
    const { max, preid } = rule.recipe;
    return { ...rule, recipe: { ...recipe, max, preid: recipe.preid ?? preid } };
  });
  if (!rules.length) throw new NumbumpError('the config has no rule. Name a file: numbump set VALUE FILE');
  const outcomes = await readRules(config, store, rules);
  if (!names) checkOneRule(outcomes);
  const here = pathWithin(config.repository.root, cwd) ?? '';
  return (packages ? outcomes : pickPackages(outcomes, here, Boolean(names))).flatMap(({ values }) => values);
}

/** Narrows a mix of versions and counters to the versions. Throws for a plain number, which could be for either. */
function valuesOfSameKind(values: Value[], text: string): Value[] {
  const versions = values.filter(({ hit }) => isDotted(hit.value));
  if (!versions.length || versions.length === values.length) return values;
  if (isDotted(text)) return versions;
  const [{ file, hit }] = versions;
  throw new PlacedError(
    placeOf(file, hit.start),
    `the rule has both a version and a counter, and ${text} could be for either. Name the file, with --key or --match: numbump set ${text} FILE`,
  );
}

export async function planSet(config: Config, text: string, options: SetOptions): Promise<Run> {
  const store = storeFor(config);
  const targets = valuesOfSameKind(await valuesToSet(config, store, { value: text }, options), text);
  const wanted = new Map(
    targets.map((value) => [keyOf(value), inFile(value.file, () => value.bumper.next(value.hit), value.hit.start)]),
  );
  const chosen = new Map(targets.map(({ rule }) => [rule.index, rule]));
  // A cascade may reach the packages that are not named. They keep the config's rule, and so their own level.
  const parts = config.rules.map(async (rule) => {
    const own = chosen.get(rule.index);
    if (!own || !rule.each) return own ?? rule;
    const folders = (await everyFolder(rule, store.working())).map(({ folder }) => folder);
    const isNamed = (folder: string): boolean => targets.some(({ file }) => rule.files.has(folder, file.path));
    const others = folders.filter((folder) => !isNamed(folder));
    const named = folders.filter(isNamed);
    return named.length && others.length
      ? [inFolders(own, named), inFolders(rule, others)]
      : { ...own, each: rule.each };
  });
  const rules = (await Promise.all(parts)).flat();
  const { commit } = await readHead(config.repository);
  const restated = {
    paths: [...new Set(targets.map(({ file }) => file.path))],
    valuesOf: async (values: Value[]) => values.map((value) => wanted.get(keyOf(value))),
  };
  const planned = await planAtLevels(
    {
      rules: config.rules,
      parents: [{ rules, snapshot: commit ? store.commit(commit) : NO_FILES, changes: [] }],
      subject: { ...store.working(), restated },
      now: currentTime(),
    },
    store,
    commit,
  );
  // The value has not changed, but a copy may be out of date.
  if (!planned.copies.length) await fixCopies(planned, [...chosen.values()]);
  const run = await runOf(planned, store, options.stage ?? config.stage);
  // A value that is set is no longer provisional, even if it equals the watcher's bump.
  const bumps = readProvisional(run.state);
  const others = bumps.filter(({ path }) => !restated.paths.includes(path));
  return others.length < bumps.length ? { ...run, finish: async () => writeProvisional(run.state, others) } : run;
}
