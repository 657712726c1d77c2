// Parses any YAML with the `yaml` library. It takes about a second and 200 MB for each megabyte.
import { Composer, type CST, isAlias, isMap, isScalar, isSeq, Lexer, type ParsedNode, Parser, type Scalar } from 'yaml';
import { checkDepth } from '../basics/limits.ts';
import { checkMemory } from '../basics/memory.ts';
import { TextError } from '../basics/position.ts';
import { type Node, scalar, type Scalar as TreeScalar } from './tree.ts';

/** Yields the parser's tokens. It checks the depth here, because the library's composer is recursive. */
function* tokens(text: string, origin: number): Generator<CST.Token> {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    checkDepth(parser.stack.length - 2, origin + parser.offset);
    checkMemory();
  }
  yield* parser.end();
}

function readScalar(text: string, { type, range, value, tag }: Scalar.Parsed): TreeScalar {
  const [start, end] = range;
  const quote = type === 'QUOTE_DOUBLE' || type === 'QUOTE_SINGLE' ? 1 : 0;
  const isBlock = type === 'BLOCK_LITERAL' || type === 'BLOCK_FOLDED';
  const from = isBlock ? Math.min(end, text.indexOf('\n', start) + 1 || end) : start + quote;
  // An unquoted `!docs/**` is a YAML tag with no value. It becomes null, so that it is not taken for an empty string.
  const meaning =
    tag && start === end ? null : typeof value === 'object' && value ? undefined : (value as TreeScalar['value']);
  return scalar(text, from, end - quote, meaning);
}

/** Parses YAML. If the text is only a piece of a file, `origin` is its offset there. */
export function parseFull(text: string, origin = 0): Node[] {
  const anchors = new Map<string, Node>();
  const convertBare = (node: ParsedNode): Node => {
    const [start] = node.range;
    if (isAlias(node)) return { kind: 'alias', start, name: node.source, target: anchors.get(node.source) };
    if (isSeq(node)) return { kind: 'list', start, items: node.items.map((item) => convert(item, start)) };
    if (!isMap(node)) return readScalar(text, node);
    const entries = node.items.map(({ key, value }) => {
      const at = key?.range?.[0] ?? start;
      return { name: isScalar(key) ? String(key.source) : '', start: origin + at, node: convert(value, at) };
    });
    return { kind: 'map', start, entries };
  };
  const convert = (node: ParsedNode | null, near: number): Node => {
    checkMemory();
    const converted = node?.range ? convertBare(node) : scalar(text, near, near, null);
    converted.start += origin;
    if (node?.anchor) anchors.set(node.anchor, converted);
    return converted;
  };
  // The check for repeated keys takes quadratic time.
  return [...new Composer({ uniqueKeys: false }).compose(tokens(text, origin), true, text.length)].map(
    ({ errors, contents }) => {
      if (errors.length) throw new TextError(`invalid YAML: ${errors[0].message}`, origin + errors[0].pos[0]);
      return convert(contents, 0);
    },
  );
}
