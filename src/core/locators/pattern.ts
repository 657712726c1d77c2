// Compiles and runs the user's regular expressions. It translates Perl and Python syntax that JavaScript lacks, and
// matches under a time limit.
import { NumbumpError } from '../basics/errors.ts';
import { timeLimit } from '../basics/time-limit.ts';
import type { Groups } from '../expression/variables.ts';

export interface Pattern {
  source: string;
  regex: RegExp;
  groups: Groups;
}

const BATCH = 4096;
// JavaScript would silently read each of these as a plain letter.
const ANCHORS: Record<string, string> = { '\\A': '(?<![^])', '\\z': '(?![^])', '\\Z': '(?=\\r?\\n?(?![^]))' };
const POSIX_CLASSES: Record<string, string> = {
  '[:digit:]': '0-9',
  '[:xdigit:]': '0-9a-fA-F',
  '[:alpha:]': 'a-zA-Z',
  '[:alnum:]': 'a-zA-Z0-9',
  '[:upper:]': 'A-Z',
  '[:lower:]': 'a-z',
  '[:space:]': '\\s',
  '[:blank:]': ' \\t',
};

function translate(source: string): string {
  let inClass = false;
  return source.replace(/\\.|\[:[a-z]+:\]|\(\?P<|[[\]]/gs, (piece) => {
    if (piece === '[' || piece === ']') inClass = piece === '[';
    if (/^\\[KGQERX]$/.test(piece)) throw new SyntaxError(`${piece} is not supported; put the value in a group`);
    if (inClass) return piece === '\\h' ? ' \\t' : (POSIX_CLASSES[piece] ?? piece);
    return piece === '(?P<' ? '(?<' : piece === '\\h' ? '[ \\t]' : (ANCHORS[piece] ?? piece);
  });
}

export function compilePattern(source: string, extraFlags = ''): Pattern {
  const [prefix, inline] = /^\(\?([ims]+)\)/.exec(source) ?? ['', ''];
  // The `u` flag would refuse harmless escapes such as `\-`, so it is set only where it is needed.
  const flags = [...new Set(`gm${extraFlags}${inline}${/\\[pP]\{/.test(source) ? 'u' : ''}`)].join('');
  try {
    const regex = new RegExp(translate(source.slice(prefix.length)), flags);
    // The empty alternative matches at once, and the result lists every group.
    const probe = new RegExp(`|${regex.source}`, flags).exec('') as RegExpExecArray;
    return { source, regex, groups: { count: probe.length - 1, names: Object.keys(probe.groups ?? {}) } };
  } catch (error) {
    const reason = (error as Error).message.split(': ').at(-1);
    throw new NumbumpError(`the pattern ${source.slice(0, 200)} is not a valid regular expression: ${reason}`);
  }
}

/** Every match, found a batch at a time so that millions need not be held at once. */
export function* matchesOf({ source, regex }: Pattern, text: string): Generator<RegExpExecArray> {
  const timed = timeLimit(source, text.length);
  let position = 0;
  const nextBatch = (): RegExpExecArray[] => {
    const batch: RegExpExecArray[] = [];
    regex.lastIndex = position;
    while (batch.length < BATCH) {
      const match = regex.exec(text);
      if (!match) break;
      batch.push(match);
      if (match[0] === '') regex.lastIndex += (text.codePointAt(regex.lastIndex) ?? 0) > 0xffff ? 2 : 1;
    }
    position = regex.lastIndex;
    return batch;
  };
  for (let full = true; full; ) {
    const batch = timed(nextBatch);
    full = batch.length === BATCH;
    yield* batch;
  }
}
