import { linesOf, TextError } from '../text/position.ts';
import { lineValue } from './line-value.ts';
import { mapping, type Parse } from './tree.ts';

/** Each key is named in full, as `section.key`. */
export const parse: Parse = (text) => {
  const root = mapping(0);
  let section = '';
  // As in Python's configparser, a deeper indent continues a list that began with `key =`.
  let listIndent = Infinity;
  for (const { line, start } of linesOf(text)) {
    const content = line.trim();
    const indent = line.length - line.trimStart().length;
    if (content === '' || content[0] === '#' || content[0] === ';' || indent > listIndent) continue;
    listIndent = Infinity;
    if (content[0] === '[') {
      const end = content.indexOf(']');
      if (end < 0) throw new TextError('invalid INI: the section has no closing "]"', start);
      section = `${content.slice(1, end).trim()}.`;
      continue;
    }
    const separator = line.search(/[=:]/);
    if (separator < 0) continue;
    const node = lineValue(text, start + separator + 1, start + line.length, /\s[#;]/);
    if (line.slice(separator + 1).trim() === '') listIndent = indent;
    root.entries.push({ name: section + line.slice(0, separator).trim(), start, node });
  }
  return [root];
};
