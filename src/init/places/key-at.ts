// The key that leads to a span of a structured file.
import { unlessFault } from '../../core/basics/errors.ts';
import type { NamedText } from '../../core/basics/position.ts';
import { FORMATS, formatOf } from '../../core/formats/index.ts';
import type { Node } from '../../core/formats/tree.ts';
import { loadReader } from '../../core/locators/key.ts';
import { childrenNamed, fieldOf, scalarOf } from '../../core/locators/key-path.ts';
import type { Span } from '../../core/text/align.ts';

/** Fields that tell the items of a list apart. An index would point elsewhere once an item is added. */
const NAMING_FIELDS = ['name', 'artifactId', 'id', '@Include', '@id', '@name'];

const nameStep = (name: string): string => (/^[^.[\]"']+$/.test(name) ? `.${name}` : `["${name}"]`);

function filterStep(item: Node): string | undefined {
  const field = NAMING_FIELDS.find((name) => /^[\w@/.:-]+$/.test(fieldOf(item, name) ?? ''));
  return field && `[${field}=${fieldOf(item, field)}]`;
}

function stepsTo(node: Node, isWanted: (node: Node) => boolean, isFlat: boolean): string | undefined {
  if (isWanted(node)) return '';
  const children =
    node.kind === 'map'
      ? node.entries
      : node.kind === 'list'
        ? node.items.map((item) => ({ node: item, name: undefined }))
        : [];
  for (const { name, node: child } of children) {
    const rest = stepsTo(child, isWanted, isFlat);
    if (rest === undefined) continue;
    if (name === undefined) return (filterStep(child) ?? '[*]') + rest;
    if (isFlat) return `.${name}`;
    const mayRepeat = childrenNamed(node, name).length > 1 || name === 'dependency';
    return nameStep(name) + ((mayRepeat && filterStep(child)) || '') + rest;
  }
  return undefined;
}

/** The key of the value at a span. Undefined unless the span is the whole value, apart from a leading `v`. */
export async function keyAt(file: NamedText, { start, value }: Span): Promise<string | undefined> {
  const format = formatOf(file.path);
  if (!format) return undefined;
  const read = await loadReader(format);
  const isWanted = (node: Node): boolean => {
    const scalar = scalarOf(node);
    return scalar?.raw.replace(/^v/, '') === value && scalar.start + scalar.raw.length === start + value.length;
  };
  const keys = unlessFault(() => read(file))?.map((root) => stepsTo(root, isWanted, Boolean(FORMATS[format].flat)));
  return keys?.find(Boolean)?.replace(/^\./, '');
}
