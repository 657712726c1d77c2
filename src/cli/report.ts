// A plan, as lines, values, JSON or a diff.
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

/** JSON leaves the C1 controls as they are, and a terminal would obey them. */
const toJson = (value: unknown): string =>
  JSON.stringify(value).replace(/[\x7f-\x9f]/g, (char) => `\\u00${char.charCodeAt(0).toString(16)}`);

/** One object on one line, written piecemeal because the changes may number millions. */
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

/** They are printed under `--quiet` too, since no bump is to be missed in silence. */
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

/** Whether plain remarks may be printed beside the result. */
export const isChatty = ({ json, print, quiet }: Options): boolean => !json && !print && !quiet;
