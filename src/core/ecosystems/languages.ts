// How programming languages read a number that is written in source code without quotes.

import type { NamedText } from '../basics/position.ts';
import { remembering } from '../basics/remember.ts';
import { readCode, type Syntax } from '../locators/code.ts';

export interface Language {
  name: string;
  files: RegExp;
  syntax: Syntax;
  /** How a number such as `010` is read. If this is not set, it is read as ten. */
  leadingZero?: 'octal' | 'invalid';
  /** Whether `1.10` still means what it says, and does not turn into 1.1. */
  keepsTrailingZeros?: boolean;
}

const LANGUAGES: Language[] = [
  { name: 'C', files: /\.(?:[ch](?:pp|xx)?|cc|hh|mm?|ino)(?:\.in)?$/i, syntax: 'c', leadingZero: 'octal' },
  { name: 'windres', files: /\.rc2?$/i, syntax: 'c', leadingZero: 'octal' },
  { name: 'Groovy', files: /\.(?:gradle|groovy)$/i, syntax: 'c', leadingZero: 'octal', keepsTrailingZeros: true },
  { name: 'Java', files: /\.java$/i, syntax: 'c', leadingZero: 'octal' },
  { name: 'Kotlin', files: /\.kts?$/i, syntax: 'c', leadingZero: 'invalid' },
  { name: 'Go', files: /\.go$/i, syntax: 'go', leadingZero: 'octal' },
  { name: 'JavaScript', files: /\.[cm]?[jt]sx?$/i, syntax: 'go', leadingZero: 'octal' },
  { name: 'PHP', files: /\.php$/i, syntax: 'php', leadingZero: 'octal' },
  { name: 'Ruby', files: /\.(?:rb|gemspec|podspec)$/i, syntax: 'ruby', leadingZero: 'octal' },
  // Perl's versions are decimals, so 1.10 and 1.1 are the same one.
  { name: 'Perl', files: /\.p[lm]$/i, syntax: 'hash', leadingZero: 'octal', keepsTrailingZeros: true },
  { name: 'Python', files: /\.py$/i, syntax: 'hash', leadingZero: 'invalid' },
  { name: 'the compiler', files: /\.(?:cs|rs|swift|dart)$/i, syntax: 'c' },
];

/** A number that ends an expression. One in a sentence, as in a page's text, is not a literal. */
const LITERAL = String.raw`(?<![\w.$#/])(?<n>\d[\d.]*)[uUlLfFdD]{0,3}[ \t]*(?:[;,)\]}]|$)`;

export const languageOf = (path: string): Language | undefined => LANGUAGES.find(({ files }) => files.test(path));

/** For each character of a source file, 1 if it belongs to a number outside strings and comments. */
export const literalMaskOf: (file: NamedText) => Uint8Array = remembering(({ path, text }: NamedText) => {
  const mask = new Uint8Array(text.length);
  for (const { start, value } of readCode(text, languageOf(path)?.syntax)(LITERAL))
    mask.fill(1, start, start + value.length);
  return mask;
});
