// How an ecosystem's module states which numbers its own tools accept, and how they order them.
import { parseDecimal } from './decimal.ts';
import type { Order } from './order.ts';
import type { Dialect } from './version.ts';

export interface Requirement {
  /** Completes a sentence such as "npm takes …". */
  takes: string;
  accepts(value: string): boolean;
}

export interface NumberRules {
  /** The tool or store that reads the number, as a message names it. */
  reader?: string;
  /** How versions are spelled here. It also gives the order, unless `order` does. */
  dialect?: Dialect;
  /** Requirements on its form. One that the old value already breaks is skipped, since the project works anyway. */
  form?: Requirement[];
  /** Requirements that are never skipped. */
  limits?: Requirement[];
  order?: Order;
  /** Two versions that differ only after the `+` are the same version to this reader. */
  ignoresMetadata?: boolean;
  /** What `bump: build` raises, where it cannot add a `+1`. */
  build?: 'fourth part' | 'last part';
  /** The default `preid`, where `1.2.3-0` is not a prerelease. */
  preid?: string;
  /** The number after the `+` is a build number, which has to rise with each new version. */
  hasBuildNumber?: boolean;
  /** The value is a build number or a serial, so no two releases may share it. */
  isCounter?: boolean;
  /** A value with one dot is a decimal fraction, and not a version of two parts. */
  isDecimal?: boolean;
}

/** The ecosystem's rules for the setting that a hit overlaps. */
export interface Field {
  rules: NumberRules;
  /** Set if the hit covers more or less text than the setting. It turns the hit's text into the setting's value. */
  valueFor?(text: string): string;
}

export const matching = (pattern: RegExp, takes: string): Requirement => ({
  takes,
  accepts: (value) => pattern.test(value),
});

export const without = (pattern: RegExp, takes: string): Requirement => ({
  takes,
  accepts: (value) => !pattern.test(value),
});

const NUMBERS = /^\D*(\d+(?:\s*[.,]\s*\d+)*)/;
const partsOf = (value: string): string[] => NUMBERS.exec(value)?.[1].split(/\D+/) ?? [];

/** A requirement on all that follows a version's numbers. */
export const suffixMatching = (pattern: RegExp, takes: string): Requirement => ({
  takes,
  accepts: (value) => pattern.test(value.replace(NUMBERS, '')),
});

/** The highest value of each part of a version. The last limit also holds for all later parts. */
export const partsUpTo = (limits: (number | bigint)[], takes = `parts of at most ${limits[0]}`): Requirement => ({
  takes,
  accepts: (value) => partsOf(value).every((part, at) => BigInt(part) <= limits[Math.min(at, limits.length - 1)]),
});

export const wholeNumberUpTo = (max: number): Requirement => ({
  takes: `a whole number of at most ${max}`,
  accepts(value) {
    const number = parseDecimal(value);
    return number?.scale === 0 && number.units >= 0 && number.units <= max;
  },
});

export const NO_LEADING_ZEROS: Requirement = {
  takes: 'numbers with no leading zeros',
  accepts: (value) => partsOf(value).every((part) => !/^0\d/.test(part)),
};

export const NO_PREFIX: Requirement = matching(/^\d/, 'a version that begins with a digit');

/** Allows only numbers and dots. The checks are separate, so a value that fails one must still pass the rest. */
export function numbersOnly(most: 3 | 4): Requirement[] {
  const takes = `up to ${most === 3 ? 'three' : 'four'} numbers, and nothing else`;
  const hasDots = without(/,/, 'numbers that are joined by dots');
  return [
    NO_PREFIX,
    hasDots,
    suffixMatching(/^$/, takes),
    { takes, accepts: (value) => partsOf(value).length <= most },
  ];
}

const IDENTIFIER = String.raw`(?!0\d+(?![\w-]))[\dA-Za-z-]+`;

export const SEMVER_SUFFIX: Requirement = suffixMatching(
  new RegExp(String.raw`^(?:-${IDENTIFIER}(?:\.${IDENTIFIER})*)?(?:\+[\dA-Za-z-]+(?:\.[\dA-Za-z-]+)*)?$`),
  'a suffix such as -rc.1 or +build.5, with no leading zeros in a prerelease number',
);

export const THREE_NUMBERS: Requirement[] = [/^\D*\d+\.\d/, /^\D*\d+\.\d+\.\d/, /^(?!\D*\d+(?:\.\d+){3})/].map(
  (pattern) => matching(pattern, 'three numbers, such as 1.2.3 or 1.2.3-rc.1'),
);

const SEMVER_FORM = [NO_PREFIX, ...THREE_NUMBERS, NO_LEADING_ZEROS, SEMVER_SUFFIX];

/** Semantic Versioning 2.0.0, which several ecosystems share. */
export const semverFor = (reader: string, ...more: Requirement[]): NumberRules => ({
  reader,
  dialect: 'semver',
  form: [...SEMVER_FORM, ...more],
  ignoresMetadata: true,
});

/** For a tool that takes any text as a version. The value still counts as a version, and has to rise. */
export const ANY_VERSION: NumberRules = {};
