// The tree as jsonc-parser reads it, which our own parser is held to.
import { printParseErrorCode, visit } from 'jsonc-parser';
import { checkDepth } from '../../../src/core/basics/limits.ts';
import { TextError } from '../../../src/core/basics/position.ts';
import { type List, type Mapping, type Node, type Parse, scalar } from '../../../src/core/formats/tree.ts';

const mapping = (start: number): Mapping => ({ kind: 'map', start, entries: [] });

export const parse: Parse = (text) => {
  const roots: List = { kind: 'list', start: 0, items: [] };
  const open: (Mapping | List)[] = [roots];
  let key = { name: '', start: 0 };
  const add = (node: Node): void => {
    const parent = open[open.length - 1];
    if (parent.kind === 'list') parent.items.push(node);
    else parent.entries.push({ name: key.name, start: key.start, node });
  };
  const enter = (node: Mapping | List): void => {
    checkDepth(open.length, node.start);
    add(node);
    open.push(node);
  };
  const leave = (): void => void open.pop();
  visit(
    text,
    {
      onObjectBegin: (start) => enter(mapping(start)),
      onArrayBegin: (start) => enter({ kind: 'list', start, items: [] }),
      onObjectEnd: leave,
      onArrayEnd: leave,
      onObjectProperty(name, start) {
        key = { name, start };
      },
      onLiteralValue(value, start, length) {
        const quote = typeof value === 'string' ? 1 : 0;
        add(scalar(text, start + quote, start + length - quote, value));
      },
      onError(code, start) {
        const cause = printParseErrorCode(code).replace(/\B[A-Z]/g, ' $&');
        throw new TextError(`invalid JSON: ${cause.toLowerCase()}`, start);
      },
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  );
  return roots.items;
};
