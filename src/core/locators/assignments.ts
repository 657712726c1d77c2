// Finds settings at the start of a line in a package's build file: `pkgrel=3`, `Release: 3`, `PKG_RELEASE:=3`.
import type { NamedText } from '../basics/position.ts';
import type { Hit } from './types.ts';

type Find = (text: string) => Hit[];

/** `name` and `operator` are regular expressions. Each hit is a value without its quotes and its comment. */
export function assignments(name: string, operator: string, flags = ''): Find {
  const pattern = new RegExp(String.raw`^(?:${name})${operator}["']?([^\s"';]+)`, `gm${flags}`);
  return (text) =>
    [...text.matchAll(pattern)].map((match) => ({
      start: match.index + match[0].length - match[1].length,
      value: match[1],
    }));
}

/** `$name`, `${name}`, `$(name)`, `%name` and `%{name}`. */
const VARIABLE = /[$%][{(]?\??(\w+)/g;
const MAX_VARIABLES = 20;

const definitionsOf = (name: string): Find =>
  assignments(String.raw`${name}[ \t]*[:?]?=|%(?:global|define)[ \t]+${name}[ \t]`, String.raw`[ \t]*`);

/** Returns a text that changes whenever the upstream version does, even through variables: `pkgver=$_major.2`. */
export const upstreamVersion =
  (find: Find) =>
  ({ text }: NamedText): string => {
    const values = find(text).map(({ value }) => value);
    const seen = new Set<string>();
    // The loop also visits the values that it appends.
    for (const value of values) {
      for (const [, name] of value.matchAll(VARIABLE)) {
        if (seen.has(name) || seen.add(name).size > MAX_VARIABLES) continue;
        values.push(definitionsOf(name)(text)[0]?.value ?? '');
      }
    }
    return values.join('\n');
  };
