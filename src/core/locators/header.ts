// Finds fields such as `Version: 1.2.3` in the header of a file, even inside a comment.
import type { Hit } from './types.ts';

/** The first word after a label that begins a line, or follows the marks of a comment there. */
export function headerField(text: string, label: string): Hit[] {
  const match = new RegExp(String.raw`^(?:[ \t]*<\?php)?[ \t/*#@]*${label}[ \t*]*([^\s*?]+)`, 'dim').exec(text);
  return match?.indices?.[1] ? [{ start: match.indices[1][0], value: match[1] }] : [];
}
