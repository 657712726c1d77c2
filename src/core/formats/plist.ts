import { TextError } from '../basics/position.ts';
import { type Id, Outline, ROOTS } from './outline.ts';
import { type Parse, scalar } from './tree.ts';
import { outlineOf } from './xml.ts';

/** Parses an XML property list. Each leaf's tag is the id of its XML element. */
export const parse: Parse = (text) => {
  const xml = outlineOf(text);
  const plist = new Outline({ leaf: (start, _, element) => xml.textOf(element) ?? scalar('', start, start) });
  const elementsOf = (parent: Id): Id[] => xml.children(parent).filter((id) => !xml.nameOf(id).startsWith('@'));

  function convert(parent: Id, element: Id, key?: Id): void {
    const [tag, start] = [xml.nameOf(element), xml.startOf(element)];
    const kind = tag === 'array' ? 'list' : tag === 'dict' ? 'map' : 'leaf';
    const name = (key && xml.textOf(key)?.raw) || '';
    const id = plist.setTag(plist.add(parent, name, xml.startOf(key ?? element), kind, start), element);
    const children = kind === 'leaf' ? [] : elementsOf(element);
    if (kind === 'list') for (const child of children) convert(id, child);
    for (let i = 0; kind === 'map' && i < children.length; i += 2) {
      if (xml.nameOf(children[i]) !== 'key' || !children[i + 1])
        throw new TextError('invalid plist: a <dict> holds pairs of <key> and value', xml.startOf(children[i]));
      convert(id, children[i + 1], children[i]);
    }
  }

  const [top] = elementsOf(xml.lastChild(ROOTS));
  for (const element of xml.nameOf(top) === 'plist' ? elementsOf(top) : [top]) convert(ROOTS, element);
  return plist.roots();
};
