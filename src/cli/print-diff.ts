import { isUtf8 } from 'node:buffer';
import { type DiffLine, diffLines, type FileDiff } from '../core/text/diff.ts';
import { highlight } from './highlight.ts';
import { type Output, paint, printable, writePieces } from './terminal.ts';

function readable(raw: string): string {
  const bytes = Buffer.from(raw, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : raw;
}

function forTerminal(output: Output, { kind, text, other }: DiffLine): string {
  const lines = readable(text).split(/\r?\n/).slice(0, -1);
  const render = (line: string, index: number): string => {
    if (kind === 'header') return paint(output, line.startsWith('@@') ? 'cyan' : 'bold', printable(line));
    if (kind === 'context' || index) return printable(line);
    return highlight(
      output,
      line,
      other && readable(other).replace(/\r?\n$/, ''),
      kind === 'added' ? 'green' : 'red',
      true,
    );
  };
  return lines.map((line, index) => `${render(line, index)}\n`).join('');
}

/** Prints a diff. A pipe or a file gets the exact bytes, so that `git apply` accepts it. */
export function printDiff(output: Output, files: FileDiff[]): void {
  function* pieces(): Generator<string> {
    for (const file of files)
      for (const line of diffLines(file)) yield output.isTerminal ? forTerminal(output, line) : line.text;
  }
  writePieces(output, pieces(), output.isTerminal ? 'utf8' : 'latin1');
}
