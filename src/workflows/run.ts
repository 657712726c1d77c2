// Plans `run` and `check` with a config. Both compute the numbers for the work tree.
import { noWrites, type Writes } from '../apply/writes.ts';
import { compileRecipe } from '../config/fields.ts';
import type { Config } from '../config/load.ts';
import { NumbumpError } from '../core/basics/errors.ts';
import { EVERYTHING } from '../core/paths/snapshot.ts';
import { throwFaults, warningsOf } from '../core/plan/faults.ts';
import { checkFileNames, fixCopies } from '../core/plan/review.ts';
import type { Parent, Plan } from '../core/plan/types.ts';
import type { Mode, Rule } from '../core/rules/rule.ts';
import { type Head, readHead } from '../git/commits.ts';
import { operationUnderWay } from '../git/repository.ts';
import { parentAtBase, parentsAt, workTreeSince } from '../snapshots/parents.ts';
import { type SnapshotStore, storeFor } from '../snapshots/store.ts';
import { stateOf } from '../state/folder.ts';
import { currentTime } from '../system/clock.ts';
import { planAtLevels } from './levels.ts';
import { inFolders, withOwnChanges } from './packages.ts';
import { chooseRules, type Selection, selectRules, withCiBranch } from './select-rules.ts';
import { toWrites } from './to-writes.ts';

/** The flags of `numbump run`. */
export interface RunOptions extends Selection {
  bump?: string;
  preid?: string;
  force?: boolean;
  unreleased?: boolean;
  base?: string;
  stage?: boolean;
}

export interface Run extends Writes {
  /** The git operation under way, such as a merge, during which nothing is bumped. */
  operation?: string;
  active: Rule[];
  /** Why each of the other rules was left out. */
  inactive: Map<Rule, string>;
  /** The plan and the snapshots that the writes come from. Undefined if the run is paused. */
  source?: { plan: Plan; store: SnapshotStore };
}

function withFlags(rule: Rule, { bump, preid }: RunOptions): Rule {
  if (bump === undefined && preid === undefined) return rule;
  const own = rule.recipe;
  const given = compileRecipe(
    { bump, preid, ...(bump === 'calver' && { format: own.format }) },
    {},
    { placeOf: (flag) => `--${flag}` },
  );
  // A level on the command line asks for a final release, whatever the rule says.
  const staysPrerelease = (bump ?? own.bump) === 'conventional' && (preid !== undefined || own.staysPrerelease);
  const recipe = { ...own, preid: given.preid ?? own.preid, staysPrerelease };
  // With a level such as `minor`, a plain counter still goes up by its rule's own step.
  const ownBump = own.to ? undefined : (own.bump ?? 'next');
  return { ...rule, recipe: bump === undefined ? recipe : { ...recipe, bump, ownBump, to: undefined } };
}

/** The parents that the flags ask for. */
async function parentsFor(
  config: Config,
  store: SnapshotStore,
  rules: Rule[],
  head: Head,
  { base, force, unreleased }: RunOptions,
): Promise<Parent[]> {
  if (base !== undefined) return [await parentAtBase(store, rules, head, base)];
  if (unreleased && head.commit)
    return (await import('./unreleased.ts')).parentsAtLastMoves(config, store, rules, head.commit);
  const parents = await parentsAt(config, rules, head, workTreeSince(store, head));
  if (!force) return parents;
  return parents.map((parent) => ({
    ...parent,
    changes: [EVERYTHING, ...parent.changes],
    floor: store.workTree,
    earlier: undefined,
  }));
}

async function planWorkTree(
  config: Config,
  store: SnapshotStore,
  options: RunOptions,
): Promise<Plan & Pick<Run, 'active' | 'inactive'>> {
  const { base, unreleased } = options;
  const head = withCiBranch(await readHead(config.repository));
  const { chosen, others } = await chooseRules(config, store, options);
  const named = chosen.map((rule) => withFlags(rule, options));
  if (options.preid && !named.some(({ recipe }) => recipe.staysPrerelease || recipe.bump?.startsWith('pre')))
    throw new NumbumpError('--preid has no effect, because no rule makes prereleases. Add --bump prerelease');
  // `--base` adds the bumps to commits that were made without the hook, so the hook's rules apply too.
  const modes: Mode[] = base === undefined ? ['run'] : ['run', 'hook'];
  const { active, inactive } = selectRules(named, modes, head);
  let parents = await parentsFor(config, store, active, head, options);
  if (others.length) {
    const rest = await parentsFor(config, store, selectRules(others, modes, head).active, head, { base });
    parents = [
      ...(await Promise.all(parents.map((parent) => withOwnChanges(parent, store)))),
      ...rest.map((parent) => ({ ...parent, changes: [] })),
    ];
  }
  const planned = await planAtLevels(
    { rules: config.rules, parents, subject: store.working(), now: currentTime() },
    store,
    head.commit,
  );
  // With `--unreleased`, a package that has nothing to release is not changed, even if a copy is out of date.
  const triggered = planned.outcomes.filter(({ triggers }) => triggers.length);
  const covered = unreleased ? triggered.map(({ rule, folder }) => inFolders(rule, [folder])) : active;
  await fixCopies(planned, covered);
  throwFaults(planned.outcomes);
  await checkFileNames(planned, covered);
  return { ...planned, active: covered, inactive };
}

function paused({ repository }: Config): Run | undefined {
  const operation = operationUnderWay(repository);
  return operation ? { ...noWrites(stateOf(repository)), operation, active: [], inactive: new Map() } : undefined;
}

/** The writes for a plan of the work tree. */
export async function runOf(planned: Plan, store: SnapshotStore, stage: boolean): Promise<Run> {
  const writes = await toWrites(planned, store.workTree, store, stage ? store.indexes() : []);
  return { ...writes, active: [], inactive: new Map(), source: { plan: planned, store } };
}

export async function planRun(config: Config, options: RunOptions): Promise<Run> {
  const pause = paused(config);
  if (pause) return pause;
  const store = storeFor(config);
  const { active, inactive, ...planned } = await planWorkTree(config, store, options);
  return { ...(await runOf(planned, store, options.stage ?? config.stage)), active, inactive };
}

/** Plans what `run` would write. Unlike `run`, it throws for a file that cannot be read even if no bump is due. */
export async function planCheck(
  config: Config,
  options: RunOptions,
): Promise<Pick<Run, 'patch' | 'inactive' | 'warnings'>> {
  const pause = options.base === undefined && paused(config);
  if (pause) return pause;
  const { outcomes, edits, inactive } = await planWorkTree(config, storeFor(config), options);
  throwFaults(outcomes, 'readError');
  return { patch: edits.rewrites(), inactive, warnings: warningsOf(outcomes) };
}
