import { linesOf, TextError } from '../basics/position.ts';
import { flatPairs } from './flat-pairs.ts';
import type { Node, Parse } from './tree.ts';

/** Parses INI into one flat map, whose keys are `section.key`. */
function parseIni(text: string, anyValueContinues: boolean): Node[] {
  const pairs = flatPairs(text, /\s[#;]|(?<=\d)[#;]/);
  let section = '';
  let continuesPast = Infinity;
  for (const { line, start } of linesOf(text)) {
    const content = line.trim();
    const indent = line.length - line.trimStart().length;
    if (content === '' || content[0] === '#' || content[0] === ';' || indent > continuesPast) continue;
    continuesPast = Infinity;
    if (content[0] === '[') {
      const end = content.indexOf(']');
      if (end < 0) throw new TextError('invalid INI: the section has no closing "]"', start);
      section = `${content.slice(1, end).trim()}.`;
      continue;
    }
    const separator = line.search(/[=:]/);
    if (separator < 0) continue;
    if (anyValueContinues || line.slice(separator + 1).trim() === '') continuesPast = indent;
    pairs.add(section + line.slice(0, separator).trim(), start, start + separator + 1, start + line.length);
  }
  return pairs.roots();
}

/** Parses ordinary INI, in which indented lines only continue a value that is empty on its first line (`key =`). */
export const parse: Parse = (text) => parseIni(text, false);

/** Parses INI as Python's configparser does: a line with a deeper indent continues any value. */
export const parsePython: Parse = (text) => parseIni(text, true);
