// Whether a new value would be read as itself where it is to stand.
import { formatOf } from './formats/index.ts';
import { takesSign } from './locators/all.ts';
import { type Search, tryLocate } from './locators/index.ts';
import type { Hit } from './locators/types.ts';
import { parseDecimal } from './schemes/decimal.ts';
import { compareNumbers } from './schemes/order.ts';
import { quoted } from './suggest.ts';
import { isDigit } from './text/edits.ts';
import { type NamedText, TextError } from './text/position.ts';

/** Refuses a value that would be read as another one where it stands. */
export function checkFit(text: string, { start, value, rewrite }: Hit, to: string): void {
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
  if (to[0] === '-' && value[0] !== '-' && !takesSign(text, start)) {
    throw new TextError(
      `${value} would become ${to}, which would not read back as negative here. Use a smaller step`,
      start,
    );
  }
}

const shapeOf = (value: string): string => value.replace(/^0(?=\d)/, '_').replace(/\d+/g, '0');

const trials = new WeakMap<NamedText, Set<string>>();

/** New digits cannot break a file's syntax. Anything else is tried first. */
export function checkSyntax(file: NamedText, search: Search, { start, value }: Hit, to: string): void {
  if (!search.structured || shapeOf(value) === shapeOf(to)) return;
  // One try stands for all that are alike, as each reads the whole file.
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

/** What stands before and after a whole value that has no quotes, in the formats that give such a value a type. */
const UNQUOTED: Record<string, [RegExp, RegExp]> = {
  json: [/(?:"\s*:|[[,])\s*$/, /^\s*(?:[,\]}/]|$)/],
  toml: [/[=[,]\s*$/, /^[ \t]*(?:[,\]}#\r\n]|$)/],
  yaml: [/(?::\s|"\s*:|(?:^|\s)-\s|[[{][^[\]{}]*,|\[)\s*(?:&\S+\s+)?$/, /^(?:[ \t]*(?:[,\]}\r\n]|$)|[ \t]+#)/],
};
const CONTEXT = 200;

function isInStringOrComment(text: string, start: number): boolean {
  const lineStart = Math.max(text.lastIndexOf('\n', start), text.lastIndexOf('\r', start)) + 1;
  return /["'#]/.test(text.slice(lineStart, start).replace(/"(?:[^"\\]|\\.)*"|'[^']*'/g, ''));
}

function isUnquoted({ text }: NamedText, format: string, { start, value }: Hit): boolean {
  const before = text.slice(Math.max(0, start - CONTEXT), start);
  const after = text.slice(start + value.length, start + value.length + CONTEXT);
  return UNQUOTED[format][0].test(before) && UNQUOTED[format][1].test(after);
}

/** `6.9` to `6.10` is a version's step. `6.5` to `6.25` is a subtraction. */
function fallsAsNumber(from: string, to: string): boolean {
  const [[whole, before], [sameWhole, after]] = [from.split('.'), to.split('.')];
  if (whole !== sameWhole || !before || !after || after.length <= before.length || after[0] === '0') return false;
  return compareNumbers(to, from) <= 0 && (after.endsWith('0') || Number(after) - Number(before) < 10);
}

/** In JSON, YAML and TOML an unquoted `6.10` is the number 6.1, and `6.9.1` is no number at all. */
export function checkType(file: NamedText, search: Search | undefined, hit: Hit, to: string): void {
  const { value, start, rewrite } = hit;
  const [wasNumber, isNumber] = [value, to].map((text) => parseDecimal(text) !== undefined);
  if (rewrite || (wasNumber === isNumber && !(isNumber && fallsAsNumber(value, to)))) return;
  const format = search?.preset?.format ?? formatOf(file.path) ?? '';
  if (!UNQUOTED[format] || !isUnquoted(file, format, hit)) return;
  const isParsed = search?.key ?? search?.preset?.format;
  if (!isParsed && isInStringOrComment(file.text, start)) return;
  const name = format.toUpperCase();
  const reading = isNumber ? `reads as the number ${Number(to)}` : 'does not read as a number';
  throw new TextError(`${value} would become ${to}, which ${name} ${reading}. Put the value in quotes`, start);
}
