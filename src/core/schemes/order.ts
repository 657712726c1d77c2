import { compareDecimals, compareIntegers, parseDecimal } from './decimal.ts';
import { versionIn } from './in-text.ts';
import { compareMaven } from './maven-order.ts';
import {
  type Dialect,
  followsSemver,
  isSnapshot,
  PEP440_STAGE,
  parseVersion,
  phaseRank,
  type Version,
} from './version.ts';

export type Order = (a: string, b: string) => number;

export const compareText: Order = (a, b) => (a < b ? -1 : a > b ? 1 : 0);

/** Semver's order of identifiers: numbers go by size and before words, and a shorter list before a longer one. */
function compareLists(a: string[], b: string[]): number {
  for (let i = 0; i < Math.min(a.length, b.length); i++) {
    const [aNumeric, bNumeric] = [/^\d+$/.test(a[i]), /^\d+$/.test(b[i])];
    const order =
      aNumeric && bNumeric
        ? compareIntegers(BigInt(a[i]), BigInt(b[i]))
        : Number(bNumeric) - Number(aNumeric) || compareText(a[i], b[i]);
    if (order) return order;
  }
  return Math.sign(a.length - b.length);
}

/**
 * An order that splits a version into numbers and words, and drops the separators. `rankOf` places each word, and
 * 0 is the rank of a version's end. Numbers rank just above that.
 */
export function orderByWords(rankOf: (word: string) => number, compareSameRank: Order = () => 0): Order {
  const rank = (token?: string): number => (token === undefined ? 0 : /\d/.test(token) ? 0.5 : rankOf(token));
  return (a, b) => {
    const [x, y] = [a, b].map((version) => version.match(/\d+|[a-z]+/gi) ?? []);
    for (let at = 0; at < Math.max(x.length, y.length); at++) {
      const [p, q] = [x[at], y[at]];
      const order = rank(p) - rank(q) || (/\d/.test(p) ? compareLists([p], [q]) : compareSameRank(p, q));
      if (order) return Math.sign(order);
    }
    return 0;
  };
}

const runs = (text: string): string[] => text.match(/\d+|\D+/g) ?? [];
const compareNaturally: Order = (a, b) => compareLists(runs(a), runs(b));

/** `dev < a < b < rc < final < post`, as a list that `compareLists` can order. */
function pep440Key(stage: string): string[] {
  const { phase, preNumber, post, dev } = PEP440_STAGE.exec(stage)?.groups ?? {};
  const numberIn = (segment: string | undefined): string => segment?.replace(/\D/g, '') || '0';
  const rank = phase ? phaseRank(phase) + 1 : dev && !post ? 0 : 4;
  return [`${rank}`, numberIn(preNumber), post ? '1' : '0', numberIn(post), dev ? '0' : '1', numberIn(dev)];
}

/** RubyGems puts words before numbers, and reads a missing segment as 0. */
function compareGemStages(a: string, b: string): number {
  const [x, y] = [a, b].map((stage) => stage.replaceAll('-', '.pre.').match(/\d+|[a-z]+/gi) ?? []);
  for (let i = 0; i < Math.max(x.length, y.length); i++) {
    const [p, q] = [x[i] ?? '0', y[i] ?? '0'];
    const order = Number(/\d/.test(p)) - Number(/\d/.test(q)) || compareLists([p], [q]);
    if (order) return order;
  }
  return 0;
}

const identifiers = (stage: string): string[] => stage.slice(1).split('.');

function compareStages(a: Version, b: Version, dialect?: Dialect): number {
  const inPep440 = ({ stage }: Version): boolean => PEP440_STAGE.test(stage);
  if ((a.pep440 || b.pep440) && inPep440(a) && inPep440(b)) return compareLists(pep440Key(a.stage), pep440Key(b.stage));
  if (!a.stage || !b.stage) return Number(!a.stage) - Number(!b.stage);
  if (dialect === 'rubygems') return compareGemStages(a.stage, b.stage);
  if (a.stage[0] === '.') return compareMaven(`1${a.stage}`, `1${b.stage}`);
  if (dialect === 'nuget') return compareLists(identifiers(a.stage.toLowerCase()), identifiers(b.stage.toLowerCase()));
  // Where no ecosystem says otherwise, `rc10` follows `rc9`, because `next` counts that way.
  const sameWords = !followsSemver(dialect) && a.stage.replace(/\d+/g, '0') === b.stage.replace(/\d+/g, '0');
  return sameWords ? compareNaturally(a.stage, b.stage) : compareLists(identifiers(a.stage), identifiers(b.stage));
}

/** Parses a version for comparing. In semver, anything after a dash is a prerelease. */
function readFor(value: string, dialect?: Dialect): Version | undefined {
  const version = parseVersion(value, dialect);
  if (!version?.qualifier.startsWith('-') || !followsSemver(dialect)) return version;
  return { ...version, stage: version.stage + version.qualifier, qualifier: '' };
}

/** Orders as versions, in which `1.10` follows `1.9`. The build number breaks ties. */
export function compareVersions(a: string, b: string, dialect?: Dialect): number {
  const [aNumber, bNumber] = [parseDecimal(a), parseDecimal(b)];
  if (aNumber && bNumber && (aNumber.scale + bNumber.scale === 0 || aNumber.units < 0n || bNumber.units < 0n)) {
    return compareDecimals(aNumber, bNumber);
  }
  if (dialect === 'maven') return compareMaven(a, b);
  let [x, y] = [readFor(a, dialect), readFor(b, dialect)];
  const isInText = !x || !y;
  if (isInText) [x, y] = [a, b].map((text) => readFor(versionIn(text) ?? '', dialect));
  if (!x || !y) return compareNaturally(a, b);
  const numbers = ({ prefix, parts }: Version): string[] =>
    [/^\d+/.exec(prefix)?.[0] ?? '0', ...parts, '0', '0', '0'].slice(0, 5);
  const revision = (version: Version): string => (isSnapshot(version) ? '' : version.qualifier.replace(/^\D+$/, ''));
  return (
    compareLists(numbers(x), numbers(y)) ||
    compareStages(x, y, dialect) ||
    Number(isSnapshot(y)) - Number(isSnapshot(x)) ||
    compareNaturally(revision(x), revision(y)) ||
    compareNaturally(x.build, y.build) ||
    (isInText ? compareNaturally(a, b) : 0)
  );
}

/** Orders as numbers, in which `1.9` follows `1.10`, where both are numbers. */
export function compareNumbers(a: string, b: string, dialect?: Dialect): number {
  const [x, y] = [parseDecimal(a), parseDecimal(b)];
  return x && y ? compareDecimals(x, y) : compareVersions(a, b, dialect);
}
