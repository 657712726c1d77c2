// A bump by the watcher or by the pre-commit hook is provisional until it is committed. Nothing in a file tells such a
// bump from a value that a person typed, so they are kept on record. docs/stored-state.md has the format.
import { join } from 'node:path';
import { ignoreFault, unlessFault } from '../core/basics/errors.ts';
import { FEW_EDITS } from '../core/bump/rewrite.ts';
import type { Hit } from '../core/locators/types.ts';
import { readText, type Snapshot } from '../core/paths/snapshot.ts';
import { byFile } from '../core/plan/next-value.ts';
import { partnersOf } from '../core/plan/partners.ts';
import type { Parent, Plan, Restatement, Value } from '../core/plan/types.ts';
import type { Mode, Rule } from '../core/rules/rule.ts';
import { reflogSize } from '../git/reflog.ts';
import type { State } from '../state/folder.ts';
import { liveClaims } from '../state/lock.ts';
import { readRecord, writeRecord } from '../state/records.ts';
import { attempt, signatureOf } from '../system/files.ts';

export interface ProvisionalBump {
  path: string;
  /** The value in the last commit, before the first provisional bump, and now. */
  committed: string;
  from: string;
  to: string;
  /** git has taken it out of the work tree, and a stash may bring it back. */
  isStashed?: true;
}

/** The bumps that the hook has put into a commit, and the commit that HEAD was at. */
export interface BumpsInCommit {
  head?: string;
  bumps: ProvisionalBump[];
}

/** The bumps of one record whose files have been written again, by a person or by git. */
interface Rewritten {
  rewritten: ProvisionalBump[];
  reflogSize?: number;
}

interface Stored {
  /** The watcher that was running. */
  pid?: number;
  head?: string;
  /** The size of HEAD's reflog, from which a later run can tell what git has done since. */
  reflogSize?: number;
  bumps: (ProvisionalBump & { signature?: string })[];
}

const UNCOMMITTED = 'provisional';
/** The hook cannot know whether its commit will be made. Once it is, this record is ignored. */
const IN_COMMIT = 'provisional-commit';

const signatureAt = ({ root }: State, path: string): string | undefined => attempt(() => signatureOf(join(root, path)));

const watcherOf = (state: State): number | undefined => liveClaims(state, 'watcher')[0]?.pid;

/**
 * Only a running watcher sees whether a person has typed a value. Without one, a bump counts as typed once its file has
 * been written again. `mayBeTyped` names files of which the same holds although the watcher runs.
 */
function readBumps(state: State, name: string, mayBeTyped?: (path: string) => boolean): BumpsInCommit & Rewritten {
  const { pid, head, reflogSize, bumps = [] } = readRecord<Stored>(join(state.folder, name)) ?? {};
  const isWatched = bumps.length > 0 && pid !== undefined && pid === watcherOf(state);
  const isTrusted = ({ path, signature, isStashed }: Stored['bumps'][number]): boolean =>
    (isWatched && !mayBeTyped?.(path)) || (!isStashed && signature === signatureAt(state, path));
  return { head, bumps: bumps.filter(isTrusted), reflogSize, rewritten: bumps.filter((bump) => !isTrusted(bump)) };
}

export const readRewritten = (state: State): Rewritten[] =>
  [UNCOMMITTED, IN_COMMIT].map((name) => readBumps(state, name));

/** `isRenumbered` names the files in which numbers alone have just changed. Unless the hook did that, a person did. */
export const readProvisional = (state: State, isRenumbered?: (path: string) => boolean): ProvisionalBump[] => [
  ...readBumps(state, UNCOMMITTED).bumps.filter(({ path }) => !isRenumbered?.(path)),
  ...readBumps(state, IN_COMMIT, isRenumbered).bumps,
];

/** Reads the bumps for the hook. Those of the last commit are left out, so that their files need not be read. */
export function readProvisionalAt(
  state: State,
  head: string | undefined,
  isStaged: (path: string) => boolean,
): ProvisionalBump[] {
  const last = readBumps(state, IN_COMMIT);
  return [
    ...readBumps(state, UNCOMMITTED).bumps,
    ...last.bumps.filter(({ path }) => last.head === head || isStaged(path)),
  ];
}

/** A failure to write does not fail the run, whose files are written by now. The bumps then count as typed. */
export function writeProvisional(
  state: State,
  bumps: ProvisionalBump[],
  inCommit: BumpsInCommit = { bumps: [] },
): void {
  const write = (name: string, record: BumpsInCommit): void => {
    const signed = record.bumps
      .slice(0, FEW_EDITS)
      .map((bump) => ({ ...bump, signature: signatureAt(state, bump.path) }));
    const stored: Stored | undefined = signed.length
      ? {
          pid: watcherOf(state),
          head: record.head,
          reflogSize: state.repository && reflogSize(state.repository),
          bumps: signed,
        }
      : undefined;
    unlessFault(() => writeRecord(join(state.folder, name), stored));
  };
  write(UNCOMMITTED, { bumps });
  write(IN_COMMIT, inCommit);
}

const keyOf = ({ path, committed, to }: Omit<ProvisionalBump, 'from'>): string => `${path}\0${committed}\0${to}`;

const byKey = (bumps: ProvisionalBump[]): Map<string, ProvisionalBump> =>
  new Map(bumps.map((bump) => [keyOf(bump), bump]));

/** Returns each bump once, since several rules may own one value. Those in `except` are left out. */
export function distinct(bumps: ProvisionalBump[], except: ProvisionalBump[] = []): ProvisionalBump[] {
  const excepted = byKey(except);
  return [...byKey(bumps).values()].filter((bump) => !excepted.has(keyOf(bump)));
}

/** Adds the rules that are limited to other branches. Nothing triggers them here, so their bumps are taken back. */
export function withOtherBranchesRules(parents: Parent[], rules: Rule[], modes: Mode[]): Parent[] {
  const isLeftOut = (rule: Rule): boolean => !parents.some((parent) => parent.rules.includes(rule));
  const others = rules.filter((rule) => modes.some((mode) => rule.modes.includes(mode)) && isLeftOut(rule));
  return others.length ? [...parents, { snapshot: parents[0].snapshot, rules: others, changes: [] }] : parents;
}

export interface Match {
  value: Value;
  /** The same value in the last commit. */
  committed?: Hit;
  /** The provisional bump that the value still is. */
  bump?: ProvisionalBump;
}

/** Compares the values of one file with the last commit and with the known bumps. */
async function matchFile(values: Value[], known: Map<string, ProvisionalBump>, head: Snapshot): Promise<Match[]> {
  const [{ file, baseFile }] = values;
  const last = await readText(head, file.path).catch(ignoreFault);
  const partners = last && last === baseFile ? values.map(({ base }) => base) : partnersOf(values, last);
  return values.map((value, at) => {
    const committed = partners[at];
    const bump = committed && known.get(keyOf({ path: file.path, committed: committed.value, to: value.hit.value }));
    return { value, committed, bump: bump?.isStashed ? undefined : bump };
  });
}

/** Compares each value of a plan with the last commit and with the record. */
export async function matchProvisional({ outcomes }: Plan, bumps: ProvisionalBump[], head: Snapshot): Promise<Match[]> {
  const known = byKey(bumps);
  const files = outcomes.flatMap(({ values }) => byFile(values));
  return (await Promise.all(files.map((values) => matchFile(values, known, head)))).flat();
}

/** Lets each provisional bump count as not made. The planner makes it again where its cause is there. */
export function asNotMade(bumps: ProvisionalBump[], head: Snapshot): Restatement | undefined {
  const [known, paths] = [byKey(bumps), [...new Set(bumps.map(({ path }) => path))]];
  const valuesOf: Restatement['valuesOf'] = async (values) =>
    paths.includes(values[0].file.path) ? (await matchFile(values, known, head)).map(({ bump }) => bump?.from) : [];
  return paths.length ? { paths, valuesOf } : undefined;
}

/** The bumps to record after a plan is written: those whose cause the plan has seen, and the others. */
export async function recordAfter(
  plan: Plan,
  recorded: ProvisionalBump[],
  head: Snapshot,
): Promise<{ confirmed: ProvisionalBump[]; others: ProvisionalBump[] }> {
  const matches = await matchProvisional(plan, recorded, head);
  const present = new Set(matches.map(({ bump }) => bump));
  const inHead = new Set(matches.map(({ value, committed }) => `${value.file.path}\0${committed?.value}`));
  const isCommitted = (bump: ProvisionalBump): boolean =>
    !present.has(bump) && !bump.isStashed && inHead.has(`${bump.path}\0${bump.to}`);
  const [confirmed, others] = [byKey([]), byKey(recorded.filter((bump) => !isCommitted(bump)))];
  for (const { value, committed, bump } of matches) {
    const { file, hit, later, bumper } = value;
    const to = plan.edits.valueAt(value);
    if (!committed || !value.isDue || (to === hit.value && !bump)) continue;
    // Taking the bump back must not lead to a value below the last commit's.
    const from = bump?.from ?? (bumper.isAhead(committed.value, hit.value) ? committed.value : hit.value);
    const made = { path: file.path, committed: committed.value, from, to };
    const earlier = others.get(keyOf(made)) ?? confirmed.get(keyOf(made));
    // The hook has staged a number that a person had typed in the work tree already.
    if (later?.value === to && !earlier) continue;
    others.delete(keyOf({ ...made, to: hit.value }));
    others.delete(keyOf(made));
    confirmed.set(keyOf(made), made);
  }
  return { confirmed: [...confirmed.values()], others: [...others.values()] };
}
