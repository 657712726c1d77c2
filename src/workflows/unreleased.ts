// `run --unreleased`: each package counts from the commit in which its value last moved.
import type { Config } from '../config/load.ts';
import { groupBy } from '../core/basics/remember.ts';
import { isWithin } from '../core/paths/glob.ts';
import type { FileChange } from '../core/paths/snapshot.ts';
import { throwFaults } from '../core/plan/faults.ts';
import { byFile } from '../core/plan/next-value.ts';
import type { Outcome, Parent, Value } from '../core/plan/types.ts';
import { looksOutside } from '../core/rules/folders.ts';
import type { Rule } from '../core/rules/rule.ts';
import { committedChanges } from '../git/changes.ts';
import { parentIn } from '../snapshots/parents.ts';
import type { SnapshotStore } from '../snapshots/store.ts';
import { lastMove, type Move } from './last-move.ts';
import { exactPaths, inFolders, readFolders } from './packages.ts';

/** One of a rule's files, in one of the rule's folders. */
interface ValueFile {
  outcome: Outcome;
  values: Value[];
}

/** Each search starts a git process. */
const SEARCHES_AT_ONCE = 16;

/** Finds each file's last bump. A rule with `when` bumps its files together, so there one committed file is enough. */
async function movesOf(files: ValueFile[], store: SnapshotStore, head: string): Promise<(ValueFile & Move)[]> {
  const moves: (ValueFile & Move)[] = [];
  const isSettled = ({ outcome }: ValueFile): boolean =>
    Boolean(outcome.rule.when) && moves.at(-1)?.outcome === outcome;
  for (let at = 0; at < files.length; at += SEARCHES_AT_ONCE) {
    const batch = files.slice(at, at + SEARCHES_AT_ONCE).filter((file) => !isSettled(file));
    const found = await Promise.all(batch.map(({ values }) => lastMove(store, head, values)));
    found.forEach((move, index) => {
      if (move && !isSettled(batch[index])) moves.push({ ...batch[index], ...move });
    });
  }
  return moves;
}

/** Only committed changes are listed, so work that is not committed yet triggers nothing. */
export async function parentsAtLastMoves(
  config: Config,
  store: SnapshotStore,
  rules: Rule[],
  head: string,
): Promise<Parent[]> {
  const outcomes = await readFolders(config, store, rules);
  // A value that cannot be read is an error, because it is not known whether it has been released.
  throwFaults(
    outcomes.map((outcome) => ({ ...outcome, fault: outcome.fault ?? outcome.readError ?? outcome.noValueError })),
  );
  const files = outcomes.flatMap((outcome) => byFile(outcome.values).map((values) => ({ outcome, values })));
  const parents: Parent[] = [];
  for (const [commit, moves] of groupBy(await movesOf(files, store, head), (move) => move.commit)) {
    const all = await committedChanges(store.repository, commit, head);
    for (const [{ rule, folder }, own] of groupBy(moves, ({ outcome }) => outcome)) {
      const paths = own.map(({ values }) => values[0].file.path);
      const isNear = ({ path }: FileChange): boolean => looksOutside(rule) || isWithin(folder, path);
      parents.push({
        ...parentIn(store, commit, all.filter(isNear)),
        allChanges: async () => all,
        rules: [{ ...inFolders(rule, [folder]), ...(!rule.when && { files: exactPaths(folder, paths) }) }],
        // That commit has no base for a file that was renamed since.
        floor: own.some(({ path }, at) => path !== paths[at]) ? store.commit(head) : undefined,
      });
    }
  }
  return parents;
}
