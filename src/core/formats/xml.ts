import { SaxesParser } from 'saxes';
import { checkDepth } from '../basics/limits.ts';
import { checkMemory } from '../basics/memory.ts';
import { TextError } from '../basics/position.ts';
import { type Id, Outline, ROOTS } from './outline.ts';
import { type Parse, type Scalar, scalar } from './tree.ts';

const SLICE_LENGTH = 1 << 10;

/** The text of an element that has no children, without the comments and CDATA marks around it. */
function elementText(text: string, start: number, end: number): Scalar {
  const content = text.slice(start, end);
  if (!content.includes('<')) return scalar(text, start, end);
  const pieces: Scalar[] = [];
  for (const { indices } of content.matchAll(/<!--.*?-->|<\?.*?\?>|<!\[CDATA\[(.*?)\]\]>|([^<]+)/dgs)) {
    const [from, to] = indices?.[1] ?? indices?.[2] ?? [0, 0];
    const piece = scalar(text, start + from, start + to);
    if (piece.raw && pieces.push(piece) > 1) break;
  }
  // Text that a comment splits in two cannot be replaced in one place, so it counts as empty.
  return pieces.length === 1 ? pieces[0] : scalar(text, start, start);
}

/** Parses XML. Attributes become entries named `@name`. */
export function outlineOf(text: string): Outline {
  // Editors and templates leave blank lines before the declaration, which the standard forbids.
  const skipped = text.length - text.trimStart().length;
  const parser = new SaxesParser({ position: false });
  const position = (): number => skipped + parser.position;
  // Every entity is treated as empty. So none is expanded, and one that a DTD declares is not an error.
  parser.ENTITIES = new Proxy({}, { get: () => '' });
  const outline = new Outline({ leaf: (start, end) => elementText(text, start, end) });
  const open: Id[] = [outline.add(ROOTS, '', 0, 'map', 0)];
  /** Undefined once the innermost open element has a child. */
  let contentStart: number | undefined;

  parser.on('error', (error) => {
    throw new TextError(`invalid XML: ${error.message.replace(/\.$/, '')}`, position());
  });
  parser.on('opentagstart', ({ name }) => {
    const start = text.lastIndexOf('<', position() - 1);
    checkDepth(open.length, start);
    open.push(outline.add(open[open.length - 1], name, start, 'map', start));
  });
  parser.on('attribute', ({ name }) => {
    const end = position() - 1;
    const start = text.lastIndexOf(text[end], end - 1) + 1;
    outline.add(open[open.length - 1], `@${name}`, start, 'leaf', start, end);
  });
  parser.on('opentag', () => {
    contentStart = position();
  });
  parser.on('closetag', ({ isSelfClosing }) => {
    const element = open.pop() as Id;
    if (contentStart !== undefined)
      outline.addText(element, contentStart, isSelfClosing ? contentStart : text.lastIndexOf('</', position() - 1));
    contentStart = undefined;
  });
  // A stray 8-bit byte is read as a lone surrogate, which XML forbids. The offsets stay the same.
  const legal = text.replace(/[\udc80-\udcff]/gu, '\ufffd');
  // The parser gathers a tag or a comment bit by bit, and a huge one could fill the memory.
  for (let at = skipped; at < legal.length; at += SLICE_LENGTH) {
    parser.write(legal.slice(at, at + SLICE_LENGTH));
    checkMemory(SLICE_LENGTH);
  }
  parser.close();
  return outline;
}

export const parse: Parse = (text) => outlineOf(text).roots();
