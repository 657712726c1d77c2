// Adds a member to JSON text, or removes one. The rest of the text stays as it is.
import { findNodeAtLocation, type Node, parseTree } from 'jsonc-parser';

const nodeAt = (text: string, path: string[]): Node | undefined => findNodeAtLocation(parseTree(text) as Node, path);
const endOf = ({ offset, length }: Node): number => offset + length;

/** The text of a new member. `gap` is the white space before the object's first member, whose layout is copied. */
function member([key, ...rest]: string[], value: string, gap: string, indent: string): string {
  const inner = rest.length
    ? `{${gap}${indent}${member(rest, value, gap + indent, indent)}${gap}}`
    : JSON.stringify(value);
  return `${JSON.stringify(key)}: ${inner}`;
}

/** Sets the string at a path, and creates any missing objects along that path. */
export function setInJson(text: string, path: string[], value: string): string {
  const depth = path.findIndex((_, index) => !nodeAt(text, path.slice(0, index + 1)));
  const node = nodeAt(text, depth < 0 ? path : path.slice(0, depth)) as Node;
  if (depth < 0) return text.slice(0, node.offset) + JSON.stringify(value) + text.slice(endOf(node));
  const [first, last] = [node.children?.[0], node.children?.at(-1)];
  const gap = first ? (/^\s*/.exec(text.slice(node.offset + 1, first.offset))?.[0] ?? '') : '';
  const indent = gap.includes('\n') ? (/\n([ \t]*)"/.exec(text)?.[1] ?? '') : '';
  const at = last ? endOf(last) : node.offset + 1;
  return `${text.slice(0, at)}${last ? ',' : ''}${gap}${member(path.slice(depth), value, gap, indent)}${text.slice(at)}`;
}

/** Removes the member at a path, and the objects that this leaves empty. The outermost `kept` objects always stay. */
export function removeFromJson(text: string, path: string[], kept = 0): string {
  const property = nodeAt(text, path)?.parent;
  const siblings = property?.parent?.children;
  if (!property?.parent || !siblings) return text;
  if (siblings.length === 1 && path.length > kept + 1) return removeFromJson(text, path.slice(0, -1), kept);
  const previous = siblings[siblings.indexOf(property) - 1];
  if (previous) return text.slice(0, endOf(previous)) + text.slice(endOf(property));
  return text.slice(0, property.parent.offset + 1) + text.slice(endOf(property)).replace(/^\s*,/, '');
}
