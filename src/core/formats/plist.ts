import { TextError } from '../text/position.ts';
import { type Entry, type Mapping, type Node, type Parse, scalar } from './tree.ts';
import { parse as parseXml } from './xml.ts';

const elementsOf = (node: Node): Entry[] => (node as Mapping).entries.filter(({ name }) => !name.startsWith('@'));

function convert({ name, start, node }: Entry): Node {
  const children = elementsOf(node);
  if (name === 'array') return { kind: 'list', start, items: children.map(convert) };
  if (name !== 'dict') return (node as Mapping).text ?? scalar('', start, start);
  const entries: Entry[] = [];
  for (let i = 0; i < children.length; i += 2) {
    const [key, value] = [children[i], children[i + 1]];
    if (key.name !== 'key' || !value)
      throw new TextError('invalid plist: a <dict> holds pairs of <key> and value', key.start);
    entries.push({ name: (key.node as Mapping).text?.raw ?? '', start: key.start, node: convert(value) });
  }
  return { kind: 'map', start, entries };
}

export const parse: Parse = (text) => {
  const [top] = elementsOf(parseXml(text)[0]);
  return (top.name === 'plist' ? elementsOf(top.node) : [top]).map(convert);
};
