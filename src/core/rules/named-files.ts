// Turns a file name in a text, such as `../app.js` or `/etc/bind/mail.inc`, into a path in the repository.
import { posix } from 'node:path';
import { unlessFault } from '../basics/errors.ts';
import { ancestorsOf, parentOf } from '../paths/glob.ts';
import type { Tree } from '../paths/snapshot.ts';
import type { References } from './rule.ts';

/** Gives the first of some paths that is a file of the repository. */
export type FirstFile = (paths: string[]) => string | undefined;

export async function firstFileIn(tree: Tree): Promise<FirstFile> {
  const files = new Set(await tree.list(''));
  const realPath = (path: string): string | undefined => {
    // A listed "folder" is a link or a submodule. git does not see the files in a submodule, only its commit.
    const listed = [path, ...ancestorsOf(path)].find((candidate) => files.has(candidate));
    const real = listed && unlessFault(() => tree.resolve(path));
    if (real && files.has(real)) return real;
    return listed && listed !== path && unlessFault(() => tree.resolve(listed)) === listed ? listed : undefined;
  };
  return (paths) => {
    for (const path of paths) {
      const found = realPath(path);
      if (found) return found;
    }
    return undefined;
  };
}

const joined = (folder: string, name: string): string => posix.join(folder || '.', name);

/** The paths of a name in the file's own folder, and then in each folder above it. */
const nearby = (file: string, name: string): string[] => ancestorsOf(file).map((folder) => joined(folder, name));

/** What is left of a text as its leading parts are dropped, one by one. */
const tailsOf = (text: string, separator: string): string[] =>
  text.split(separator).map((_, at, parts) => parts.slice(at).join(separator));

function decoded(address: string): string {
  try {
    return decodeURIComponent(address);
  } catch {
    return address;
  }
}

/** The paths that a reference in a file may stand for, the likeliest first. */
export function pathsOfReference(address: string, file: string, folder: string, references: References): string[] {
  const { templates, within } = references;
  // `~/` is the site's root in ASP.NET, and words before a space may be prose.
  const names = [...new Set(tailsOf(address.replace(/^~\//, '/'), ' ').flatMap((name) => [decoded(name), name]))];
  const paths = names.flatMap((name) => {
    if (!name || name.endsWith('/')) return [];
    if (!templates.length) return nearby(file, name);
    const filled = templates.map((template) => joined(folder, template.split('{file}').join(name)));
    // A style sheet's `../img/a.png` starts from the sheet, wherever the site's root is.
    return name.startsWith('/') ? filled : [...filled, joined(parentOf(file), name)];
  });
  return within ? paths.filter((path) => within.has(folder, path)) : paths;
}

/** A zone names an included file as the server sees it, so the leading folders may not be the repository's. */
export function pathsOfInclude(name: string, file: string): string[] {
  return (name.includes('..') ? [name] : tailsOf(name, '/')).flatMap((tail) => nearby(file, tail));
}
