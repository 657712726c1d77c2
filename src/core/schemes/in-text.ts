// Finds the main number of a short text. In `app2:v1.4.9-alpine3.19` that is the version 1.4.9.
import type { Span } from '../text/align.ts';
import { PLATFORM, STAGE } from './suffixes.ts';

/**
 * What follows a `+`. It includes another project's version, as in `+curl-8.9.0`, but not a platform, as in `+4-arm64`.
 */
const METADATA = String.raw`\+[\da-z]+(?:\.[\da-z]+|(?:[-_][a-z]+)*[-_]v?\d[\da-z]*)*`;
const VERSION = String.raw`(?<version>\d+(?:\.\d+)+(?:${STAGE})*(?:${METADATA})?)`;
const COMMA_VERSION = String.raw`\d+(?:(?:,\d+){2,3}|(?:, \d+){3})(?!,? ?\d)`;
const NUMBER = String.raw`0x[\da-f_]+|0o[0-7_]+|0b[01_]+|\d+(?:\.\d+)?e[+-]?\d+(?![\da-z])|${COMMA_VERSION}|\d{1,3}(?:_\d{3})+(?!\d)`;
/** Text that is attached to a version, as in `1.2.3-linux-x64`. Its digits are skipped. */
const ATTACHED = /[-_.][a-z][\w.-]*/iy;
const TERM = String.raw`(?<![a-z\d])(?:${PLATFORM}|(?:sha|utf|md|ipv|base|u?int|float)-?\d+|(?:s3|ec2)(?![a-z\d]))`;
const TOKEN = new RegExp(String.raw`(?<term>${TERM})(?!\.\d)|(?<number>${NUMBER})|${VERSION}|\d+`, 'gi');
const AFTER_WORD = /[a-z][-_]?$/i;
const AFTER_COUNTER_WORD = /(?<![a-z])(?:v|r|rev|build)[-_]?$/i;

interface Found extends Span {
  kind: 'version' | 'number' | 'in a word' | 'term';
}

function kindOf({ 0: token, index, input, groups }: RegExpExecArray): Found['kind'] {
  const [before, after] = [input.slice(Math.max(0, index - 8), index), input.slice(index + token.length).slice(0, 2)];
  const isNamed = AFTER_COUNTER_WORD.test(before);
  if (groups?.version) return /[a-z]$/i.test(before) && !isNamed ? 'in a word' : 'version';
  // A word with digits between its letters, such as k8s or i18n, is a technical term like the listed ones.
  if (groups?.term || (/[a-z]$/i.test(before) && /^[a-z]/i.test(after))) return 'term';
  return (AFTER_WORD.test(before) && !isNamed) || /^[a-z]/i.test(after) ? 'in a word' : 'number';
}

function* numbersIn(text: string): Generator<Found> {
  for (let at = 0; ; ) {
    TOKEN.lastIndex = at;
    const match = TOKEN.exec(text);
    if (!match) return;
    const [token, kind] = [match[0], kindOf(match)];
    at = match.index + token.length;
    const digits = match.groups?.term ? /\d+(?=\D*$)/.exec(token) : { 0: token, index: 0 };
    if (digits) yield { start: match.index + digits.index, value: digits[0], kind };
    ATTACHED.lastIndex = at;
    if (kind === 'version') at += ATTACHED.exec(text)?.[0].length ?? 0;
  }
}

/** The last version or number of a text. Digits that are part of a word count only if there are no others. */
export function mainNumberIn(text: string): Found | undefined {
  // The usual case is handled first, because compiling TOKEN would slow down every commit.
  if (/^\d+(?:\.\d+){0,3}$/.test(text))
    return { start: 0, value: text, kind: text.includes('.') ? 'version' : 'number' };
  const found = [...numbersIn(text)];
  const hasVersion = found.some(({ kind }) => kind === 'version');
  return found.findLast(({ kind }) => kind !== 'term' && !(hasVersion && kind === 'in a word')) ?? found.at(-1);
}

/** The main number of a text, if that is a version. */
export function versionIn(text: string): string | undefined {
  const main = mainNumberIn(text)?.value;
  return main?.includes('.') ? main : undefined;
}

/** The places where a token stands by itself, and not as part of a longer number or of a word. */
export function wholeTokens(text: string, token: string): Span[] {
  const spans: Span[] = [];
  for (let start = token ? text.indexOf(token) : -1; start >= 0; start = text.indexOf(token, start + token.length)) {
    const [before, after] = [text.slice(Math.max(0, start - 2), start), text.slice(start + token.length).slice(0, 2)];
    if (!/\d\.?$|[a-uw-z]$|[a-z]v$/i.test(before) && !/^(?:[a-z]|\.?\d)/i.test(after))
      spans.push({ start, value: token });
  }
  return spans;
}

/** Changes the main number of a text. If that is a version, its repeats in the text change too. */
export function changeMainNumber(text: string, change: (number: string) => string): string | undefined {
  const main = mainNumberIn(text);
  if (!main) return undefined;
  const repeats = main.value.includes('.') ? wholeTokens(text, main.value) : [];
  const to = change(main.value);
  return (repeats.some(({ start }) => start === main.start) ? repeats : [main]).reduceRight(
    (result, { start, value }) => result.slice(0, start) + to + result.slice(start + value.length),
    text,
  );
}
