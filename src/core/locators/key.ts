import { withFileInMemoryError } from '../basics/memory.ts';
import { type NamedText, TextError } from '../basics/position.ts';
import { nearest, quoted } from '../basics/suggest.ts';
import { FORMATS, formatOf } from '../formats/index.ts';
import type { Node, Parse } from '../formats/tree.ts';
import { parseDecimal } from '../schemes/decimal.ts';
import {
  childrenNamed,
  entriesWhere,
  fieldOf,
  type OnMiss,
  parseKeyPath,
  type Step,
  scalarOf,
  select,
} from './key-path.ts';
import type { Hit, Locator } from './types.ts';

const trees = new WeakMap<NamedText, Map<Parse, Node[]>>();

/** Parses a file once, however many keys are looked up in it. */
export async function loadReader(format: string): Promise<(file: NamedText) => Node[]> {
  const { parse } = await FORMATS[format].load();
  return (file) => {
    const parsed = trees.get(file) ?? new Map<Parse, Node[]>();
    const roots = parsed.get(parse) ?? withFileInMemoryError(file.path, () => parse(file.text));
    trees.set(file, parsed.set(parse, roots));
    return roots;
  };
}

type Fill = (name: string) => string;

function filled(step: Step, fill: Fill): Step {
  if (step.kind === 'filter') return { ...step, value: fill(step.value) };
  return step.kind === 'name' ? { ...step, name: fill(step.name) } : step;
}

export function selectKey(roots: Node[], key: string, onMiss?: OnMiss, fill: Fill = String): Node[] {
  const steps = parseKeyPath(key).map((step) => filled(step, fill));
  return roots.flatMap((root) => select([root], steps, onMiss));
}

export const textAt = (roots: Node[], key: string): string | undefined => scalarOf(selectKey(roots, key)[0])?.raw;

export function selectIn(format: string, roots: Node[], path: string, onMiss?: OnMiss, fill: Fill = String): Node[] {
  const { flat, ignoresCase } = FORMATS[format];
  if (!flat) return selectKey(roots, path, onMiss, fill);
  const key = fill(path);
  const [exact, lowerCase] = [childrenNamed(roots[0], key), key.toLowerCase()];
  const [alike] =
    ignoresCase && !exact.length ? entriesWhere(roots[0], (name) => name.toLowerCase() === lowerCase) : [];
  const found = alike ? childrenNamed(roots[0], alike.name) : exact;
  if (!found.length) onMiss?.(roots, { kind: 'name', name: key });
  return found;
}

export function hitOf(node: Node, key: string): Hit {
  const value = scalarOf(node);
  // Adding one to the last digit would be wrong for a date, or for a number such as 1e5.
  if (
    value &&
    (value.isDate || (typeof value.value === 'number' && /\d/.test(value.raw) && !parseDecimal(value.raw)))
  ) {
    throw new TextError(
      `${quoted(value.raw)} is not a number in plain digits. Write it in decimal or hexadecimal`,
      value.start,
    );
  }
  if (value) return { start: value.start, value: value.raw };
  if (node.kind === 'alias')
    throw new TextError(`${key} is the alias *${node.name}. Name the key that has &${node.name}`, node.start);
  const inherited = fieldOf(node, 'workspace') === 'true';
  const cause = inherited
    ? "is inherited. The real one is workspace.package.version in the workspace's Cargo.toml"
    : `is a ${node.kind === 'list' ? 'list' : 'table'}, not a number. Name one value inside it`;
  throw new TextError(`${key} ${cause}`, node.start);
}

/** The first names in a table, for suggestions. There is a limit, because a table may have millions. */
function someNamesIn(node: Node | undefined): string[] {
  let seen = 0;
  return node ? entriesWhere(node, () => seen++ < 20_000).map(({ name }) => name) : [];
}

function describeMiss(reached: Node[], step: Step): string {
  const [first] = reached;
  if (first?.kind === 'alias')
    return `The path goes through the alias *${first.name}: name the key that has &${first.name}`;
  if (step.kind === 'index' || step.kind === 'every') return `The list has ${reached.length} items`;
  if (step.kind === 'name' && first?.kind === 'list')
    return 'The path goes through a list: choose with [0], [name=value] or [*]';
  const choices =
    step.kind === 'filter'
      ? nearest(
          step.value,
          reached.flatMap((node) => fieldOf(node, step.name) ?? []),
          5,
        )
      : nearest(step.name, someNamesIn(first), 5);
  return choices.length
    ? `Nearest ${step.kind === 'filter' ? `values of ${step.name}` : 'keys'}: ${choices.join(', ')}`
    : 'There are no keys at that place';
}

export async function keyLocator(key: string, path: string, fill: Fill = String): Promise<Locator> {
  const format = formatOf(path);
  if (!format) {
    const known = 'JSON, YAML, TOML, XML, plist, INI, .properties or .env';
    const cause = `a key needs a file whose name shows its format (${known}). Use match or marker here`;
    return { find: () => [], explainMiss: () => ({ cause }) };
  }
  const read = await loadReader(format);
  const nodes = (file: NamedText, onMiss?: OnMiss): Node[] => {
    const roots = read(file);
    return withFileInMemoryError(file.path, () => selectIn(format, roots, key, onMiss, fill));
  };
  return {
    structured: true,
    find: (file) =>
      nodes(file)
        .map((node) => hitOf(node, key))
        .sort((a, b) => a.start - b.start),
    explainMiss(file) {
      let hint = 'The file is empty';
      let offset: number | undefined;
      nodes(file, (reached, step) => {
        [hint, offset] = [describeMiss(reached, step), reached[0]?.start];
      });
      return { cause: `the key ${quoted(fill(key))} was not found. ${hint}`, offset };
    },
  };
}
