// Finds the programs that numbump starts.
import { delimiter, isAbsolute, join } from 'node:path';
import { statOf } from './files.ts';

const found = new Map<string, string | undefined>();

function searchPath(name: string): string | undefined {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => folder.replace(/^"(.*)"$/, '$1'))
    .filter(isAbsolute)
    .map((folder) => join(folder, `${name}.exe`))
    .find((location) => statOf(location)?.isFile());
}

/**
 * What to give to `spawn` for a program on PATH. Given a bare name, Windows looks in the current folder first, where a
 * cloned repository may have put a git.exe of its own. So there this is a full path, or undefined if PATH has none.
 */
export function findProgram(name: string): string | undefined {
  if (process.platform !== 'win32') return name;
  if (!found.has(name)) found.set(name, searchPath(name));
  return found.get(name);
}
