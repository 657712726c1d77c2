// Settings in source code and build scripts, found outside comments and strings.
import { groupBy } from '../remember.ts';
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

/** What a pattern's groups `n` and `name` caught. */
export interface Setting extends Hit {
  name: string;
}

/** `within` is tried on the brackets around a match, each after the word before it, as in `android{defaultConfig{`. */
export type FindSettings = (pattern: string, within?: RegExp) => Setting[];

const DEPTH_SHOWN = 8;

/** Gives the open brackets at each of a rising series of offsets. */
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

/** For the rest of a pattern: a string's content. */
export const QUOTED: string = String.raw`["'](?<n>[^"'\r\n]*)["']`;

/** For the rest of a pattern: a string's content, or else the expression that stands there, for a message to show. */
export const ASSIGNED: string = String.raw`["']?(?<n>(?<=["'])[^"'\r\n]*(?=["'](?![ \t]*[+%]))|[^\s,;)][^,;)\r\n]*)`;

export const TOP_LEVEL: RegExp = /^$/;

/** Where a setting is only the name of a variable, that variable's own settings. */
export function resolved(settings: Setting[], variables: () => Setting[]): Setting[] {
  const groups = groupBy(settings, ({ value }) => /^(?:\$\{(?=\w+\}$)|[@$]?)([A-Za-z_]\w*)\}?$/.exec(value)?.[1]);
  const known = groupBy([...groups.keys()].some(Boolean) ? variables() : [], ({ name }) => name);
  const found = [...groups].flatMap(([name, group]) => (name && known.get(name)) || group);
  // A variable may be the setting's own.
  return [...new Map(found.map((setting) => [setting.start, setting])).values()];
}

const digitsOf = (value: string): string => value.replace(/\s*[.,]\s*/g, '.');

/** Lets each echo follow the value that it equals. */
export function withEchoes(hits: Hit[], echoes: Hit[]): Hit[] {
  for (const { start, value } of echoes) {
    // A file may hold one block for each language, and an echo belongs to the value before it.
    const owner = hits.findLast((hit) => hit.start < start) ?? hits[0];
    if (!owner || digitsOf(owner.value) !== digitsOf(value) || hits.some((hit) => hit.start === start)) continue;
    owner.echoes = [...(owner.echoes ?? []), { start, value, separator: /\s*[.,]\s*/.exec(value)?.[0] ?? '.' }];
  }
  return hits;
}
