import { compareIntegers } from '../schemes/decimal.ts';
import { matching, type NumberRules, partsUpTo } from '../schemes/number-rules.ts';
import type { Ecosystem } from './ecosystem.ts';

const isDecimal = (version: string): boolean => /^\d+(?:\.[\d_]*)?$/.test(version);

/** Perl reads a decimal's fraction in groups of three digits: 1.02 is v1.20.0, and 0.100 is below 0.99. */
function partsOf(version: string): bigint[] {
  const plain = version.replaceAll('_', '');
  const [whole, fraction = ''] = plain.split('.');
  const groups = fraction.match(/\d{1,3}/g)?.map((group) => group.padEnd(3, '0')) ?? [];
  return (isDecimal(plain) ? [whole, ...groups] : (plain.match(/\d+/g) ?? [])).map(BigInt);
}

/** Source: the manual page version::Internals. */
const PERL: NumberRules = {
  reader: 'Perl',
  form: [
    matching(/^v?\d+(?:(?:\.\d+)+(?:_\d+)?)?$/, 'a decimal such as 1.02 or 1.02_01, or a version such as v1.2.3'),
    {
      takes: 'parts of at most 999 after the first',
      accepts: (value) => isDecimal(value) || partsUpTo([Infinity, 999]).accepts(value),
    },
    partsUpTo([2 ** 31 - 1, Infinity]),
  ],
  order(a, b) {
    const [x, y] = [a, b].map(partsOf);
    const orders = (x.length > y.length ? x : y).map((_, at) => compareIntegers(x[at] ?? 0n, y[at] ?? 0n));
    return orders.find(Boolean) ?? 0;
  },
  build: 'last part',
  isDecimal: true,
};

const ASSIGNMENT = String.raw`\$(?:\w+::)*VERSION\s*(?:\)\s*)?=\s*(?:(?:version->(?:declare|new|parse)|qv)\s*\(\s*)?(?:["']|qq?[{(/])?`;
const ARGUMENT = String.raw`\b(?:VERSION|dist_version)["']?\s*=>\s*["']?`;
const VALUE = String.raw`(?<n>v?\d(?:[\w.+-]*\w)?)`;
/** The last form is the one in a module's documentation: "Version 0.99". */
const IN_SOURCE = String.raw`(?:${ASSIGNMENT}|${ARGUMENT}|\bpackage\s+[\w:]+\s+|\bversion\s+)${VALUE}`;

/** Perl has no preset. Its rules hold where a `match`, `marker` or `key` finds a module's version. */
export const perl: Ecosystem = {
  name: 'perl',
  presets: [],
  alsoKeptIn: [
    { files: ['*.pm', '*.pl', '*.pod'], pattern: IN_SOURCE, rules: PERL },
    { files: ['*'], pattern: IN_SOURCE, rulesIn: (text) => (/^#!.*\bperl\b/.test(text) ? PERL : undefined) },
    { files: ['dist.ini'], pattern: String.raw`^version[ \t]*=[ \t]*${VALUE}`, rules: PERL },
    { files: ['META.json'], format: 'json', keys: ['version'], rules: PERL },
    { files: ['META.yml'], format: 'yaml', keys: ['version'], rules: PERL },
  ],
};
