import { linesOf } from '../basics/position.ts';
import { flatPairs } from './flat-pairs.ts';
import { type Parse, scalar } from './tree.ts';

const PAIR = /^\s*((?:\\.|[^\s=:\\])+)\s*[=:]?/;

function continues(line: string): boolean {
  let slashes = 0;
  while (line[line.length - 1 - slashes] === '\\') slashes++;
  return slashes % 2 === 1;
}

/**
 * Parses Java's format: `=`, `:` or a space ends the key, and a final `\` continues the line. Java allows comments only
 * on lines of their own. People still write them after a value, so those are cut off too.
 */
export const parse: Parse = (text) => {
  const pairs = flatPairs(text, /\s#/);
  let pending: { name: string; start: number; valueStart: number } | undefined;
  for (const { line, start } of linesOf(text)) {
    if (!pending) {
      const pair = /^\s*[#!]/.test(line) ? null : PAIR.exec(line.slice(0, 4096));
      if (!pair) continue;
      pending = { name: pair[1], start, valueStart: start + pair[0].length };
    }
    if (continues(line)) {
      // A value that only begins on the next line is still in one piece.
      if (scalar(text, pending.valueStart, Math.min(pending.valueStart + 4096, start + line.length)).raw === '\\') {
        pending.valueStart = start + line.length;
      }
      continue;
    }
    pairs.add(pending.name, pending.start, pending.valueStart, start + line.length);
    pending = undefined;
  }
  return pairs.roots();
};
