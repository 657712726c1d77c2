// Adds lines to YAML in block style, or removes them. A library would reformat the whole file. These functions look
// only at indentation, so the caller must check the result by parsing it.

/** The lines from `start` up to `end`. */
interface Span {
  start: number;
  end: number;
}

const linesOf = (text: string): string[] => text.match(/.*\r?\n|.+/g) ?? [];
const indentOf = (line: string): number => line.search(/[^ ]|$/);
const isContent = (line: string): boolean => !/^(\s*(#|$)|---)/.test(line);
const contentIn = (lines: string[], { start, end }: Span): string[] => lines.slice(start, end).filter(isContent);

/** The lines of the key or list item that begins at `start`, with everything nested in it. */
function spanAt(lines: string[], start: number): Span {
  const [indent, isItem] = [indentOf(lines[start]), /^ *- /.test(lines[start])];
  const belongs = (line: string): boolean =>
    indentOf(line) > indent || (!isItem && indentOf(line) === indent && /^ *- /.test(line));
  let end = start + 1;
  for (let at = end; at < lines.length && (belongs(lines[at]) || !isContent(lines[at])); at++)
    if (lines[at].trim() && belongs(lines[at])) end = at + 1;
  return { start, end };
}

const inside = ({ start, end }: Span): Span => ({ start: start + 1, end });

/** The span of the whole text, and then the span of each key in the path, up to the first key that is missing. */
function spansAlong(lines: string[], path: string[]): Span[] {
  const spans = [{ start: -1, end: lines.length }];
  for (const key of path) {
    const body = inside(spans[spans.length - 1]);
    const pattern = new RegExp(`^ {${indentOf(contentIn(lines, body)[0] ?? '')}}["']?${key}["']?\\s*:`);
    const start = lines.findIndex((line, at) => at >= body.start && at < body.end && pattern.test(line));
    if (start < 0) break;
    spans.push(spanAt(lines, start));
  }
  return spans;
}

/** Appends lines to the value at a path, and creates any missing keys along that path. */
export function addToYaml(text: string, path: string[], added: string[]): string {
  const [lines, eol] = [linesOf(text), text.includes('\r\n') ? '\r\n' : '\n'];
  const spans = spansAlong(lines, path);
  const span = spans[spans.length - 1];
  const [first] = contentIn(lines, inside(span));
  const indent = first ? indentOf(first) : span.start < 0 ? 0 : indentOf(lines[span.start]) + 2;
  if (span.start >= 0) lines[span.start] = lines[span.start].replace(/: *(\[\]|\{\})/, ':');
  const nested = path
    .slice(spans.length - 1)
    .reduceRight((inner, key) => [`${key}:`, ...inner.map((line) => `  ${line}`)], added);
  if (span.end && !lines[span.end - 1].endsWith('\n')) lines[span.end - 1] += eol;
  return lines.toSpliced(span.end, 0, ...nested.map((line) => ' '.repeat(indent) + line + eol)).join('');
}

/** Removes a key, and each parent key that holds nothing else. */
export function removeFromYaml(text: string, path: string[]): string {
  const lines = linesOf(text);
  const spans = spansAlong(lines, path).slice(1);
  if (spans.length < path.length) return text;
  const own = spans[spans.length - 1];
  const { start } =
    spans.find((span, at) => span.end === own.end && own.start - span.start === spans.length - 1 - at) ?? own;
  return lines.toSpliced(start, own.end - start).join('');
}

/** Takes the first item that `matches` out of the list under a key. */
export function removeYamlItem(text: string, key: string, matches: (item: string) => boolean): string {
  const lines = linesOf(text);
  const [, list] = spansAlong(lines, [key]);
  for (let at = list ? list.start + 1 : 0; at < (list?.end ?? 0); ) {
    const { end } = isContent(lines[at]) ? spanAt(lines, at) : { end: at + 1 };
    if (matches(lines.slice(at, end).join(''))) {
      if (contentIn(lines, inside(list)).length === contentIn(lines, { start: at, end }).length)
        lines[list.start] = lines[list.start].replace(':', ': []');
      return lines.toSpliced(at, end - at).join('');
    }
    at = end;
  }
  return text;
}
