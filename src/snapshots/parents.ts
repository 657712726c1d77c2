// For each rule, the commit that it counts from and what has changed since.
import type { Config } from '../config/load.ts';
import type { Baseline, FileChange, Rule } from '../core/rules/rule.ts';
import { committedChanges, stagedChanges, uncommittedChanges } from '../git/changes.ts';
import { defaultBase, isBaseBranch, mergeBase, resolveBase } from '../git/commits.ts';
import type { StagedDiff } from '../git/staged.ts';
import type { SnapshotStore } from './store.ts';

export interface Footing {
  /** The commit that the next one will stand on. */
  parent?: string;
  branch?: string;
  /** How the index differs from the parent, if it is the index that is judged and not the work tree. */
  staged?: StagedDiff;
  /** `--base`: every rule counts from the merge base with this. */
  base?: string;
  /** Look at these paths only. */
  paths?: string[];
  /** The uncommitted changes, if the caller has them already. */
  changes?: Promise<FileChange[]>;
}

interface Baselines {
  of(rule: Rule): Baseline | undefined;
  tip?: string;
}

/** The sum of two changes that follow one another. */
function combine(first: FileChange[], second: FileChange[]): FileChange[] {
  const changes = new Map(first.map((change) => [change.path, change]));
  for (const { path, kind } of second) {
    const earlier = changes.get(path)?.kind;
    if (earlier === 'added' && kind === 'deleted') changes.delete(path);
    else if (earlier === 'deleted') changes.set(path, { path, kind: 'modified' });
    else if (earlier !== 'added') changes.set(path, { path, kind: kind === 'modified' ? (earlier ?? kind) : kind });
  }
  return [...changes.values()];
}

export async function findBaselines(
  config: Config,
  rules: Rule[],
  snapshots: SnapshotStore,
  footing: Footing,
): Promise<Baselines> {
  const { repository } = config;
  const { parent, branch, staged, base, paths } = footing;
  if (!parent) return { of: () => undefined };
  let uncommitted = footing.changes;
  const since = async (commit: string): Promise<Baseline> => {
    const snapshot = snapshots.commit(commit);
    if (staged)
      return { snapshot, changes: await (commit === parent ? staged.changes : stagedChanges(repository, commit)) };
    uncommitted ??= uncommittedChanges(repository, paths);
    const [earlier, later] = await Promise.all([
      commit === parent ? [] : committedChanges(repository, commit, parent, paths),
      uncommitted,
    ]);
    let all: Promise<FileChange[]> | undefined;
    const allChanges = (): Promise<FileChange[]> => {
      all ??= Promise.all([committedChanges(repository, commit, parent), uncommittedChanges(repository)]).then((both) =>
        combine(...both),
      );
      return all;
    };
    return { snapshot, changes: combine(earlier, later), allChanges: paths && allChanges };
  };

  if (base !== undefined) {
    const tip = await resolveBase(repository, base);
    const baseline = await since(await mergeBase(repository, parent, tip, base));
    return { of: () => baseline, tip };
  }
  const sinceBranching = async (): Promise<Baseline | undefined> => {
    if (!rules.some(({ per }) => per === 'branch')) return undefined;
    const main = config.base ?? (await defaultBase(repository));
    if (await isBaseBranch(repository, branch, main)) return undefined;
    return since(await mergeBase(repository, parent, await resolveBase(repository, main), main));
  };
  const [perCommit, perBranch] = await Promise.all([since(parent), sinceBranching()]);
  return { of: ({ per }) => (per === 'branch' && perBranch) || perCommit };
}
