// Finds a file's values again in other commits.

import { ignoreFault } from '../core/basics/errors.ts';
import { tryNext } from '../core/bump/bumper.ts';
import type { Hit } from '../core/locators/types.ts';
import { readText, type Snapshot } from '../core/paths/snapshot.ts';
import { type IsResult, knownResults } from '../core/plan/next-value.ts';
import { partnersIn, partnersOf } from '../core/plan/partners.ts';
import { keepingPrereleases } from '../core/plan/prerelease.ts';
import { isSameSeries } from '../core/plan/restart.ts';
import type { Plan, Value } from '../core/plan/types.ts';
import type { TextFile } from '../core/text/encoding.ts';
import type { Ends } from './classify.ts';

/** A parent as git made it, and as it has been corrected. */
export interface Side {
  made: Snapshot;
  corrected: Snapshot;
}

/** A commit's files, and its parent's. */
export interface Versions {
  before: Snapshot;
  after: Snapshot;
}

/** Another version of the file that holds these values. It may have had its former name there. */
async function versionIn(snapshot: Snapshot, [{ file, baseFile }]: Value[]): Promise<TextFile | undefined> {
  const read = (path: string): Promise<TextFile | undefined> => readText(snapshot, path).catch(ignoreFault);
  return (await read(file.path)) ?? (baseFile && read(baseFile.path));
}

/** For each snapshot, the hits in it that correspond to a file's values. */
export const partnersAcross = (values: Value[], snapshots: Snapshot[]): Promise<(Hit | undefined)[][]> =>
  Promise.all(snapshots.map(async (snapshot) => partnersOf(values, await versionIn(snapshot, values))));

/**
 * For each of a file's values, what a commit changed it from and to. A new value, or a restarted one, has no `from`.
 */
export async function endsIn({ before, after }: Versions, values: Value[]): Promise<Partial<Ends>[]> {
  const [{ file, search, bumper }] = values;
  const [old, now] = await Promise.all([versionIn(before, values), versionIn(after, values)]);
  const hits = values.map(({ hit }) => hit);
  const restarts = now && !isSameSeries(search, now, old);
  const [from, to] = [restarts ? undefined : old, now].map((other) => partnersIn(other, file, hits, search, bumper));
  return values.map((_, at) => ({ from: from[at], to: to[at] }));
}

/** Tells whether one value is a step from another: by any rule that owns it, or by a merge. */
export async function stepsOf(value: Value, plan: Plan): Promise<IsResult> {
  const isResult = await knownResults(value, plan);
  const ofMerge = keepingPrereleases(value.bumper, plan.now);
  return (from, to) =>
    tryNext(ofMerge, from) === to || isResult({ ...from, start: value.base?.start ?? from.start }, to);
}
