// Finds settings in source code and build scripts, and skips those in comments and strings.
import { groupBy } from '../basics/remember.ts';
import { compilePattern, matchesOf } from './pattern.ts';
import type { Hit } from './types.ts';

const BLOCK = String.raw`/\*[^]*?(?:\*/|(?![^]))`;
const DOUBLE = String.raw`"[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*"`;
const STRING = String.raw`"""[^]*?"""|'''[^]*?'''|${DOUBLE}|'[^'\\\r\n]*(?:\\.[^'\\\r\n]*)*'`;
const HEREDOC = String.raw`<<[~-]?['"]?(?<end>[A-Z_]+)\b[^]*?(?:^[ \t]*\k<end>$|(?![^]))`;

/** Each language's comments, as the first group, and its strings. */
const SYNTAXES: Record<Syntax, string> = {
  c: `(//.*|${BLOCK})|${STRING}`,
  go: `(//.*|${BLOCK})|\`[^\`]*\`|${STRING}`,
  php: `(//.*|#.*|${BLOCK})|${STRING}`,
  slashes: '(//.*)',
  hash: `(#.*)|${STRING}`,
  ruby: String.raw`(#.*|^=begin\b[^]*?(?:^=end\b|(?![^]))|^__END__$[^]*)|${HEREDOC}|${STRING}`,
  cmake: String.raw`(#\[(=*)\[[^]*?(?:\]\2\]|(?![^]))|#.*)|"[^"\\]*(?:\\[^][^"\\]*)*"`,
  m4: String.raw`(\bdnl\b.*|^[ \t]*#.*)`,
};

export type Syntax = 'c' | 'go' | 'php' | 'slashes' | 'hash' | 'ruby' | 'cmake' | 'm4';

/** A setting in code. Its value and its name are what the pattern's groups `n` and `name` matched. */
export interface Setting extends Hit {
  name: string;
}

/**
 * Finds the settings that match a pattern. If `within` is given, it must match the open brackets around the setting,
 * each written with the word before it: `android{defaultConfig{`.
 */
type FindSettings = (pattern: string, within?: RegExp) => Setting[];

const DEPTH_SHOWN = 8;

/** Makes a function that returns the brackets that are open at an offset. The offsets must not decrease. */
function bracketReader(code: string, inString: Uint8Array): (offset: number) => string {
  const open: string[] = [];
  let at = 0;
  return (offset) => {
    for (; at < offset; at++) {
      if (inString[at]) continue;
      if (')]}'.includes(code[at])) open.pop();
      else if ('([{'.includes(code[at]))
        open.push((/\w*(?=[ \t]*$)/.exec(code.slice(Math.max(0, at - 40), at))?.[0] ?? '') + code[at]);
    }
    return open.slice(-DEPTH_SHOWN).join('');
  };
}

export function readCode(text: string, syntax: Syntax = 'c'): FindSettings {
  const inString = new Uint8Array(text.length);
  let code = '';
  for (const { 0: token, 1: comment, index } of matchesOf(compilePattern(SYNTAXES[syntax]), text)) {
    if (comment) code += text.slice(code.length, index) + token.replace(/[^\r\n]/g, ' ');
    else inString.fill(1, index + 1, index + token.length);
  }
  code += text.slice(code.length);
  return (pattern, within) => {
    const bracketsAt = bracketReader(code, inString);
    return [...matchesOf(compilePattern(pattern, 'd'), code)]
      .filter(({ index }) => !inString[index] && (!within || within.test(bracketsAt(index))))
      .map(({ groups, indices }) => ({
        start: indices?.groups?.n?.[0] ?? 0,
        value: groups?.n?.trimEnd() ?? '',
        name: groups?.name ?? '',
      }));
  };
}

/** The end of a pattern that captures the content of a string. */
export const QUOTED: string = String.raw`["'](?<n>[^"'\r\n]*)["']`;

/** The end of a pattern that captures the content of a string, or else the expression, for an error to quote. */
export const ASSIGNED: string = String.raw`["']?(?<n>(?<=["'])[^"'\r\n]*(?=["'](?![ \t]*[+%]))|[^\s,;)][^,;)\r\n]*)`;

export const TOP_LEVEL: RegExp = /^$/;

/** Replaces each setting whose value is just a variable's name with the definitions of that variable. */
export function resolved(settings: Setting[], variables: () => Setting[]): Setting[] {
  const groups = groupBy(settings, ({ value }) => /^(?:\$\{(?=\w+\}$)|[@$]?)([A-Za-z_]\w*)\}?$/.exec(value)?.[1]);
  const known = groupBy([...groups.keys()].some(Boolean) ? variables() : [], ({ name }) => name);
  const found = [...groups].flatMap(([name, group]) => (name && known.get(name)) || group);
  // The setting and the variable may be the same place, so duplicates are removed.
  return [...new Map(found.map((setting) => [setting.start, setting])).values()];
}

const digitsOf = (value: string): string => value.replace(/\s*[.,]\s*/g, '.');

/** Attaches each echo (a second spelling of a value) to the hit that it equals, so that they change together. */
export function withEchoes(hits: Hit[], echoes: Hit[]): Hit[] {
  for (const { start, value } of echoes) {
    // A file may hold one block for each language, and an echo belongs to the value before it.
    const owner = hits.findLast((hit) => hit.start < start) ?? hits[0];
    if (!owner || digitsOf(owner.value) !== digitsOf(value) || hits.some((hit) => hit.start === start)) continue;
    owner.echoes = [...(owner.echoes ?? []), { start, value, separator: /\s*[.,]\s*/.exec(value)?.[0] ?? '.' }];
  }
  return hits;
}
