// Splits a rule's value for its copies into the numbers and a suffix, which each file may write in its own way.
import { gemSuffix, pep440Suffix, semverSuffix } from '../schemes/dialects.ts';
import { versionIn } from '../schemes/in-text.ts';
import { type Dialect, formatVersion, isVersion, parseVersion, suffixOf, type Version } from '../schemes/version.ts';

/** The version in a value, without its prefix. Undefined for a counter, and for a value of no known shape. */
export function versionOf(value: string, dialect?: Dialect): Version | undefined {
  const version = parseVersion(isVersion(value) ? value : (versionIn(value) ?? value), dialect);
  return version && version.parts.length > 1 ? { ...version, prefix: '' } : undefined;
}

export const numbersOf = (version: Version): string =>
  formatVersion({ ...version, stage: '', qualifier: '', build: '' });

/** The suffix for a badge's address, in which a dash must be doubled. */
export const badgeSuffix = (version: Version): string => suffixOf(version).replaceAll('-', '--');

/** The ways in which a copy may write a suffix. The value's own way comes first. */
export const SPELLINGS: ((version: Version) => string)[] = [
  suffixOf,
  badgeSuffix,
  semverSuffix,
  pep440Suffix,
  gemSuffix,
];
