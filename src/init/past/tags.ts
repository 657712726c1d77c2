// What the tags say about a value.
import { normalVersion } from '../places/spellings.ts';
import type { PastRelease } from './releases.ts';

export const versionOfTag = (tag: string): string | undefined =>
  normalVersion(/\d+(?:\.\d+)+\S*$/.exec(tag)?.[0] ?? '');

/** A tag of the whole project, as against a package's `chart-1.0.0`. */
export const isPlainTag = (tag: string): boolean => /^v?\d+\.\d/i.test(tag);

/** The position of the newest tag that names one of a value's versions. Undefined unless most of them are tagged. */
export function tagRankOf(value: string, releases: PastRelease[], tags: string[]): number | undefined {
  const named = tags.map(versionOfTag);
  const rankOf = (version: string): number => named.indexOf(normalVersion(version) ?? '');
  const versions = [...new Set([value, ...releases.slice(0, 4).flatMap(({ from, to }) => [to, from])])];
  const ranks = versions.map(rankOf).filter((rank) => rank >= 0);
  // A version under development is never tagged.
  const misses = versions.filter((version) => rankOf(version) < 0 && /^v?\d+(\.\d+){1,2}(\+|$)/.test(version));
  return ranks.length > Math.min(misses.length, 2) ? Math.min(...ranks) : undefined;
}
