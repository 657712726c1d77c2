// Plans a config's rules against a repository. The hook, the watcher, `run`, `check` and `status` all come through
// here.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { noWrites, onePerPath, type Writes } from '../apply/writes.ts';
import { atPlace } from '../config/fields.ts';
import type { Config } from '../config/load.ts';
import { NumbumpError } from '../core/errors.ts';
import { MAX_PAIRED_BYTES } from '../core/limits.ts';
import { type Outcome, planRules } from '../core/plan/plan.ts';
import type { Mode, Request, Rule, Workspace } from '../core/rules/rule.ts';
import { schemeFor } from '../core/schemes/index.ts';
import { didYouMean, quoted } from '../core/suggest.ts';
import { isAmending } from '../git/amend.ts';
import { type Head, readHead, resolveCommit } from '../git/commits.ts';
import { indexFiles, operationUnderWay } from '../git/repository.ts';
import { diffStaged } from '../git/staged.ts';
import type { KnownBlobs } from '../snapshots/blob-loader.ts';
import { type Footing, findBaselines } from '../snapshots/parents.ts';
import { SnapshotStore } from '../snapshots/store.ts';
import { gitTree } from '../snapshots/tree.ts';
import { stateOf } from '../state/folder.ts';
import { currentTime } from '../system/clock.ts';

interface ConfigRun
  extends Pick<Request, 'bump' | 'force' | 'saves' | 'depth'>,
    Pick<Footing, 'base' | 'paths' | 'changes'>,
    KnownBlobs {
  /** Undefined takes the rules of every mode. */
  mode?: Mode;
  /** The names of the rules to apply; all by default. */
  rules?: string[];
  stage?: boolean;
  /** The commit that `changes` were taken against. */
  head?: Head;
}

export interface ConfigPlan extends Writes {
  /** The merge or the like during which nothing is bumped. */
  operation?: string;
  outcome?: Outcome;
  /** Why each of the other rules was left out. */
  inactive: Map<Rule, string>;
}

function selectRules({ rules }: Config, names: string[] = []): Rule[] {
  const labels = rules.map(({ label }) => label);
  const unknown = names.find((name) => !labels.includes(name));
  if (unknown !== undefined)
    throw new NumbumpError(`there is no rule named ${quoted(unknown)}. ${didYouMean(unknown, labels)}`);
  return names.length ? rules.filter(({ label }) => names.includes(label)) : rules;
}

function whyInactive(
  { modes, branches }: Rule,
  { mode, base }: ConfigRun,
  branch: string | undefined,
): string | undefined {
  // `--base` makes up for commits that were made without the hook.
  if (mode && !modes.includes(mode) && !(base !== undefined && modes.includes('hook')))
    return `its modes leave out ${mode}`;
  if (!branches || (branch !== undefined && branches.has('', branch))) return undefined;
  return branch === undefined
    ? 'it is limited to some branches, and HEAD is detached'
    : `its branches leave out ${branch}`;
}

export async function planConfig(config: Config, run: ConfigRun): Promise<ConfigPlan> {
  const { repository } = config;
  const { bump, force, saves, depth, base, paths } = run;
  const selected = selectRules(config, run.rules);
  for (const { recipe } of bump === undefined ? [] : selected)
    atPlace(
      () => '--bump',
      () => schemeFor(bump ?? '', recipe),
    );
  const operation = operationUnderWay(repository);
  const nothing: ConfigPlan = { ...noWrites(stateOf(repository)), operation, inactive: new Map() };
  if (operation && depth !== 'survey' && !(depth === 'audit' && base !== undefined)) return nothing;

  const head = run.head ?? (await readHead(repository));
  // CI checks a pull request out on a detached HEAD.
  const [commit, branch] = [
    head.commit,
    head.branch ?? (process.env.GITHUB_HEAD_REF || process.env.CI_COMMIT_REF_NAME || undefined),
  ];
  for (const rule of selected) {
    const reason = whyInactive(rule, run, branch);
    if (reason) nothing.inactive.set(rule, reason);
  }
  const idle = new Set(operation && depth === 'survey' ? selected : nothing.inactive.keys());
  const active = depth === 'survey' ? selected : selected.filter((rule) => !idle.has(rule));
  if (!active.length) return nothing;

  const isHook = run.mode === 'hook';
  const amends = isHook && commit !== undefined && (await isAmending(repository));
  const parent = amends ? await resolveCommit(repository, `${commit}^`) : commit;
  const isUsable = run.staged?.commit === parent && run.staged?.isCurrent();
  const staged = isHook && parent ? (isUsable ? run.staged : diffStaged(repository, parent)) : undefined;
  const limit = config.rules.some(({ finder }) => finder.all) ? MAX_PAIRED_BYTES : undefined;
  const snapshots = new SnapshotStore(repository, { limit, staged, remembered: run.remembered });
  const baselines = await findBaselines(config, active, snapshots, {
    parent,
    branch,
    staged,
    base,
    paths,
    changes: run.changes,
  });
  const indexes =
    isHook || (run.stage ?? config.stage) ? indexFiles(repository).map((file) => snapshots.index(file)) : [];
  const [subject, ...mirrors] = isHook ? [...indexes, snapshots.workTree] : [snapshots.workTree, ...indexes];
  const workspace: Workspace = {
    ...gitTree(repository, !isHook),
    subject,
    mirrors,
    workTree: snapshots.workTree,
    baseline: baselines.of,
    tip: baselines.tip ? snapshots.commit(baselines.tip) : undefined,
    exists: (path) => existsSync(join(repository.root, path)),
  };
  const outcome = await planRules(config.rules, workspace, {
    active,
    idle,
    now: currentTime(),
    bump,
    force,
    saves,
    depth,
  });

  const rewrites = new Map([subject, ...mirrors].map((snapshot) => [snapshot, outcome.draft.rewritesIn(snapshot)]));
  const onDisk = (rewrites.get(snapshots.workTree) ?? []).filter(({ path }) => !snapshots.sparse.has(path));
  const patch = rewrites.get(subject) ?? [];
  return {
    ...nothing,
    outcome,
    gitWaits: isHook,
    files: onDisk.map((rewrite) => ({ ...rewrite, location: join(repository.root, rewrite.path) })),
    indexes: indexes.map((snapshot) => snapshot.rewrite(rewrites.get(snapshot) ?? [])),
    shown: onePerPath([...rewrites.values()].flat()),
    patch,
  };
}
