// Maven's order of versions. The source is ComparableVersion.java in apache/maven.
import { compareIntegers } from './decimal.ts';

/** In ascending order, with the release itself as the empty word. Maven puts every other word after all of these. */
const QUALIFIERS = ['alpha', 'beta', 'milestone', 'rc', 'snapshot', '', 'sp'];
const ALIASES = new Map(Object.entries({ cr: 'rc', ga: '', final: '', release: '' }));
const ALIASES_BEFORE_A_DIGIT = new Map(Object.entries({ a: 'alpha', b: 'beta', m: 'milestone' }));
/** Marks the start of a less significant group of items, as after a dash. */
const GROUP = '-';

type Item = bigint | string;

function itemsOf(version: string): Item[] {
  const groups: Item[][] = [[]];
  const text = version.toLowerCase();
  for (const { 0: token, index } of text.matchAll(/\d+|[^\d.-]+/g)) {
    const [isNumber, following] = [/\d/.test(token), text.charAt(index + token.length)];
    const word = (/\d/.test(following) ? ALIASES_BEFORE_A_DIGIT.get(token) : undefined) ?? ALIASES.get(token) ?? token;
    if (index > 0 && (text[index - 1] !== '.' || (!isNumber && !/[.-]/.test(following)))) groups.push([]);
    groups[groups.length - 1].push(isNumber ? BigInt(token) : word);
  }
  // A zero or an empty word at the end of a group is ignored: 1.0-rc is 1-rc.
  return groups.flatMap((items) => [GROUP, ...items.slice(0, items.findLastIndex(Boolean) + 1)]);
}

const kindOf = (item: Item): number => (typeof item === 'bigint' ? 2 : item === GROUP ? 1 : 0);
const rankOf = (word: string): number => (QUALIFIERS.includes(word) ? QUALIFIERS.indexOf(word) : QUALIFIERS.length);
/** What an item is compared with once the other version has ended. */
const paddingFor = (item: Item): Item => ['', GROUP, 0n][kindOf(item)];

function compareItems(a: Item, b: Item): number {
  if (a === b || kindOf(a) !== kindOf(b)) return kindOf(a) - kindOf(b);
  if (typeof a === 'bigint' || typeof b === 'bigint') return compareIntegers(BigInt(a), BigInt(b));
  return rankOf(a) - rankOf(b) || (a < b ? -1 : 1);
}

export function compareMaven(a: string, b: string): number {
  const [x, y] = [a, b].map((version) => {
    const items = itemsOf(version);
    return items.slice(0, items.findLastIndex((item) => item !== GROUP) + 1);
  });
  for (let at = 0; at < Math.max(x.length, y.length); at++) {
    const order = compareItems(x[at] ?? paddingFor(y[at]), y[at] ?? paddingFor(x[at]));
    if (order) return Math.sign(order);
  }
  return 0;
}
