// Makes unified diffs in linear time. A bump changes lines in place, so no general diff algorithm is needed.
import { decode, detectEncoding, isUtf16 } from './encoding.ts';

const CONTEXT = 3;
const NEWLINE = 10;

/** A file's lines, found by offset. Bytes are not decoded, so a patch fits the file whatever its code page. */
class Lines {
  readonly #bytes: Buffer;
  readonly #starts = [0];

  constructor(bytes: Buffer) {
    const form = detectEncoding(bytes);
    this.#bytes = form && isUtf16(form.encoding) ? Buffer.from(decode('', bytes).text) : bytes;
    for (let at = this.#bytes.indexOf(NEWLINE); at >= 0; at = this.#bytes.indexOf(NEWLINE, at + 1))
      this.#starts.push(at + 1);
    if (this.#starts.at(-1) !== this.#bytes.length) this.#starts.push(this.#bytes.length);
  }

  get count(): number {
    return this.#starts.length - 1;
  }

  /** A line with its line ending. Each character is one byte. */
  at(index: number): string {
    return this.#bytes.toString('latin1', this.#starts[index], this.#starts[index + 1]);
  }
}

/** Lines `[start, end)` of the old file are replaced. `growth` is how many more lines the new file has there. */
interface ChangedLines {
  start: number;
  end: number;
  growth: number;
}

function changedRuns(old: Lines, now: Lines): ChangedLines[] {
  const growth = now.count - old.count;
  if (growth) {
    const shorter = Math.min(old.count, now.count);
    let [start, tail] = [0, 0];
    while (start < shorter && old.at(start) === now.at(start)) start++;
    while (start + tail < shorter && old.at(old.count - 1 - tail) === now.at(now.count - 1 - tail)) tail++;
    return [{ start, end: old.count - tail, growth }];
  }
  const runs: ChangedLines[] = [];
  for (let line = 0; line < old.count; line++) {
    if (old.at(line) === now.at(line)) continue;
    const last = runs.at(-1);
    if (last?.end === line) last.end++;
    else runs.push({ start: line, end: line + 1, growth });
  }
  return runs;
}

/** A path as git writes it in a diff header: in quotes and with octal escapes, if it has unusual characters. */
function header(prefix: string, path: string): string {
  const bytes = Buffer.from(prefix + path).toString('latin1');
  const escaped = bytes.replace(/[^ -~]|["\\]/g, (char) => `\\${char.charCodeAt(0).toString(8).padStart(3, '0')}`);
  return escaped === bytes ? bytes : `"${escaped}"`;
}

export interface DiffLine {
  kind: 'header' | 'context' | 'removed' | 'added';
  /** The line with its `+`, `-` or space, and its line ending. Each character is one byte. */
  text: string;
  /** For a changed line: what it was or becomes. */
  other?: string;
}

/** A change to one file. A new file has no `before`, and a deleted one has no `after`. */
export interface FileDiff {
  path: string;
  before?: Buffer;
  after?: Buffer;
}

export function* diffLines({ path, before, after }: FileDiff): Generator<DiffLine> {
  const [old, now] = [before, after].map((bytes) => new Lines(bytes ?? Buffer.alloc(0)));
  const runs = changedRuns(old, now);
  const [a, b] = [header('a/', path), header('b/', path)];
  const tab = path.includes(' ') ? '\t' : '';
  const modeLine = before && after ? '' : `${before ? 'deleted' : 'new'} file mode 100644\n`;
  const sides = `--- ${before ? a + tab : '/dev/null'}\n+++ ${after ? b + tab : '/dev/null'}\n`;
  if (runs.length) yield { kind: 'header', text: `diff --git ${a} ${b}\n${modeLine}${sides}` };

  function* emit(kind: DiffLine['kind'], from: number, to: number): Generator<DiffLine> {
    const [mark, lines, others] = kind === 'added' ? ['+', now, old] : [kind === 'removed' ? '-' : ' ', old, now];
    for (let index = from; index < to; index++) {
      const line = lines.at(index);
      const other = kind !== 'context' && old.count === now.count ? mark + others.at(index) : undefined;
      yield { kind, text: mark + (line.endsWith('\n') ? line : `${line}\n\\ No newline at end of file\n`), other };
    }
  }

  for (let first = 0, last = 0; first < runs.length; first = ++last) {
    while (runs[last + 1] && runs[last + 1].start - runs[last].end <= 2 * CONTEXT) last++;
    const [from, to] = [Math.max(0, runs[first].start - CONTEXT), Math.min(old.count, runs[last].end + CONTEXT)];
    const range = (length: number): string => `${length ? from + 1 : from},${length}`;
    yield { kind: 'header', text: `@@ -${range(to - from)} +${range(to - from + runs[first].growth)} @@\n` };
    let reached = from;
    for (const { start, end, growth } of runs.slice(first, last + 1)) {
      yield* emit('context', reached, start);
      yield* emit('removed', start, end);
      yield* emit('added', start, end + growth);
      reached = end;
    }
    yield* emit('context', reached, to);
  }
}
