// Finds the last commits that moved a value. It searches as git bisect does, so a long history costs little more
// than a short one.

import type { NamedText } from '../../core/basics/position.ts';
import { compareVersions } from '../../core/schemes/order.ts';
import { tryLocate } from '../../core/search/index.ts';
import { type FoundPlace, highestOf } from '../places/place.ts';
import { partsOf } from '../places/spellings.ts';
import type { Past } from './past.ts';

export interface PastRelease {
  commit: string;
  /** How many commits of the main line came after it. */
  age: number;
  from: string;
  to: string;
}

/** Each round looks at this many commits between two that differ. */
const COMMITS_PER_ROUND = 6;

/** Whether one part went up by 1 and the later parts became 0, as from 1.4.2 to 1.5.0. */
export function isOneStep({ from, to }: Pick<PastRelease, 'from' | 'to'>): boolean {
  const [old, now] = [partsOf(from), partsOf(to)];
  const at = now.findIndex((part, index) => part !== (old[index] ?? 0));
  return at < 0 || (now[at] === (old[at] ?? 0) + 1 && now.slice(at + 1).every((part) => !part));
}

function valueReader(place: FoundPlace, past: Past): (commit: string) => Promise<string | undefined> {
  const values = new Map<NamedText, string | undefined>();
  return async (commit) => {
    const file = await past.fileAt(commit, place.path);
    if (file && !values.has(file)) values.set(file, highestOf(tryLocate(place.search, file) ?? []));
    return file && values.get(file);
  };
}

function between(newer: number, older: number): number[] {
  return Array.from(
    { length: COMMITS_PER_ROUND },
    (_, step) => newer + Math.ceil(((older - newer - 1) * (step + 1)) / (COMMITS_PER_ROUND + 1)),
  );
}

/** The commits that raised a value, newest first. The commit that first added the value does not count. */
export async function releasesOf(place: FoundPlace, past: Past, count: number): Promise<PastRelease[]> {
  const { commits } = past;
  if (commits.length < 2) return [];
  const valueAt = valueReader(place, past);
  const known = new Map<number, string | undefined>();
  let steps: [newer: number, older: number][] = [];
  const powers = Array.from({ length: Math.ceil(Math.log2(commits.length - 1)) }, (_, power) => 2 ** power);
  for (let ages = [0, ...powers, commits.length - 1]; ages.length; ) {
    await Promise.all(ages.map(async (age) => known.set(age, await valueAt(commits[age]))));
    const sorted = [...known.keys()].sort((a, b) => a - b);
    steps = sorted
      .slice(1)
      .map((older, at): [number, number] => [sorted[at], older])
      .filter(([newer, older]) => known.get(newer) !== undefined && known.get(newer) !== known.get(older))
      .slice(0, count);
    ages = steps.flatMap(([newer, older]) => (older - newer > 1 ? between(newer, older) : []));
  }
  return steps.flatMap(([age, older]) => {
    const [to, from] = [known.get(age) as string, known.get(older)];
    return from !== undefined && compareVersions(to, from) > 0 ? { commit: commits[age], age, from, to } : [];
  });
}

/** Where a release came in with a merge: the commit on the merged side that made it. */
export async function ownCommitOf(release: PastRelease, place: FoundPlace, past: Past): Promise<PastRelease> {
  const valueAt = valueReader(place, past);
  if ((await valueAt(`${release.commit}^2`)) !== release.to) return release;
  const merged = await past.commitsBetween(past.commits[release.age + 1], release.commit, place.path);
  const moves = await Promise.all(
    merged.map(async (commit) => {
      const [from, to] = await Promise.all([valueAt(`${commit}^`), valueAt(commit)]);
      return from !== undefined && from !== to && to === release.to ? { ...release, commit, from } : undefined;
    }),
  );
  return moves.find(Boolean) ?? release;
}
