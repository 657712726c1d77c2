import { compileFinder } from '../../config/fields.ts';
import { loadConfig } from '../../config/load.ts';
import { NumbumpError } from '../../core/basics/errors.ts';
import { getFromFiles } from '../../one-off/get.ts';
import { realLocation } from '../../system/files.ts';
import { getValues, type Reading } from '../../workflows/get.ts';
import { checkFlagsMatchOperands, type Invocation, selectionOf } from '../flags.ts';
import { printJson } from '../report.ts';
import { printable, stdout, writePieces } from '../terminal.ts';
import { FLAG_SOURCE, fieldsOf } from './run-files.ts';

async function read({ options, operands }: Invocation): Promise<Reading[]> {
  const cwd = realLocation(process.cwd());
  if (!operands.length) return getValues(await loadConfig(cwd, options.config), selectionOf(options));
  if (operands.includes('-'))
    throw new NumbumpError('"get" reads files, not standard input. For a file named "-", write ./-');
  return getFromFiles(cwd, operands, compileFinder(fieldsOf(options), FLAG_SOURCE));
}

export async function run(invocation: Invocation): Promise<number> {
  checkFlagsMatchOperands(invocation.options, invocation.operands, 'get');
  const values = await read(invocation);
  const distinct = new Set(values.map(({ name, value }) => `${name} ${value}`));
  const lines = (distinct.size > 1 ? [...distinct] : [values[0].value]).map((line) => `${printable(line)}\n`);
  if (invocation.options.json) printJson(stdout, [], { values });
  else writePieces(stdout, lines);
  return 0;
}
