// A rule's value as its copies see it: numbers, and a suffix that each file may spell in its own way.
import { gemSuffix, pep440Suffix, semverSuffix } from '../schemes/dialects.ts';
import { versionIn } from '../schemes/in-text.ts';
import { type Dialect, formatVersion, isVersion, parseVersion, suffixOf, type Version } from '../schemes/version.ts';

/** Undefined for a counter, and for a value of no known shape. What stands before the numbers is no copy's concern. */
export function versionOf(value: string, dialect?: Dialect): Version | undefined {
  const version = parseVersion(isVersion(value) ? value : (versionIn(value) ?? value), dialect);
  return version && version.parts.length > 1 ? { ...version, prefix: '' } : undefined;
}

export const numbersOf = (version: Version): string =>
  formatVersion({ ...version, stage: '', qualifier: '', build: '' });

/** In a badge's address a single dash ends the text. */
export const badgeSuffix = (version: Version): string => suffixOf(version).replaceAll('-', '--');

/** The ways in which a copy may spell a suffix, its original's first. */
export const SPELLINGS: ((version: Version) => string)[] = [
  suffixOf,
  badgeSuffix,
  semverSuffix,
  pep440Suffix,
  gemSuffix,
];
