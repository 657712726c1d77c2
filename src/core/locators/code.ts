// Settings in files with C's comments and strings: Gradle, Xcode, C# and resource scripts.

import type { Preset } from '../ecosystems/ecosystem.ts';
import { compilePattern, matchesOf } from './pattern.ts';
import type { Hit } from './types.ts';

const COMMENT_OR_STRING = String.raw`//.*|/\*[^]*?(?:\*/|(?![^]))|"""[^]*?"""|'''[^]*?'''|"[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*"|'[^'\\\r\n]*(?:\\.[^'\\\r\n]*)*'`;

/** The text with its comments blanked, and a flag for each character that lies inside a string. */
function scan(text: string, tokens: string): { code: string; inString: Uint8Array } {
  const inString = new Uint8Array(text.length);
  let code = '';
  for (const { 0: token, index } of matchesOf(compilePattern(tokens), text)) {
    if (token.startsWith('/')) code += text.slice(code.length, index) + token.replace(/[^\r\n]/g, ' ');
    else inString.fill(1, index + 1, index + token.length);
  }
  return { code: code + text.slice(code.length), inString };
}

const digitsOf = (value: string): string => value.replace(/\s*[.,]\s*/g, '.');

export function findInCode(
  text: string,
  { code: pattern, echoes = [], lineCommentsOnly }: Preset & { code: string },
): Hit[] {
  const { code, inString } = scan(text, lineCommentsOnly ? '//.*' : COMMENT_OR_STRING);
  const find = (source: string): Hit[] =>
    [...matchesOf(compilePattern(source, 'd'), code)]
      .filter(({ index }) => !inString[index])
      .map(({ groups, indices }) => ({ start: indices?.groups?.n?.[0] ?? 0, value: groups?.n.trimEnd() ?? '' }));
  const hits = find(pattern);
  for (const echo of echoes.flatMap(find)) {
    // A file may hold one block for each language, and an echo belongs to the value before it.
    const owner = hits.findLast(({ start }) => start < echo.start) ?? hits[0];
    if (!owner || digitsOf(owner.value) !== digitsOf(echo.value)) continue;
    owner.echoes = [...(owner.echoes ?? []), { ...echo, separator: /\s*[.,]\s*/.exec(echo.value)?.[0] ?? '.' }];
  }
  return hits;
}
