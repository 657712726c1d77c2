// `run` and `check` with a config: the work tree is the subject.
import { noWrites, type Writes } from '../apply/writes.ts';
import { compileRecipe } from '../config/fields.ts';
import type { Config } from '../config/load.ts';
import { NumbumpError } from '../core/errors.ts';
import { throwFaults } from '../core/plan/faults.ts';
import { checkFileNames, mendCopies } from '../core/plan/review.ts';
import type { Plan } from '../core/plan/types.ts';
import type { Rule } from '../core/rules/rule.ts';
import { EVERYTHING } from '../core/snapshot.ts';
import { readHead } from '../git/commits.ts';
import { operationUnderWay } from '../git/repository.ts';
import { parentAtBase, parentsAt, workTreeSince } from '../snapshots/parents.ts';
import { type SnapshotStore, storeFor } from '../snapshots/store.ts';
import { stateOf } from '../state/folder.ts';
import { currentTime } from '../system/clock.ts';
import { planAtLevels } from './levels.ts';
import { rulesNamed, selectRules, withCiBranch } from './select-rules.ts';
import { toWrites } from './to-writes.ts';

/** The flags of `numbump run`. */
export interface RunOptions {
  rules?: string[];
  bump?: string;
  preid?: string;
  force?: boolean;
  base?: string;
  stage?: boolean;
}

export interface Run extends Writes {
  /** The merge or the like during which nothing is bumped. */
  operation?: string;
  active: Rule[];
  /** Why each of the other rules was left out. */
  inactive: Map<Rule, string>;
  /** What the writes were made from, unless the run is paused. */
  source?: { plan: Plan; store: SnapshotStore };
}

function withFlags(rule: Rule, { bump, preid }: RunOptions): Rule {
  if (bump === undefined && preid === undefined) return rule;
  const { format } = rule.recipe;
  const given = compileRecipe(
    { bump, preid, ...(bump === 'calver' && { format }) },
    {},
    { placeOf: (flag) => `--${flag}` },
  );
  const recipe = { ...rule.recipe, preid: given.preid ?? rule.recipe.preid };
  // Under a level, a plain counter takes the step that its rule gives it.
  const ownBump = recipe.to ? undefined : (recipe.bump ?? 'next');
  return { ...rule, recipe: bump === undefined ? recipe : { ...recipe, bump, ownBump, to: undefined } };
}

async function planWorkTree(
  config: Config,
  store: SnapshotStore,
  options: RunOptions,
): Promise<Plan & Pick<Run, 'active' | 'inactive'>> {
  const { base, force } = options;
  const head = withCiBranch(await readHead(config.repository));
  const named = rulesNamed(config, options.rules).map((rule) => withFlags(rule, options));
  if (options.preid && !options.bump && !named.some(({ recipe }) => recipe.bump?.startsWith('pre')))
    throw new NumbumpError('--preid goes with --bump prerelease, since no rule makes prereleases');
  // `--base` makes up for commits that were made without the hook.
  const { active, inactive } = selectRules(named, base === undefined ? ['run'] : ['run', 'hook'], head);
  const found =
    base === undefined
      ? await parentsAt(config, active, head, workTreeSince(store, head))
      : [await parentAtBase(store, active, head, base)];
  const parents = force
    ? found.map((parent) => ({
        ...parent,
        changes: [EVERYTHING, ...parent.changes],
        floor: store.workTree,
        earlier: undefined,
      }))
    : found;
  const planned = await planAtLevels(
    { rules: config.rules, parents, subject: store.working(), now: currentTime() },
    store,
    head.commit,
  );
  await mendCopies(planned, active);
  throwFaults(planned.outcomes);
  await checkFileNames(planned, active);
  return { ...planned, active, inactive };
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

/** What `run` would write. Here a file that cannot be read is a fault, even if it is owed nothing. */
export async function planCheck(config: Config, options: RunOptions): Promise<Pick<Run, 'patch' | 'inactive'>> {
  const pause = options.base === undefined && paused(config);
  if (pause) return pause;
  const { outcomes, edits, inactive } = await planWorkTree(config, storeFor(config), options);
  throwFaults(outcomes, 'doubt');
  return { patch: edits.rewrites(), inactive };
}
