// Globs over `/`-separated paths. Dot files match, `!` excludes, and a plain folder name stands for all that is in it.
import { makeRe } from 'picomatch';
import { timeLimit } from '../basics/time-limit.ts';

export type PathTest = (path: string) => boolean;

export const isGlob = (pattern: string): boolean => /[*?[{]|[+@!]\(|^!/.test(pattern);

export const isWithin = (folder: string, path: string): boolean => folder === '' || path.startsWith(`${folder}/`);

export const parentOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf('/')));

export const nameOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

export const childOf = (folder: string, name: string): string =>
  folder && name ? `${folder}/${name}` : folder || name;

/** The folders that hold a path, innermost first, down to the root (`''`). */
export function ancestorsOf(path: string): string[] {
  return path === '' ? [] : [parentOf(path), ...ancestorsOf(parentOf(path))];
}

/** picomatch would read the parentheses of a folder like `(shop)` as a group. */
function escapeParentheses(pattern: string): string {
  return /[*?+@!]\(/.test(pattern) ? pattern : pattern.replace(/(?<!\\)[()|]/g, '\\$&');
}

/** Matches the whole path and nothing below it. */
export function exactGlob(pattern: string): PathTest {
  if (!isGlob(pattern)) return (path) => path === pattern;
  if (pattern === '*') return (path) => path !== '' && !path.includes('/');
  const regex = makeRe(escapeParentheses(pattern), { dot: true, flags: 's', nonegate: true, windows: false });
  const mayBeSlow = /[*+!]\(/.test(pattern) || (pattern.match(/\*+|\{/g)?.length ?? 0) > 4;
  if (!mayBeSlow) return (path) => path === pattern || regex.test(path);
  return (path) => timeLimit(pattern, 0)(() => regex.test(path));
}

/** Like `exactGlob`, but a folder's name without wildcards also matches everything in that folder. */
export function deepGlob(pattern: string): PathTest {
  if (pattern === '**') return () => true;
  const folder = pattern.replace(/\/\*\*$/, '');
  if (!isGlob(folder)) return (path) => path === folder || isWithin(folder, path);
  return exactGlob(pattern);
}

/** Whether a path that matches the pattern could lie inside a folder. */
export function reachOf(pattern: string): PathTest {
  const parts = pattern.split('/');
  // After `**`, or after a bracket that is closed in a later part, any folder may follow.
  const open = parts.findIndex((part) => part.includes('**') || /\{[^}]*$|\([^)]*$/.test(part));
  const tests = parts.slice(0, open < 0 ? -1 : open).map(exactGlob);
  return (folder) => folder.split('/').every((name, depth) => (depth < tests.length ? tests[depth](name) : open >= 0));
}
