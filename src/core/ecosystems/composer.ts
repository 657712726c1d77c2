import { matching, type NumberRules, suffixMatching } from '../schemes/number-rules.ts';
import { type Order, orderByWords } from '../schemes/order.ts';
import type { Ecosystem } from './ecosystem.ts';

/** PHP knows a word by its first letters, so `preview` is a patch level, which comes after the release. */
const WORD_RANKS: [RegExp, number][] = [
  [/^dev/, -4],
  [/^a/, -3],
  [/^b/, -2],
  [/^(?:RC|rc)/, -1],
  [/^p/, 1],
];
const UNKNOWN_WORD = -5;

/** The order of PHP's `version_compare`. Source: ext/standard/versioning.c in php/php-src. */
export const comparePhp: Order = orderByWords(
  (word) => WORD_RANKS.find(([start]) => start.test(word))?.[1] ?? UNKNOWN_WORD,
);

/** Composer compares four numbers, whatever is written. */
const normalised = (version: string): string =>
  version
    .toLowerCase()
    .replace(/[._-]?stable.*/, '')
    .replace(/^v?([\d.]*\d)/, (_, numbers) => `${numbers}.0.0.0`.split('.', 4).join('.'));

/** Source: `normalize` in src/VersionParser.php of composer/semver. */
const COMPOSER: NumberRules = {
  reader: 'Composer',
  form: [
    matching(
      /^v?(?:\d{1,5}(?:\.\d+){0,3}|\d{4}(?:[.:-]?\d\d){1,6}(?:[.:-]?\d{1,3})?)(?!\.?\d)/i,
      'up to four numbers, the first of at most five digits, or else a date',
    ),
    suffixMatching(
      /^(?:[._-]?(?:stable|beta|b|rc|alpha|a|patch|pl|p)(?:[.-]\d+|(?<!\d)\d+)*)?(?:[._-]?dev)?(?:\+\S+)?$/i,
      'only the suffixes -alpha, -beta, -RC and -patch, each with a number, and -dev without one',
    ),
  ],
  order: (a, b) => comparePhp(normalised(a), normalised(b)),
  ignoresMetadata: true,
  build: 'fourth part',
  preid: 'alpha',
};

export const composer: Ecosystem = {
  name: 'composer',
  presets: [
    {
      files: ['composer.json'],
      format: 'json',
      keys: ['version'],
      rules: COMPOSER,
      hint: 'Composer usually takes the version from a git tag',
    },
  ],
};
