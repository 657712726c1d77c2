// The files that the arguments of `run FILE...` stand for.
import { lstatSync, readdirSync } from 'node:fs';
import { basename, isAbsolute, join, resolve } from 'node:path';
import { NumbumpError } from '../core/basics/errors.ts';
import { PlacedError } from '../core/basics/position.ts';
import { childOf, deepGlob, exactGlob, isGlob, nameOf, type PathTest, reachOf } from '../core/paths/glob.ts';
import { attempt, pathWithin, realLocation, statOf } from '../system/files.ts';
import { comparable } from '../system/names.ts';

export interface NamedFile {
  /** The path as the user would write it. */
  name: string;
  location: string;
  /** The user named this file without a glob, so it is an error if it has no value. */
  required: boolean;
}

/** Lists the matching files. It follows no link to a folder, and enters `skipped` only if the pattern names it. */
export function walk(root: string, pattern: string, skipped: string[] = ['.git', 'node_modules']): string[] {
  const [matches, reaches] = [exactGlob(comparable(pattern)), reachOf(comparable(pattern))];
  const visit = (folder: string): string[] =>
    (attempt(() => readdirSync(join(root, folder), { withFileTypes: true })) ?? []).flatMap((entry) => {
      const path = childOf(folder, entry.name);
      if (skipped.includes(entry.name) && !pattern.split('/').includes(entry.name)) return [];
      if (entry.isDirectory()) return reaches(comparable(path)) ? visit(path) : [];
      return matches(comparable(path)) && (entry.isFile() || statOf(join(root, path))?.isFile()) ? [path] : [];
    });
  return visit('').sort();
}

/** Splits a glob into its leading folders, which hold no wildcard, and the rest. */
function splitGlob(glob: string): [fixed: string, rest: string] {
  const parts = glob.split('/');
  const at = parts.findIndex(isGlob);
  return at < 0 ? [glob, '**'] : [[...parts.slice(0, at), ''].join('/'), parts.slice(at).join('/')];
}

function expandGlob(cwd: string, glob: string): string[] {
  const [fixed, rest] = splitGlob(glob);
  const found = walk(resolve(cwd, fixed), rest).map((path) => fixed + path);
  if (!found.length) throw new PlacedError(glob, 'no file matches. Check the glob');
  return found;
}

/** Makes the test for `!GLOB`. It finds a file however the two are written: `./a/n.txt` is in `a/**`, and in `a`. */
function exclusion(cwd: string, glob: string): PathTest {
  const [fixed, rest] = splitGlob(glob.replace(/\/$/, '/**/*'));
  const matches = deepGlob(comparable(rest));
  // The current folder is known by its real path. On macOS, /tmp is really /private/tmp.
  const starts = [resolve(cwd, fixed), ...(isAbsolute(fixed) ? [realLocation(fixed)] : [])].map(comparable);
  return (name) => {
    const paths = starts.flatMap((start) => pathWithin(start, comparable(resolve(cwd, name))) ?? []);
    return [...paths, ...(fixed ? [] : [name])].map(comparable).some(matches);
  };
}

/** Windows also finds package.json as PACKAGE.JSON or PACKAG~1.JSO. Only the real name tells the kind of file. */
function withRealName(cwd: string, name: string, location: string): string {
  if (nameOf(name) === basename(location)) return name;
  const isFile = attempt(() => lstatSync(resolve(cwd, name)).isFile());
  return isFile ? name.slice(0, name.lastIndexOf('/') + 1) + basename(location) : name;
}

/** A file that is reached twice, by whatever names, is listed once. */
export function expandArguments(cwd: string, args: string[]): NamedFile[] {
  const isLiteral = (arg: string): boolean => !isGlob(arg) || attempt(() => lstatSync(resolve(cwd, arg))) !== undefined;
  const exclusions = args.filter((arg) => arg.startsWith('!') && !isLiteral(arg));
  const excluded = exclusions.map((arg) => exclusion(cwd, arg.slice(1)));
  const files = new Map<string, NamedFile>();
  for (const arg of args.filter((candidate) => !exclusions.includes(candidate))) {
    const required = isLiteral(arg);
    for (const name of required ? [arg] : expandGlob(cwd, arg)) {
      const location = realLocation(resolve(cwd, name));
      if (!excluded.some((test) => test(name)) && !files.get(location)?.required)
        files.set(location, { name: withRealName(cwd, name, location), location, required });
    }
  }
  return [...files.values()];
}

/** Gives the reason why a file has no value. */
export type Miss = () => unknown;

/** The results for the files that have values. It is an error if a required file has none, or if no file has one. */
export async function forEachNamed<T extends object>(
  cwd: string,
  args: string[],
  work: (file: NamedFile) => Promise<T | Miss>,
): Promise<T[]> {
  const results: T[] = [];
  let firstMiss: Miss | undefined;
  for (const file of expandArguments(cwd, args)) {
    const result = await work(file);
    if (typeof result !== 'function') results.push(result);
    else if (file.required) throw result();
    else firstMiss ??= result as Miss;
  }
  if (!results.length) throw firstMiss?.() ?? new NumbumpError('every file is excluded. Check the globs');
  return results;
}
