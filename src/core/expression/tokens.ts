import { TextError } from '../basics/position.ts';

export interface Variable {
  /** `1`, `&`, `n`, `major`, or `+name` for a named group. */
  variable: string;
  start: number;
}

export type Token =
  | { kind: 'number' | 'symbol' | 'end'; text: string; start: number }
  | { kind: 'string'; text: string; start: number; pieces: (string | Variable)[] };

const VARIABLE = /\$(?:(\d+|&|[A-Za-z_]\w*)|\{(\d+|&|[A-Za-z_]\w*)\}|\+\{(\w+)\})/y;
const NUMBER = /0[xX][\da-fA-F]+|\d+(?:_\d{3})*(?:\.\d+)?/y;
const VERSION = /\d+(?:\.\d+){2,}/y;
// `++`, `--` and `..` are read whole, so that they are refused and not taken for two operators.
const SYMBOL = /[A-Za-z_]\w*|\*\*|<=>|[<>=!]=|\+\+|--|\.\.|\S/y;
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r' };

function matchAt(pattern: RegExp, source: string, start: number): RegExpExecArray | null {
  pattern.lastIndex = start;
  return pattern.exec(source);
}

function readVariable(source: string, start: number): [Variable, number] {
  const match = matchAt(VARIABLE, source, start);
  if (!match) throw new TextError('"$" starts no variable here. Inside a string, write \\$ for a dollar sign', start);
  return [{ variable: match[1] ?? match[2] ?? `+${match[3]}`, start }, start + match[0].length];
}

function readString(source: string, start: number): Token {
  const quote = source[start];
  const pieces: (string | Variable)[] = [];
  let literal = '';
  let at = start + 1;
  while (source[at] !== quote) {
    const [char, following = ''] = [source[at], source[at + 1]];
    if (char === undefined) throw new TextError(`the string has no closing ${quote}`, start);
    if (char === '\\' && (quote === '"' || following === quote || following === '\\')) {
      if (/\w/.test(following) && !ESCAPES[following])
        throw new TextError(`the escape \\${following} is not supported`, at);
      literal += ESCAPES[following] ?? following;
      at += 2;
    } else if (quote === '"' && char === '@' && following === '{') {
      throw new TextError('"@{" would run code, which is not allowed. Join the pieces with "."', at);
    } else if (quote === '"' && char === '$') {
      const [variable, end] = readVariable(source, at);
      pieces.push(literal, variable);
      [literal, at] = ['', end];
    } else {
      literal += source[at++];
    }
  }
  return { kind: 'string', text: source.slice(start, at + 1), start, pieces: [...pieces, literal] };
}

/** The token at or after an offset. A variable is a string of one piece. */
export function readToken(source: string, from: number): Token {
  const start = from + (matchAt(/\s*/y, source, from)?.[0].length ?? 0);
  const char = source[start];
  if (char === undefined) return { kind: 'end', text: '', start };
  if (char === '"' || char === "'") return readString(source, start);
  if (char === '$') {
    const [variable, end] = readVariable(source, start);
    return { kind: 'string', text: source.slice(start, end), start, pieces: [variable] };
  }
  const version = matchAt(VERSION, source, start)?.[0];
  if (version) return { kind: 'string', text: version, start, pieces: [version] };
  const number = matchAt(NUMBER, source, start);
  if (number) return { kind: 'number', text: number[0], start };
  return { kind: 'symbol', text: matchAt(SYMBOL, source, start)?.[0] ?? char, start };
}
