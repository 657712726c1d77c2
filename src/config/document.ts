// Parses a config into plain data, and keeps the line of each field for error messages.

import { checkDepth } from '../core/basics/limits.ts';
import { inFile, placed, placeOf, TextError } from '../core/basics/position.ts';
import { quoted } from '../core/basics/suggest.ts';
import { FORMATS } from '../core/formats/index.ts';
import type { Node } from '../core/formats/tree.ts';
import { oddSpaceError } from '../core/locators/odd-spaces.ts';
import type { TextFile } from '../core/text/encoding.ts';

export type FieldPath = (string | number)[];

export interface Document {
  data: unknown;
  /** The `file:line` of a field or, if it is missing, of its nearest parent. */
  placeAt(path: FieldPath): string;
}

const MAX_NODES = 500_000;
const NUMERIC_FIELDS = ['debounce', 'version'];
const QUOTE_GLOBS = 'Put quotes around a glob that begins with * or !';

const ODD_SPACE = String.raw`[\u00a0\u2000-\u200b\u202f\u205f\u3000]`;
/** Matches an unusual space where YAML needs a plain one. It also matches strings and comments, to skip them. */
const MISPLACED_SPACE = new RegExp(
  String.raw`"(?:[^"\\\r\n]|\\.)*"|'[^'\r\n]*'|(?<![^ \t\r\n])(?:#|//).*|(?<space>(?<=(?:^|^[ \t]*-|[:,[{])[ \t]{0,200})${ODD_SPACE}|${ODD_SPACE}(?=[ \t]{0,200}(?:$|#)))`,
  'gm',
);

/** Refuses unusual spaces, as in text pasted from a web page. They look normal, but YAML reads them as letters. */
function checkSpaces(file: TextFile): void {
  if (!new RegExp(ODD_SPACE).test(file.text)) return;
  for (const { groups, index } of file.text.matchAll(MISPLACED_SPACE)) {
    if (groups?.space) throw placed(oddSpaceError(file.text, index), file);
  }
}

async function parseRoots(file: TextFile): Promise<Node[]> {
  checkSpaces(file);
  const mustBeJson = file.path.endsWith('.json');
  let jsonFault: unknown;
  if (mustBeJson || (!/\.ya?ml$/.test(file.path) && /^\s*[{/]/.test(file.text))) {
    try {
      return (await FORMATS.json.load()).parse(file.text);
    } catch (error) {
      // It may still be YAML in flow style.
      jsonFault = error;
    }
  }
  try {
    if (!mustBeJson) return (await FORMATS.yaml.load()).parse(file.text);
  } catch (error) {
    if (error instanceof TextError && /alias|tag\b/i.test(error.message)) error.message += `. ${QUOTE_GLOBS}`;
    jsonFault ??= error;
  }
  throw placed(jsonFault, file);
}

function toData(root: Node): unknown {
  let nodes = 0;
  const convert = (node: Node, depth: number, name?: string): unknown => {
    checkDepth(depth, node.start);
    if (++nodes > MAX_NODES) throw new TextError('the aliases expand past the size limit of a config', node.start);
    if (node.kind === 'alias') {
      if (!node.target) throw new TextError(`*${node.name} is read as an alias. ${QUOTE_GLOBS}`, node.start);
      return convert(node.target, depth + 1, name);
    }
    if (node.kind === 'list') return node.items.map((item) => convert(item, depth + 1));
    if (node.kind === 'scalar' && NUMERIC_FIELDS.includes(name ?? ''))
      return /^\d+$/.test(node.raw) ? Number(node.raw) : node.value;
    // Other numbers stay text, because a float would turn `1.10` into 1.1, and cannot hold `0.1` exactly.
    if (node.kind === 'scalar') return typeof node.value === 'number' ? node.raw : node.value;
    const fields = new Map<string, unknown>();
    for (const entry of node.entries) {
      if (fields.has(entry.name)) throw new TextError(`${quoted(entry.name)} is given twice. Keep one`, entry.start);
      fields.set(entry.name, convert(entry.node, depth + 1, entry.name));
    }
    const { '<<': merged, ...own } = Object.fromEntries(fields);
    return Object.assign({}, ...[merged].flat().reverse(), own);
  };
  return convert(root, 0);
}

function offsetAt(node: Node, [step, ...rest]: FieldPath): number | undefined {
  const entry = node.kind === 'map' ? node.entries.find(({ name }) => name === step) : undefined;
  const child = entry?.node ?? (node.kind === 'list' ? node.items[Number(step)] : undefined);
  return child && (offsetAt(child, rest) ?? entry?.start ?? child.start);
}

/** Parses a config file. With `field`, the config is only that field of the file, and may be missing (undefined). */
export async function parseDocument(file: TextFile, field?: string): Promise<Document | undefined> {
  const [top, ...others] = await parseRoots(file);
  const extra = others.find((node) => node.kind !== 'scalar' || node.raw);
  if (extra)
    throw placed(new TextError('a config is one YAML document. Remove the "---" before this', extra.start), file);
  const root = field && top?.kind === 'map' ? top.entries.find(({ name }) => name === field)?.node : top;
  if (field && (!root || root === top)) return undefined;
  return {
    data: root && inFile(file, () => toData(root)),
    placeAt: (path) => placeOf(file, root ? (offsetAt(root, path) ?? root.start) : 0),
  };
}
