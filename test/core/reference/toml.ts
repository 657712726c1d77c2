// The tree as toml-eslint-parser reads it, which our own parser is held to.
import { type AST, ParseError, parseTOML } from 'toml-eslint-parser';
import { checkDepth } from '../../../src/core/basics/limits.ts';
import { TextError } from '../../../src/core/basics/position.ts';
import {
  type List,
  type Mapping,
  type Node,
  type Parse,
  scalar,
  withoutLoneCr,
} from '../../../src/core/formats/tree.ts';

const STRUCTURE =
  /"""[\s\S]*?(?:(?<!\\)"""|$)|'''[\s\S]*?(?:'''|$)|"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|'[^'\n]*'?|#.*|[[\]{}\n=,.]/g;

/** The parser builds its whole tree before anything can be checked, so depth is measured first. */
function checkNesting(text: string): void {
  let [brackets, dots] = [0, 0];
  for (const { 0: token, index } of text.matchAll(STRUCTURE)) {
    if (token === '[' || token === '{') checkDepth(++brackets, index);
    else if (token === ']' || token === '}') brackets--;
    else if (token === '.') checkDepth(++dots, index);
    else if (token === '\n' || token === '=' || token === ',') dots = 0;
  }
}

function parseProgram(text: string): AST.TOMLProgram {
  checkNesting(text);
  try {
    return parseTOML(text, { tomlVersion: '1.1' });
  } catch (error) {
    if (error instanceof ParseError) throw new TextError(`invalid TOML: ${error.message}`, error.index);
    throw error;
  }
}

const mapping = (start: number): Mapping => ({ kind: 'map', start, entries: [] });

export const parse: Parse = (source) => {
  const text = withoutLoneCr(source);
  const children = new Map<Node, Map<string | number, Node>>();

  /** Puts a node at a path, making the tables and arrays on the way. Returns the one that stands there. */
  const put = (parent: Node, path: (string | number)[], leaf: Node): Node =>
    path.reduce((node: Node, name, index) => {
      const known = children.get(node) ?? new Map<string | number, Node>();
      children.set(node, known);
      const existing = known.get(name);
      if (existing) return existing;
      const { start } = leaf;
      const container: Node = typeof path[index + 1] === 'number' ? { kind: 'list', start, items: [] } : mapping(start);
      const child = index === path.length - 1 ? leaf : container;
      if (typeof name === 'number') (node as List).items.push(child);
      else (node as Mapping).entries.push({ name, start, node: child });
      known.set(name, child);
      return child;
    }, parent);

  const assign = (table: Node, { key, value }: AST.TOMLKeyValue, depth: number): void => {
    const path = key.keys.map((part) => (part.type === 'TOMLBare' ? part.name : part.value));
    put(table, path, convert(value, depth + path.length));
  };

  const convert = (node: AST.TOMLContentNode, depth: number): Node => {
    const [start, end] = node.range;
    checkDepth(depth, start);
    if (node.type === 'TOMLArray')
      return { kind: 'list', start, items: node.elements.map((item) => convert(item, depth + 1)) };
    if (node.type === 'TOMLInlineTable') {
      const table = mapping(start);
      for (const pair of node.body) assign(table, pair, depth);
      return table;
    }
    if (node.value instanceof Date) return { ...scalar(text, start, end), isDate: true };
    if (node.kind !== 'string') return scalar(text, start, end, node.value);
    const quote = node.multiline ? 3 : 1;
    return scalar(text, start + quote, end - quote, node.value);
  };

  const root = mapping(0);
  for (const item of parseProgram(text).body[0].body) {
    if (item.type === 'TOMLKeyValue') assign(root, item, 0);
    else {
      checkDepth(item.resolvedKey.length, item.range[0]);
      const table = put(root, item.resolvedKey, mapping(item.range[0]));
      for (const pair of item.body) assign(table, pair, item.resolvedKey.length);
    }
  }
  return [root];
};
