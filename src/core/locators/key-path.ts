// Parses key paths and follows them through a document. Examples: `a.b[0].c`, `packages[""].version`,
// `package[name=foo].version`, `items[*].rev`, `manifest.@android:versionCode`.
import { NumbumpError } from '../basics/errors.ts';
import { MAX_DEPTH } from '../basics/limits.ts';
import { quoted } from '../basics/suggest.ts';
import type { Entry, Node, Scalar } from '../formats/tree.ts';

export type Step =
  | { kind: 'name'; name: string }
  | { kind: 'index'; index: number }
  | { kind: 'every' }
  | { kind: 'filter'; name: string; value: string };

const STRING = `"[^"]*"|'[^']*'`;
const STEP = new RegExp(
  `(?:^|\\.)(${STRING}|[^.[\\]]+)|\\[(?:(\\d+)|(\\*)|(${STRING})|([^=\\]]+)=(${STRING}|[^\\]]*))\\]`,
  'y',
);

const unquote = (text: string): string => (/^(".*"|'.*')$/s.test(text) ? text.slice(1, -1) : text);

export function parseKeyPath(path: string): Step[] {
  const steps: Step[] = [];
  for (let at = 0; at < path.length || !steps.length; at = STEP.lastIndex) {
    STEP.lastIndex = at;
    const match = steps.length < MAX_DEPTH && STEP.exec(path);
    if (!match) {
      const forms = 'a.b[0].c, a["b.c"] or a[name=b].c';
      throw new NumbumpError(`the key ${quoted(path)} cannot be read at column ${at + 1}. Write it like ${forms}`);
    }
    const [, name, index, every, quotedName, field, value] = match;
    if (index) steps.push({ kind: 'index', index: Number(index) });
    else if (every) steps.push({ kind: 'every' });
    else if (field) steps.push({ kind: 'filter', name: field.trim(), value: unquote(value.trim()) });
    else steps.push({ kind: 'name', name: unquote(name ?? quotedName) });
  }
  return steps;
}

export function childrenNamed(node: Node, name: string): Node[] {
  if (node.kind !== 'map') return [];
  return node.named?.(name) ?? node.entries.filter((entry) => entry.name === name).map((entry) => entry.node);
}

/** The entries whose names pass a test. This is quicker than filtering `entries` in a large lock file. */
export function entriesWhere(node: Node, test: (name: string) => boolean): Entry[] {
  if (node.kind !== 'map') return [];
  return node.where?.(test) ?? node.entries.filter(({ name }) => test(name));
}

export function scalarOf(node: Node | undefined): Scalar | undefined {
  return node?.kind === 'scalar' ? node : node?.kind === 'map' ? node.text : undefined;
}

/** The text of a node's child, or undefined. */
export function fieldOf(node: Node, name: string): string | undefined {
  return scalarOf(childrenNamed(node, name)[0])?.raw;
}

/** Called wherever a path ends early, with the nodes reached and the step that found nothing in them. */
export type OnMiss = (reached: Node[], step: Step) => void;

/** Follows the steps from `nodes`, which are siblings of one name. An index picks one of them, or an item of a list. */
export function select(nodes: Node[], steps: Step[], onMiss?: OnMiss): Node[] {
  if (!steps.length) return nodes;
  const [step, ...rest] = steps;
  if (step.kind === 'name') return nodes.flatMap((node) => selectNamed(node, step.name, rest, onMiss));
  const items = nodes.flatMap((node) => (node.kind === 'list' ? node.items : [node]));
  const chosen = items.filter((item, index) => {
    if (step.kind !== 'filter') return step.kind === 'every' || index === step.index;
    return fieldOf(item, step.name) === step.value;
  });
  if (!chosen.length) onMiss?.(items, step);
  return chosen.flatMap((item) => select([item], rest, onMiss));
}

function selectNamed(node: Node, first: string, steps: Step[], onMiss?: OnMiss): Node[] {
  // A name may contain dots, as Maven's `spring.version` does. So the next steps are joined on until a name exists.
  let name = first;
  for (let used = 0; ; used++) {
    const children = childrenNamed(node, name);
    if (children.length) return select(children, steps.slice(used), onMiss);
    const following = steps[used];
    if (following?.kind !== 'name') break;
    name += `.${following.name}`;
  }
  onMiss?.([node], { kind: 'name', name: first });
  return [];
}
