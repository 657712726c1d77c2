// The watcher's bumps are provisional until they are committed. Nothing in a file tells one from a value that was set
// by hand, so the watcher keeps a record of them.
import { join } from 'node:path';
import { ignoreFault } from '../core/errors.ts';
import { byFile } from '../core/plan/next-value.ts';
import type { Plan, Restatement, Value } from '../core/plan/types.ts';
import { partnersOf } from '../core/plan/values.ts';
import { FEW_EDITS } from '../core/rewrite.ts';
import { readText, type Snapshot } from '../core/snapshot.ts';
import type { State } from '../state/folder.ts';
import { liveClaims } from '../state/lock.ts';
import { readRecord, writeRecord } from '../state/records.ts';
import { attempt, signatureOf } from '../system/files.ts';

export interface ProvisionalBump {
  path: string;
  /** The value in the last commit, before the watcher's first bump, and now. */
  committed: string;
  from: string;
  to: string;
}

interface Stored {
  pid: number;
  bumps: (ProvisionalBump & { signature?: string })[];
}

const locationOf = ({ folder }: State): string => join(folder, 'provisional');
const signatureAt = ({ root }: State, path: string): string | undefined => attempt(() => signatureOf(join(root, path)));

/** Once the watcher has gone, nobody sees a value being set by hand. So a file that has been written since is out. */
export function readProvisional(state: State): ProvisionalBump[] {
  const { pid, bumps = [] } = readRecord<Stored>(locationOf(state)) ?? {};
  const isWatched = bumps.length > 0 && liveClaims(state, 'watcher').some((claim) => claim.pid === pid);
  return bumps.filter(({ path, signature }) => isWatched || signature === signatureAt(state, path));
}

export function writeProvisional(state: State, bumps: ProvisionalBump[]): void {
  const signed = bumps.slice(0, FEW_EDITS).map((bump) => ({ ...bump, signature: signatureAt(state, bump.path) }));
  writeRecord(locationOf(state), bumps.length ? { pid: process.pid, bumps: signed } : undefined);
}

const keyOf = (path: string, committed: string | undefined, to: string): string => `${path}\0${committed}\0${to}`;

/** For each of a file's values, what the last commit holds and the provisional bump that it still is. */
export async function matchProvisional(
  values: Value[],
  bumps: ProvisionalBump[],
  head: Snapshot,
): Promise<{ committed?: string; bump?: ProvisionalBump }[]> {
  const { path } = values[0].file;
  const known = new Map(bumps.map((bump) => [keyOf(bump.path, bump.committed, bump.to), bump]));
  const partners = partnersOf(values, await readText(head, path).catch(ignoreFault));
  return values.map(({ hit }, at) => ({
    committed: partners[at]?.value,
    bump: known.get(keyOf(path, partners[at]?.value, hit.value)),
  }));
}

/** Lets each provisional bump count as not made. The planner makes it again where its cause is there. */
export function asNotMade(bumps: ProvisionalBump[], head: Snapshot): Restatement | undefined {
  const paths = [...new Set(bumps.map(({ path }) => path))];
  const valuesOf: Restatement['valuesOf'] = async (values) =>
    paths.includes(values[0].file.path)
      ? (await matchProvisional(values, bumps, head)).map(({ bump }) => bump?.from)
      : [];
  return paths.length ? { paths, valuesOf } : undefined;
}

/** The record after a plan of the watcher's, and the bumps in it whose cause that plan has just seen. */
export async function afterPlan(
  { outcomes, edits }: Plan,
  bumps: ProvisionalBump[],
  head: Snapshot,
): Promise<{ bumps: ProvisionalBump[]; confirmed: ProvisionalBump[] }> {
  const kept = new Map(bumps.map((bump) => [keyOf(bump.path, bump.committed, bump.to), bump]));
  const confirmed: ProvisionalBump[] = [];
  for (const values of outcomes.flatMap((outcome) => byFile(outcome.values.filter(({ isDue }) => isDue)))) {
    (await matchProvisional(values, bumps, head)).forEach(({ committed, bump }, at) => {
      const { file, hit, bumper } = values[at];
      const to = edits.valueAt(values[at]);
      if (committed === undefined || (to === hit.value && !bump)) return;
      // A stale value is nothing to go back to.
      const from = bump?.from ?? (bumper.isAhead(committed, hit.value) ? committed : hit.value);
      const made = { path: file.path, committed, from, to };
      kept.delete(keyOf(file.path, committed, hit.value));
      kept.set(keyOf(file.path, committed, to), made);
      confirmed.push(made);
    });
  }
  return { bumps: [...kept.values()], confirmed };
}
