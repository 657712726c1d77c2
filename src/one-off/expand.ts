// The files that the arguments of `run FILE...` stand for.
import { lstatSync, readdirSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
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
