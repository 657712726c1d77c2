import { compareDecimals, compareIntegers, parseDecimal } from './decimal.ts';
import { PEP440_STAGE, parseVersion, phaseRank, type Version } from './version.ts';

export type Order = (a: string, b: string) => number;

const compareText: Order = (a, b) => (a < b ? -1 : a > b ? 1 : 0);

/** Numbers by size and before words, a shorter list before a longer one: semver's rule for identifiers. */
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

const runs = (text: string): string[] => text.match(/\d+|\D+/g) ?? [];
const compareNaturally: Order = (a, b) => compareLists(runs(a), runs(b));

/** `dev < a < b < rc < final < post`, as a list that `compareLists` can order. */
function pep440Key(stage: string): string[] {
  const { phase, preNumber, post, dev } = PEP440_STAGE.exec(stage)?.groups ?? {};
  const numberIn = (segment: string | undefined): string => segment?.replace(/\D/g, '') || '0';
  const rank = phase ? phaseRank(phase) + 1 : dev && !post ? 0 : 4;
  return [`${rank}`, numberIn(preNumber), post ? '1' : '0', numberIn(post), dev ? '0' : '1', numberIn(dev)];
}

function compareStages(a: Version, b: Version): number {
  if (a.pep440 || b.pep440) return compareLists(pep440Key(a.stage), pep440Key(b.stage));
  if (!a.stage || !b.stage) return Number(!a.stage) - Number(!b.stage);
  // Unlike semver, `rc10` follows `rc9`: that is where `next` takes it.
  const sameWords = a.stage.replace(/\d+/g, '0') === b.stage.replace(/\d+/g, '0');
  return sameWords
    ? compareNaturally(a.stage, b.stage)
    : compareLists(a.stage.slice(1).split('.'), b.stage.slice(1).split('.'));
}

/** Orders as versions, in which `1.10` follows `1.9`. The build number breaks ties. */
export function compareVersions(a: string, b: string, pep440 = false): number {
  const [aNumber, bNumber] = [parseDecimal(a), parseDecimal(b)];
  if (aNumber && bNumber && (aNumber.scale + bNumber.scale === 0 || aNumber.units < 0n || bNumber.units < 0n)) {
    return compareDecimals(aNumber, bNumber);
  }
  const [x, y] = [parseVersion(a, pep440), parseVersion(b, pep440)];
  if (!x || !y) return compareNaturally(a, b);
  const numbers = ({ prefix, parts }: Version): string[] =>
    [/^\d+/.exec(prefix)?.[0] ?? '0', ...parts, '0', '0', '0'].slice(0, 5);
  const isSnapshot = ({ qualifier }: Version): number => Number(qualifier === '-SNAPSHOT');
  return (
    compareLists(numbers(x), numbers(y)) ||
    compareStages(x, y) ||
    isSnapshot(y) - isSnapshot(x) ||
    compareNaturally(x.build, y.build)
  );
}

/** Orders as numbers, in which `1.9` follows `1.10`, where both are numbers. */
export const compareNumbers: Order = (a, b) => {
  const [x, y] = [parseDecimal(a), parseDecimal(b)];
  return x && y ? compareDecimals(x, y) : compareVersions(a, b);
};
