// Prints a plan: as a summary, as bare values, as JSON or as a diff.
import { type Bump, bumpsOf, type Listed, type Writes } from '../apply/writes.ts';
import type { Options } from './flags.ts';
import { highlight } from './highlight.ts';
import { type Output, paint, plural, printable, stdout, warn, writePieces } from './terminal.ts';

const MAX_LINES = 20;

function changeLine(output: Output, { file, line, from, to, rule }: Bump): string {
  const values = `${highlight(output, from, to, 'red')} → ${highlight(output, to, from, 'green')}`;
  return `${printable(file)}:${line}  ${values}  ${paint(output, 'dim', `(${printable(rule)})`)}\n`;
}

function* summaryLines(output: Output, rewrites: Listed[]): Generator<string> {
  const total = rewrites.reduce((sum, { count }) => sum + count, 0);
  if (total <= MAX_LINES) for (const change of bumpsOf(rewrites)) yield changeLine(output, change);
  else if (rewrites.length > MAX_LINES)
    yield `${plural(total, 'value')} changed in ${plural(rewrites.length, 'file')}\n`;
  else for (const { path, count } of rewrites) yield `${printable(path)}  ${plural(count, 'value')} changed\n`;
}

function* valueLines(output: Output, rewrites: Listed[]): Generator<string> {
  for (const { edits } of rewrites.filter(({ isLock }) => !isLock))
    for (const { to } of edits()) yield `${output.isTerminal ? printable(to) : to}\n`;
}

/** Like `JSON.stringify`, but also escapes the C1 control characters, which a terminal would act on. */
const toJson = (value: unknown): string =>
  JSON.stringify(value).replace(/[\x7f-\x9f]/g, (char) => `\\u00${char.charCodeAt(0).toString(16)}`);

/** Prints one JSON object on one line. It is written in pieces, because there may be millions of changes. */
export function printJson(output: Output, rewrites: Listed[], rest: object = {}): void {
  function* pieces(): Generator<string> {
    let separator = '';
    yield '{"changes":[';
    for (const change of bumpsOf(rewrites)) {
      yield separator + toJson(change);
      separator = ',';
    }
    const fields = toJson(rest).slice(1);
    yield `]${fields === '}' ? '' : ','}${fields}\n`;
  }
  writePieces(output, pieces());
}

/** Prints warnings, even with `--quiet`, because the user must learn of a missed bump. */
export function printWarnings(warnings: string[] = []): void {
  for (const warning of warnings.slice(0, MAX_LINES)) warn(`warning: ${warning}`);
  if (warnings.length > MAX_LINES) warn(`and ${plural(warnings.length - MAX_LINES, 'more warning')}`);
}

export async function report(
  plan: Pick<Writes, 'shown' | 'patch' | 'warnings'>,
  options: Options,
  output: Output = stdout,
  rest?: object,
): Promise<void> {
  printWarnings(plan.warnings);
  if (options.json) printJson(output, plan.shown, rest);
  else if (options.print) writePieces(output, valueLines(output, plan.shown));
  else if (options['dry-run']) (await import('./print-diff.ts')).printDiff(output, plan.patch);
  else if (!options.quiet) writePieces(output, summaryLines(output, plan.shown));
}

/** Whether explanations may be printed in addition to the result. */
export const mayExplain = ({ json, print, quiet }: Options): boolean => !json && !print && !quiet;
