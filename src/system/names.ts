// numbump compares paths as text, in the form that git gives them. These functions give other paths that form.
import { win32 } from 'node:path';

let composes = false;

/**
 * macOS finds a file under either Unicode form of its name. With core.precomposeUnicode, git reports the composed one.
 */
export function composeNames(isOn: boolean): void {
  composes = isOn;
}

export const asGitNames = (path: string): string => (composes ? path.normalize('NFC') : path);

/** A path or glob from the command line, with `/` between its parts. Only on Windows does that change anything. */
export function fromCommandLine(path: string): string {
  if (process.platform !== 'win32') return path;
  if (path.startsWith('!')) return `!${fromCommandLine(path.slice(1))}`;
  // `D:a.txt` starts from the current folder of that drive.
  const full = /^[a-z]:(?![\\/])/i.test(path) ? win32.resolve(path) : path;
  // The prefix for long paths, `\\?\`, would be read as a wildcard.
  return full
    .replaceAll('\\', '/')
    .replace(/^\/\/\?\/UNC\//i, '//')
    .replace(/^\/\/\?\/(?=[a-z]:)/i, '');
}

/**
 * A path or glob in the form in which the system's shells compare it. Windows ignores case, and macOS the Unicode form.
 */
export function comparable(path: string): string {
  if (process.platform === 'win32') return path.toLowerCase();
  return process.platform === 'darwin' ? path.normalize('NFC') : path;
}
