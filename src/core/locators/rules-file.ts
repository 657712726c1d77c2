// A rules file: lines in pairs, a regular expression and then the expression that replaces its whole match.
import { NumbumpError } from '../basics/errors.ts';
import { type NamedText, PlacedError, TextError } from '../basics/position.ts';
import { compileExpression } from '../expression/index.ts';
import { compilePattern, matchesOf, type Pattern } from './pattern.ts';
import type { Hit, Locator } from './types.ts';

export interface RewriteRule {
  pattern: Pattern;
  rewrite: NonNullable<Hit['rewrite']>;
}

function atLine<T>(place: string, compile: () => T): T {
  try {
    return compile();
  } catch (error) {
    if (!(error instanceof NumbumpError)) throw error;
    throw new PlacedError(error instanceof TextError ? `${place}:${error.offset + 1}` : place, error.message);
  }
}

export function parseRulesFile({ path, text }: NamedText): RewriteRule[] {
  const lines = text
    .split(/\r\n?|\n/)
    .map((line, index) => ({ line, place: `${path}:${index + 1}` }))
    .filter(({ line }) => line.trim() !== '');
  if (!lines.length)
    throw new PlacedError(path, 'the rules file is empty. Write a pattern on one line and its expression on the next');
  if (lines.length % 2) {
    throw new PlacedError(
      lines[lines.length - 1].place,
      'this pattern has no expression. Lines go in pairs: a pattern, then an expression',
    );
  }
  const rules: RewriteRule[] = [];
  for (let i = 0; i < lines.length; i += 2) {
    const [first, second] = [lines[i], lines[i + 1]];
    // A trailing space is part of the pattern. If the expression has one too, an editor has probably added both.
    const source = /\s$/.test(second.line) ? first.line.trimEnd() : first.line;
    const pattern = atLine(first.place, () => compilePattern(source));
    const expression = atLine(second.place, () => compileExpression(second.line, pattern.groups));
    rules.push({ pattern, rewrite: { expression, place: first.place } });
  }
  return rules;
}

export function rulesLocator(rules: RewriteRule[]): Locator {
  return {
    *find({ text }) {
      const streams = rules.map(({ pattern }) => matchesOf(pattern, text));
      const heads: (RegExpExecArray | undefined)[] = streams.map((stream) => stream.next().value);
      for (;;) {
        let first = 0;
        for (let i = 1; i < heads.length; i++) {
          if ((heads[i]?.index ?? Infinity) < (heads[first]?.index ?? Infinity)) first = i;
        }
        const match = heads[first];
        if (!match) return;
        yield { start: match.index, value: match[0], match, rewrite: rules[first].rewrite };
        heads[first] = streams[first].next().value;
      }
    },
    explainMiss: () => ({
      cause: `nothing matches the rules (${rules.map(({ rewrite }) => rewrite.place).join(', ')}). Check the patterns`,
    }),
  };
}
