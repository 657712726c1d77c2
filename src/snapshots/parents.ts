// Finds the commits that a run compares with, and the changes since each of them.
import type { Config } from '../config/load.ts';
import { type FileChange, NO_FILES } from '../core/paths/snapshot.ts';
import type { Parent } from '../core/plan/types.ts';
import type { Rule } from '../core/rules/rule.ts';
import { committedChanges, uncommittedChanges } from '../git/changes.ts';
import { defaultBase, type Head, isBaseBranch, mergeBase, resolveBase } from '../git/commits.ts';
import { earlierVersions } from './earlier.ts';
import type { SnapshotStore } from './store.ts';

/** A function that compares the subject with a commit. */
export type Since = (commit: string) => Promise<Omit<Parent, 'rules'>>;

export const parentIn = (store: SnapshotStore, commit: string, changes: FileChange[]): Omit<Parent, 'rules'> => ({
  snapshot: store.commit(commit),
  changes,
  earlier: (path) => earlierVersions(store.repository, commit, path),
});

/** Merges two consecutive lists of changes into one. */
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

/**
 * Compares the work tree with commits, in all paths or only in `paths`. `known` are the uncommitted changes, if the
 * caller has them already.
 */
export function workTreeSince(store: SnapshotStore, head: Head, paths?: string[], known?: FileChange[]): Since {
  const { repository } = store;
  let uncommitted: Promise<FileChange[]> | FileChange[] | undefined = known;
  return async (commit) => {
    const earlier = async (only?: string[]): Promise<FileChange[]> =>
      head.commit && commit !== head.commit ? committedChanges(repository, commit, head.commit, only) : [];
    uncommitted ??= uncommittedChanges(repository, paths);
    let all: Promise<FileChange[]> | undefined;
    const allChanges = (): Promise<FileChange[]> => {
      all ??= Promise.all([earlier(), uncommittedChanges(repository)]).then((both) => combine(...both));
      return all;
    };
    const changes = combine(...(await Promise.all([earlier(paths), uncommitted])));
    const since: Parent['since'] = (path) => earlierVersions(repository, `${commit}..${head.commit}`, path);
    return {
      ...parentIn(store, commit, changes),
      ...(paths && { allChanges }),
      ...(commit !== head.commit && { since }),
    };
  };
}

/** The commit at which the branch left the main branch. Undefined on the main branch itself. */
export async function branchPoint(
  { repository, base }: Config,
  commit: string,
  branch?: string,
): Promise<string | undefined> {
  const main = base ?? (await defaultBase(repository));
  if (await isBaseBranch(repository, branch, main)) return undefined;
  return mergeBase(repository, commit, await resolveBase(repository, main), main);
}

/** The parents for the next commit: HEAD and, for rules with `per: branch`, the commit that the branch started from. */
export async function parentsAt(
  config: Config,
  rules: Rule[],
  { commit, branch }: Head,
  since: Since,
): Promise<Parent[]> {
  if (!commit) return [{ rules, snapshot: NO_FILES, changes: [] }];
  const perBranch = rules.filter(({ per }) => per === 'branch');
  const [last, start] = await Promise.all([since(commit), perBranch.length && branchPoint(config, commit, branch)]);
  if (!start) return [{ ...last, rules }];
  return [
    { ...last, rules: rules.filter((rule) => !perBranch.includes(rule)) },
    { ...(await since(start)), rules: perBranch },
  ];
}

/** The parent for `--base`. Every rule counts from the merge base, and new values must be above those at the tip. */
export async function parentAtBase(store: SnapshotStore, rules: Rule[], head: Head, base: string): Promise<Parent> {
  if (!head.commit) return { rules, snapshot: NO_FILES, changes: [] };
  const tip = await resolveBase(store.repository, base);
  const start = await mergeBase(store.repository, head.commit, tip, base);
  return { ...(await workTreeSince(store, head)(start)), rules, floor: store.commit(tip) };
}
