// Whether a range admits a version, by the rule of each ecosystem's own tool. They differ most over prereleases.
import { satisfies, valid, validRange } from 'semver';
import { compareVersions } from '../schemes/order.ts';
import { isPrerelease, parseVersion } from '../schemes/version.ts';
import type { Admits } from './ranges.ts';

function bySemver(range: string, version: string, includePrerelease = false): boolean | undefined {
  return valid(version) && validRange(range) ? satisfies(version, range, { includePrerelease }) : undefined;
}

/** Combines the answers for a range's parts. If one part cannot be read, neither can the range. */
const allOf = (answers: (boolean | undefined)[]): boolean | undefined =>
  answers.includes(undefined) ? undefined : answers.every(Boolean);

/** A prerelease needs a bound that is a prerelease of the same version. https://github.com/npm/node-semver#ranges */
export const npmAdmits: Admits = (range, version) => bySemver(range.replaceAll(',', ' '), version);

/**
 * As npm's rule, but a bare version without a wildcard is a caret range.
 * https://doc.rust-lang.org/cargo/reference/specifying-dependencies.html
 */
export const cargoAdmits: Admits = (range, version) =>
  npmAdmits(range.replace(/(?<=^|,)\s*(?=\d[\d.]*(?:[-+][^,]*)?\s*(?:,|$))/g, '^'), version);

/** Any bound that is a prerelease lets in the prereleases of every version. https://github.com/Masterminds/semver */
export const helmAdmits: Admits = (range, version) => {
  const full = version.replace(/^v?\d+(\.\d+)?(?=$|[-+])/, (numbers, minor) => numbers + (minor ? '.0' : '.0.0'));
  const alternatives = range.split('||').map((alternative) => {
    const hasPrerelease = /[\d*xX]-\w/.test(alternative.replace(/\+[\w.-]+/g, ''));
    const inNpmSyntax = alternative
      .replace(/=([<>])/g, '$1=')
      .replace(/(?<![\w.-])(v?[\d*xX]+(?:\.[\d*xX]+)?)-[\w.-]+/g, '$1')
      .replace(/~>?\s*0\.0\.0(?!-)/g, '*')
      .replaceAll(',', ' ');
    const excluded = [...inNpmSyntax.matchAll(/!=\s*(\S+)/g)].some(([, bound]) => bySemver(bound, full, true));
    return bySemver(inNpmSyntax.replace(/!=\s*\S+/g, '*'), full, hasPrerelease) && !excluded;
  });
  return alternatives.includes(undefined) ? undefined : alternatives.includes(true);
};

/** Whether the result of a comparison is one that an operator such as `<=` asks for. */
const meets = (operator: string, order: number): boolean =>
  operator === '!=' ? order !== 0 : operator.includes('<=>'[Math.sign(order) + 1]);

const numbersOf = (version: string): string[] => /^(?:\d+!)?([\d.]*\d)/.exec(version)?.[1].split('.') ?? [];

const beginsWith = (version: string, numbers: string[]): boolean =>
  numbers.every((number, at) => Number(numbersOf(version)[at] ?? 0) === Number(number));

function meetsPep440(clause: string, version: string): boolean | undefined {
  const [, operator, bound, wildcard] = /^\s*(===?|[<>]=?|[~!]=)\s*v?(\d\S*?)(\.\*)?\s*$/.exec(clause) ?? [];
  const [limit, own] = [parseVersion(bound ?? '', 'pep440'), parseVersion(version, 'pep440')];
  if (!limit || !own) return undefined;
  if (operator === '===') return bound === version;
  const hasPrefix = (numbers: string[]): boolean =>
    Number.parseInt(`0${limit.prefix}`, 10) === Number.parseInt(`0${own.prefix}`, 10) && beginsWith(version, numbers);
  if (wildcard) return hasPrefix(limit.parts) === (operator === '==');
  const order = compareVersions(limit.build ? version : version.replace(/\+.*/, ''), bound, 'pep440');
  if (operator === '~=') return order >= 0 && hasPrefix(limit.parts.slice(0, -1));
  // `<2` leaves out the prereleases of 2, and `>2` leaves out its post-releases.
  const isSameRelease = !limit.stage && hasPrefix(limit.parts) && beginsWith(bound, own.parts);
  if (isSameRelease && (operator === '>' || (operator === '<' && isPrerelease(own)))) return false;
  return meets(operator, order);
}

/**
 * A local package is the only candidate, so its prerelease is accepted like any other version.
 * https://packaging.python.org/en/latest/specifications/version-specifiers/
 */
export const pythonAdmits: Admits = (range, version) =>
  allOf(range.split(',').flatMap((clause) => (clause.trim() ? [meetsPep440(clause, version)] : [])));

function meetsGem(clause: string, version: string): boolean | undefined {
  const [, operator = '=', bound] = /^[\s"']*(~>|[<>]=?|!?=)?\s*(\d[\w.-]*)[\s"']*$/.exec(clause) ?? [];
  if (!bound || !parseVersion(version, 'rubygems')) return undefined;
  const [order, numbers] = [compareVersions(version, bound, 'rubygems'), numbersOf(bound)];
  if (operator !== '~>') return meets(operator, order);
  return order >= 0 && beginsWith(version, numbers.slice(0, Math.max(1, numbers.length - 1)));
}

/** Order alone decides. The comparators may be separate strings. https://guides.rubygems.org/patterns/ */
export const gemAdmits: Admits = (range, version) => allOf(range.split(',').map((clause) => meetsGem(clause, version)));

/**
 * Takes one of Maven's intervals, written as comparators. Order alone decides, so `<2.0` admits 2.0.0-SNAPSHOT.
 * https://maven.apache.org/pom.html#dependency-version-requirement-specification
 */
export const mavenAdmits: Admits = (range, version) =>
  [...range.matchAll(/([<>=]+)([^,]+)/g)].every(([, operator, bound]) =>
    meets(operator, compareVersions(version, bound, 'maven')),
  );
