import { SaxesParser } from 'saxes';
import { checkDepth } from '../limits.ts';
import { TextError } from '../text/position.ts';
import { type Mapping, mapping, type Parse, type Scalar, scalar } from './tree.ts';

/** The text of an element that has no children, without the comments and CDATA marks around it. */
function elementText(text: string, start: number, end: number): Scalar {
  const content = text.slice(start, end);
  if (!content.includes('<')) return scalar(text, start, end);
  const pieces = [...content.matchAll(/<!--.*?-->|<\?.*?\?>|<!\[CDATA\[(.*?)\]\]>|([^<]+)/dgs)]
    .map((match) => match.indices?.[1] ?? match.indices?.[2] ?? [0, 0])
    .map(([from, to]) => scalar(text, start + from, start + to))
    .filter(({ raw }) => raw);
  // Text that a comment cuts in two has no one place to write to.
  return pieces.length === 1 ? pieces[0] : scalar(text, start, start);
}

/** Attributes become entries named `@name`. */
export const parse: Parse = (text) => {
  // Editors and templates leave blank lines before the declaration, which the standard forbids.
  const skipped = text.length - text.trimStart().length;
  const parser = new SaxesParser({ position: false });
  const position = (): number => skipped + parser.position;
  // Every entity is known and empty: none is expanded, and one that a DTD declares is no error.
  parser.ENTITIES = new Proxy({}, { get: () => '' });
  const root = mapping(0);
  const open: { element: Mapping; contentStart: number; hasChildren: boolean }[] = [
    { element: root, contentStart: 0, hasChildren: true },
  ];

  parser.on('error', (error) => {
    throw new TextError(`invalid XML: ${error.message.replace(/\.$/, '')}`, position());
  });
  parser.on('opentagstart', ({ name }) => {
    const start = text.lastIndexOf('<', position() - 1);
    checkDepth(open.length, start);
    const parent = open[open.length - 1];
    const element = mapping(start);
    parent.element.entries.push({ name, start, node: element });
    parent.hasChildren = true;
    open.push({ element, contentStart: start, hasChildren: false });
  });
  parser.on('attribute', ({ name }) => {
    const end = position() - 1;
    const start = text.lastIndexOf(text[end], end - 1) + 1;
    open[open.length - 1].element.entries.push({ name: `@${name}`, start, node: scalar(text, start, end) });
  });
  parser.on('opentag', () => {
    open[open.length - 1].contentStart = position();
  });
  parser.on('closetag', ({ isSelfClosing }) => {
    const { element, contentStart, hasChildren } = open[open.length - 1];
    open.pop();
    if (!hasChildren)
      element.text = elementText(
        text,
        contentStart,
        isSelfClosing ? contentStart : text.lastIndexOf('</', position() - 1),
      );
  });
  parser.write(text.slice(skipped)).close();
  return [root];
};
