// Reads the simple scalars of YAML: those on one line, with no tag, anchor or rare escape.
import { type Scalar, scalar } from './tree.ts';

const INDICATORS = '-?:,[]{}#&*!|>\'"%@`';
const FLOW_INDICATORS = ',[]{}';
const BOM = 0xfeff;
const NUMBER = /^(?:0o[0-7]+|0x[\da-fA-F]+|[-+]?(?:\.\d+|\d+(?:\.\d*)?)(?:[eE][-+]?\d+)?)$/;

export const endsWord = (char: string | undefined): boolean =>
  char === undefined || char === ' ' || char === '\n' || char === '\r' || char === '\t';

/** Whether a character is neither a control character nor a BOM. It is false past the end of the text. */
const isOrdinary = (code: number): boolean => code >= 0x20 && code !== BOM;

function plainEnd(text: string, start: number, inFlow: boolean): number | undefined {
  const endsAt = (at: number): boolean => endsWord(text[at]) || (inFlow && FLOW_INDICATORS.includes(text[at]));
  if (text[start] === '-' ? endsAt(start + 1) : INDICATORS.includes(text[start])) return undefined;
  let end: number | undefined;
  for (let at = start; isOrdinary(text.charCodeAt(at)); at++) {
    const char = text[at];
    if (char === ' ' ? text[at + 1] === '#' : char === ':' ? endsAt(at + 1) : inFlow && endsAt(at)) break;
    if (char !== ' ') end = at + 1;
  }
  return end;
}

function quotedEnd(text: string, start: number): number | undefined {
  const quote = text[start];
  for (let at = start + 1; isOrdinary(text.charCodeAt(at)); at++) {
    if (text[at] === quote) {
      if (quote === '"' || text[at + 1] !== quote) return at + 1;
      at++;
    } else if (text[at] === '\\' && quote === '"' && !'"\\/nrt'.includes(text[++at])) return undefined;
  }
  return undefined;
}

const isQuote = (char: string): boolean => char === '"' || char === "'";

/** The end of the simple scalar that begins at `start`, or undefined if there is none. */
export function scalarEnd(text: string, start: number, inFlow: boolean): number | undefined {
  return isQuote(text[start]) ? quotedEnd(text, start) : plainEnd(text, start, inFlow);
}

export function unquoted(written: string): string {
  if (written[0] === '"') return JSON.parse(written);
  return written[0] === "'" ? written.slice(1, -1).replaceAll("''", "'") : written;
}

/** The value of an unquoted scalar, by YAML 1.2's core schema. */
function meaningOf(plain: string): Scalar['value'] {
  if (/^(?:~|[Nn]ull|NULL)?$/.test(plain)) return null;
  if (/^(?:[Tt]rue|TRUE|[Ff]alse|FALSE)$/.test(plain)) return /^t/i.test(plain);
  if (/^(?:[-+]?\.(?:[Ii]nf|INF)|\.(?:nan|NaN|NAN))$/.test(plain)) return Number(plain.replace(/\.inf/i, 'Infinity'));
  return NUMBER.test(plain) ? Number(plain) : plain;
}

export function scalarAt(text: string, start: number, end: number): Scalar {
  const written = text.slice(start, end);
  if (isQuote(written[0])) return scalar(text, start + 1, end - 1, unquoted(written));
  return scalar(text, start, end, meaningOf(written));
}
