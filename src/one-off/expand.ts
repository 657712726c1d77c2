// The files that the arguments of `run FILE...` stand for.
import { lstatSync, readdirSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { NumbumpError } from '../core/errors.ts';
import { childOf, exactGlob, isGlob, reachOf } from '../core/glob.ts';
import { PlacedError } from '../core/text/position.ts';
import { attempt, realLocation, statOf } from '../system/files.ts';

export interface Named {
  /** As the user would write it. */
  name: string;
  location: string;
  /** Named outright, so that finding nothing in it is an error. */
  required: boolean;
}

/** The files below a folder that match. It does not follow links to folders, nor enter what is not the user's own. */
export function walk(root: string, pattern: string, skipped: string[] = ['.git', 'node_modules']): string[] {
  const [matches, reaches] = [exactGlob(pattern), reachOf(pattern)];
  const visit = (folder: string): string[] =>
    (attempt(() => readdirSync(join(root, folder), { withFileTypes: true })) ?? []).flatMap((entry) => {
      const path = childOf(folder, entry.name);
      if (skipped.includes(entry.name) && !pattern.split('/').includes(entry.name)) return [];
      if (entry.isDirectory()) return reaches(path) ? visit(path) : [];
      return matches(path) && (entry.isFile() || statOf(join(root, path))?.isFile()) ? [path] : [];
    });
  return visit('').sort();
}

function expandGlob(cwd: string, glob: string): string[] {
  const parts = glob.replaceAll(sep, '/').split('/');
  const fixed = parts
    .slice(0, parts.findIndex(isGlob))
    .map((part) => `${part}/`)
    .join('');
  const found = walk(resolve(cwd, fixed), parts.join('/').slice(fixed.length)).map((path) => fixed + path);
  if (!found.length) throw new PlacedError(glob, 'no file matches. Check the glob');
  return found;
}

/** A file that is reached twice, by whatever names, is listed once. */
export function expandArguments(cwd: string, args: string[]): Named[] {
  const isLiteral = (arg: string): boolean => !isGlob(arg) || attempt(() => lstatSync(resolve(cwd, arg))) !== undefined;
  const exclusions = args.filter((arg) => arg.startsWith('!') && !isLiteral(arg));
  const excluded = exclusions.map((arg) => exactGlob(arg.slice(1)));
  const files = new Map<string, Named>();
  for (const arg of args.filter((candidate) => !exclusions.includes(candidate))) {
    const required = isLiteral(arg);
    for (const name of required ? [arg] : expandGlob(cwd, arg)) {
      const location = realLocation(resolve(cwd, name));
      if (!excluded.some((test) => test(name)) && !files.get(location)?.required)
        files.set(location, { name, location, required });
    }
  }
  return [...files.values()];
}

/** Gives the reason why a file has no value. */
export type Miss = () => unknown;

/** The results for the files that have values. A file with none is an error if it is named outright, or all are so. */
export async function forEachNamed<T extends object>(
  cwd: string,
  args: string[],
  work: (file: Named) => Promise<T | Miss>,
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
