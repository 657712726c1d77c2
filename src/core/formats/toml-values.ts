// The strings, numbers and dates of TOML 1.1.
import type { Cursor } from './cursor.ts';
import { type Scalar, scalar } from './tree.ts';

const CONTROLS = '\\0-\\x08\\n-\\x1f\\x7f';
const sticky = (source: string): RegExp => new RegExp(source, 'y');

export const COMMENT: RegExp = sticky(`#[^${CONTROLS}]*`);
const BASIC = sticky(`[^"\\\\${CONTROLS}]*`);
const LITERAL = sticky(`[^'${CONTROLS}]*`);
const LINE_END = /\r?\n/y;
const ESCAPE =
  /\\(?:[btnfre"\\]|x[\da-fA-F]{2}|(?:u|U0000)(?![dD][89a-fA-F])[\da-fA-F]{4}|U00(?:0[1-9a-fA-F]|10)[\da-fA-F]{4})/y;
const JOINED_LINE = /\\[ \t]*\r?\n[ \t\r\n]*/y;
const ESCAPES = new RegExp(`${ESCAPE.source}|${JOINED_LINE.source}`, 'g');
const ESCAPED: Record<string, string> = {
  b: '\b',
  t: '\t',
  n: '\n',
  f: '\f',
  r: '\r',
  e: '\x1b',
  '"': '"',
  '\\': '\\',
};

// Underscores are checked separately: a repeated group would overflow the pattern's stack on a long number.
const DIGITS = '\\d[\\d_]*';
const NUMBER = sticky(
  `0x[\\da-fA-F][\\da-fA-F_]*|0o[0-7][0-7_]*|0b[01][01_]*|[+-]?(?:inf|nan|(?:0|[1-9][\\d_]*)(?:\\.${DIGITS})?(?:[eE][+-]?${DIGITS})?)`,
);
const HOUR_AND_MINUTE = '(?:[01]\\d|2[0-3]):[0-5]\\d';
const TIME = `${HOUR_AND_MINUTE}(?::(?:[0-5]\\d|60)(?:\\.\\d+)?)?`;
const DATE = sticky(`\\d{4}-\\d\\d-\\d\\d(?:[Tt ]${TIME}(?:[Zz]|[+-]${HOUR_AND_MINUTE})?)?|${TIME}`);

const quotesAt = (text: string, at: number): number => (text[at + 1] === text[at] && text[at + 2] === text[at] ? 3 : 1);

export function skipString(cursor: Cursor): void {
  const { text, at: start } = cursor;
  const quote = text[start];
  const isMultiline = quotesAt(text, start) === 3;
  cursor.at += isMultiline ? 3 : 1;
  for (;;) {
    cursor.skip(quote === '"' ? BASIC : LITERAL);
    if (cursor.take(quote)) {
      let run = 1;
      // One or two quotes may come just before the closing three.
      while (isMultiline && run < 5 && cursor.take(quote)) run++;
      if (!isMultiline || run >= 3) return;
    } else if (cursor.next === '\\') {
      if (!cursor.skip(ESCAPE) && !(isMultiline && cursor.skip(JOINED_LINE))) cursor.fail('invalid escape');
    } else if (!isMultiline || !cursor.skip(LINE_END)) {
      if (/^[\r\n]?$/.test(cursor.next ?? '')) cursor.fail('the string has no end', start);
      cursor.fail('control character in a string');
    }
  }
}

function isRealDay(date: string): boolean {
  const [year, month, day] = date.split('-').map(Number);
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return day >= 1 && day <= [31, isLeap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1];
}

export function skipScalar(cursor: Cursor): void {
  const { text, at: start, next } = cursor;
  if (next === '"' || next === "'") skipString(cursor);
  else if (cursor.skip(DATE)) {
    if (text[start + 4] === '-' && !isRealDay(text.slice(start, start + 10))) cursor.fail('no such date', start);
  } else if (cursor.skip(NUMBER)) {
    const written = text.slice(start, cursor.at);
    if (written.includes('_') && (written[1] === 'x' ? /__|_$/ : /_(?!\d)/).test(written))
      cursor.fail('"_" must be between two digits', start);
  } else if (!cursor.take('true') && !cursor.take('false')) cursor.fail('value expected. Text needs quotes');
}

function unescaped(written: string): string {
  if (!/[xuU]/.test(written[1])) return ESCAPED[written[1]] ?? '';
  return String.fromCodePoint(Number.parseInt(written.slice(2), 16));
}

/** The value of a well-formed string, with its quotes removed and its escapes decoded. */
export function stringAt(text: string, start: number, end: number): string {
  const quotes = quotesAt(text, start);
  const inner = text.slice(start + quotes, end - quotes);
  const lines = quotes === 3 ? inner.replaceAll('\r\n', '\n').replace(/^\n/, '') : inner;
  return text[start] === '"' && lines.includes('\\') ? lines.replace(ESCAPES, unescaped) : lines;
}

export function scalarAt(text: string, start: number, end: number): Scalar {
  if (text[start] === '"' || text[start] === "'") {
    const quotes = quotesAt(text, start);
    return scalar(text, start + quotes, end - quotes, stringAt(text, start, end));
  }
  const written = text.slice(start, end);
  if (/^\d+[-:]/.test(written)) return { ...scalar(text, start, end), isDate: true };
  if (written === 'true' || written === 'false') return scalar(text, start, end, written === 'true');
  return scalar(text, start, end, Number(written.replaceAll('_', '').replace('inf', 'Infinity')));
}
