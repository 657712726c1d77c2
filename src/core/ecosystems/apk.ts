// The rules of apk, the package manager of Alpine and OpenWrt.
import { matching, type NumberRules } from '../schemes/number-rules.ts';
import { compareText, orderByWords } from '../schemes/order.ts';

const SUFFIXES = ['alpha', 'beta', 'pre', 'rc', '', 'cvs', 'svn', 'git', 'hg', 'p'];
const LETTER = 0.25;

function rankOf(word: string): number {
  if (word.startsWith('ZERO')) return 0.4;
  return word.startsWith('SUFFIX') ? (SUFFIXES.indexOf(word.slice(6)) - SUFFIXES.indexOf('')) / 100 : LETTER;
}

const compareWords = orderByWords(rankOf, compareText);

/** A part with a leading zero is compared as text, so 1.010 is below 1.09. It is turned into a word for that. */
const inWords = (version: string): string =>
  version
    .replace(/(?<=\.)0\d*/g, (part) => `ZERO${part.replace(/\d/g, (digit) => 'abcdefghij'[Number(digit)])}.`)
    .replaceAll('_', '.SUFFIX');

/** Sources: apk-package(5) and src/version.c in alpinelinux/apk-tools. */
export const APK_VERSION: NumberRules = {
  reader: 'apk',
  form: [
    matching(
      new RegExp(String.raw`^\d+(?:\.\d+)*[a-z]?(?:_(?:${SUFFIXES.filter(Boolean).join('|')})\d*)*(?:~[\da-f]+)?$`),
      'versions such as 1.2.3, 1.2.3a, 1.2.3_rc1 or 1.2.3_p1',
    ),
  ],
  order: (a, b) => compareWords(inWords(a), inWords(b)),
  build: 'fourth part',
};

/** The 3 of `1.2-r3`. */
export const APK_RELEASE: NumberRules = { reader: 'apk', form: [matching(/^\d+$/, 'a whole number')], isCounter: true };
