// Checks that a file's format or language will read a new value as it was meant.

import { type NamedText, TextError } from '../basics/position.ts';
import { quoted } from '../basics/suggest.ts';
import { type Language, languageOf, literalMaskOf } from '../ecosystems/languages.ts';
import { formatOf } from '../formats/index.ts';
import { takesSign } from '../locators/all.ts';
import type { Hit } from '../locators/types.ts';
import { parseDecimal } from '../schemes/decimal.ts';
import { compareNumbers } from '../schemes/order.ts';
import { type Search, tryLocate } from '../search/index.ts';
import { endOf } from '../text/align.ts';
import { type Edit, isDigit } from '../text/edits.ts';

/** How many characters around a value are looked at. */
const CONTEXT = 200;

/** Whether `1.2` of `1.2.3` would become `1.2.1`, and so make `1.2.1.3`. */
function addsPartInsideVersion(text: string, hit: Hit, to: string): boolean {
  if (!/^v?\d+(?:\.\d+)+$/.test(hit.value) || to.split('.').length <= hit.value.split('.').length) return false;
  return /^\.\d+(?![a-z\d])/i.test(text.slice(endOf(hit), endOf(hit) + CONTEXT));
}

/** Refuses a new value that is empty, or that the characters around it would turn into a different number. */
export function checkFit(text: string, { start, value, match, rewrite }: Hit, to: string): void {
  if (rewrite) return;
  if (to === '') throw new TextError(`the expression gives nothing in place of ${quoted(value)}. Correct it`, start);
  const cutsDigits =
    (isDigit(text[start - 1]) && isDigit(value[0])) || (isDigit(text[start + value.length]) && isDigit(value.at(-1)));
  if (cutsDigits && to.length !== value.length) {
    const cause = `the capture ${quoted(value)} is only part of a run of digits, and ${quoted(to)} would change its width`;
    throw new TextError(
      `${cause}. Capture the whole number: put \\D before the group, or make .* lazy with .*?`,
      start,
    );
  }
  if (match && addsPartInsideVersion(text, { start, value }, to)) {
    throw new TextError(
      `the capture ${quoted(value)} is only the start of a version, and ${quoted(to)} would add a part in its middle. Capture the whole version, as with ([\\d.]+)`,
      start,
    );
  }
  if (to[0] === '-' && value[0] !== '-' && !takesSign(text, start)) {
    throw new TextError(
      `${value} would become ${to}, which would not read back as negative here. Use a smaller step`,
      start,
    );
  }
}

const shapeOf = (value: string): string => value.replace(/^0(?=\d)/, '_').replace(/\d+/g, '0');

const trials = new WeakMap<NamedText, Set<string>>();

/** Refuses a value that would break the file's syntax. A change of digits alone cannot, so it is not tried. */
export function checkSyntax(file: NamedText, search: Search, { start, value }: Hit, to: string): void {
  if (!search.structured || shapeOf(value) === shapeOf(to)) return;
  // Each try parses the whole file, so equal edits are tried only once.
  const trial = [search.kind, search.key, file.text[start - 1], value, to, file.text[start + value.length]].join('\0');
  const passed = trials.get(file) ?? new Set();
  if (passed.has(trial)) return;
  const text = file.text.slice(0, start) + to + file.text.slice(start + value.length);
  if (!tryLocate(search, { path: file.path, text })?.some((hit) => hit.start === start && hit.value === to)) {
    throw new TextError(
      `${quoted(to)} would not read back as the value here. Put the value in quotes, or change the rule`,
      start,
    );
  }
  trials.set(file, passed.add(trial));
}

/** The text before and after an unquoted value, for the formats in which such a value has a type. */
const UNQUOTED: Record<string, [RegExp, RegExp]> = {
  json: [/(?:"\s*:|[[,])\s*$/, /^\s*(?:[,\]}/]|$)/],
  toml: [/[=[,]\s*$/, /^[ \t]*(?:[,\]}#\r\n]|$)/],
  yaml: [/(?::\s|"\s*:|(?:^|\s)-\s|[[{][^[\]{}]*,|\[)\s*(?:&\S+\s+)?$/, /^(?:[ \t]*(?:[,\]}\r\n]|$)|[ \t]+#)/],
};

function isInStringOrComment(text: string, start: number): boolean {
  const lineStart = Math.max(text.lastIndexOf('\n', start), text.lastIndexOf('\r', start)) + 1;
  return /["'#]/.test(text.slice(lineStart, start).replace(/"(?:[^"\\]|\\.)*"|'[^']*'/g, ''));
}

function isUnquoted({ text }: NamedText, format: string, { start, value }: Hit): boolean {
  const before = text.slice(Math.max(0, start - CONTEXT), start);
  const after = text.slice(start + value.length, start + value.length + CONTEXT);
  return UNQUOTED[format][0].test(before) && UNQUOTED[format][1].test(after);
}

/** Whether a higher version is lower as a number, as `6.10` is after `6.9`. `6.5` to `6.25` is lower on purpose. */
function fallsAsNumber(from: string, to: string): boolean {
  const [[whole, before], [sameWhole, after]] = [from.split('.'), to.split('.')];
  if (whole !== sameWhole || !before || !after || after.length <= before.length || after[0] === '0') return false;
  return compareNumbers(to, from) <= 0 && (after.endsWith('0') || Number(after) - Number(before) < 10);
}

/** The format or language in which a hit is a number without quotes. Undefined if it is text there. */
function numberReaderAt(
  file: NamedText,
  search: Search | undefined,
  hit: Hit,
): Omit<Language, 'files' | 'syntax'> | undefined {
  const format = search?.preset?.format ?? formatOf(file.path) ?? '';
  if (!UNQUOTED[format]) {
    const language = languageOf(file.path);
    const mask = language && parseDecimal(hit.value) ? literalMaskOf(file) : [];
    return mask[hit.start] && !mask[hit.start - 1] && !mask[hit.start + hit.value.length] ? language : undefined;
  }
  const isParsed = search?.key ?? search?.preset?.format;
  if (!isUnquoted(file, format, hit) || (!isParsed && isInStringOrComment(file.text, hit.start))) return undefined;
  return { name: format.toUpperCase(), leadingZero: format === 'yaml' ? undefined : 'invalid' };
}

const endsInZero = (value: string): boolean => /^\d+\.\d+0$/.test(value);

/** Whether a zero at the end of a new value matters. In a sum such as 1.25 + 0.25 it does not. */
function needsLastZero({ value, field }: Hit, to: string, search?: Search): boolean {
  const isVersion = field ? !field.rules.isDecimal : search?.writesGivenValue;
  // Where the file already has a number such as 1.50, the last zero does no harm.
  return Boolean(isVersion) && endsInZero(to) && !/\.0+$/.test(to) && !endsInZero(value);
}

/** Refuses a new value that would be misread without quotes: `6.10` is the number 6.1, and `6.9.1` is not a number. */
export function checkType(file: NamedText, search: Search | undefined, hit: Hit, to: string): void {
  const { value, start, rewrite } = hit;
  const [wasNumber, isNumber] = [value, to].map((text) => parseDecimal(text) !== undefined);
  const losesZero = isNumber && (fallsAsNumber(value, to) || needsLastZero(hit, to, search));
  const gainsZero = /^0\d/.test(to) && !/^0\d/.test(value);
  if (rewrite || (wasNumber === isNumber && !losesZero && !gainsZero)) return;
  const reader = numberReaderAt(file, search, hit);
  if (!reader) return;
  const refuse = (reading: string): never => {
    throw new TextError(`${value} would become ${to}, which ${reader.name} ${reading}. Put the value in quotes`, start);
  };
  if (!isNumber || (gainsZero && reader.leadingZero === 'invalid')) refuse('does not read as a number');
  if (!wasNumber || (losesZero && !reader.keepsTrailingZeros)) refuse(`reads as the number ${Number(to)}`);
}

const paddedNumbersIn = (text: string): string[] => text.match(/(?<![\w.])0+[1-9]\d*(?![\d.])/g) ?? [];

/** In C and many other languages a leading zero makes a number octal: `08` is an error, and `010` is eight. */
export function checkLeadingZeros(file: NamedText, { start, from, to }: Edit): void {
  const { text, path } = file;
  // The edit may be only a part of the number.
  const lead = isDigit(text[start - 1])
    ? (/\d*$/.exec(text.slice(Math.max(0, start - CONTEXT), start))?.[0] ?? '')
    : '';
  const padded = paddedNumbersIn(lead + to);
  const language = padded.length ? languageOf(path) : undefined;
  if (!language?.leadingZero || !literalMaskOf(file)[start + from.search(/\d/)]) return;
  const isMisread = (number: string): boolean => language.leadingZero === 'invalid' || Number(number) > 7;
  // Where the file already has `010`, it is meant as octal, and may count on to `017`.
  const isIntended = paddedNumbersIn(lead + from).some(isMisread);
  const wrong = padded.find((number) => /[89]/.test(number) || (isMisread(number) && !isIntended));
  if (!wrong) return;
  const reading =
    language.leadingZero === 'octal'
      ? 'reads a number with a leading zero as octal'
      : 'takes no number with a leading zero';
  throw new TextError(
    `${lead + from} would become ${lead + to}, but ${language.name} ${reading}. Remove the leading zero, or put the value in quotes`,
    start,
  );
}
