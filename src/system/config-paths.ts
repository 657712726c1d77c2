// A config's paths and globs use `/`, and a backslash escapes the next character. People on Windows write `src\**` all
// the same. The config is shared, so that has to mean the same on every system.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from './files.ts';
import { asGitNames } from './names.ts';

/** A backslash that escapes nothing: before a letter, before `**`, or at the end. */
const SEPARATOR = /\\([\p{L}\d_]|\*\*|$)/u;
/** In a pattern with no `/`, these are separators too: `src\*.js`, `..\.env`, `src\{a,b}`. */
const LIKELY_SEPARATOR = /\\([*?.]|\{[^}\\]*\})/;

/** Except on Windows, a name may really hold a backslash, `*` or `?`. */
function namesRealFile(pattern: string, folder: string): boolean {
  const parts = pattern.replace(/^!/, '').split('/');
  const at = parts.findIndex((part) => part.includes('\\'));
  const names = attempt(() => readdirSync(join(folder, ...parts.slice(0, at)))) ?? [];
  return names.includes(parts[at]) || names.includes(parts[at].replace(/\\(\W)/g, '$1'));
}

/** A path or glob of the config in the given folder, in the form that git gives paths. */
export function fromConfig(pattern: string, folder: string): string {
  const looksLikeWindows = SEPARATOR.test(pattern) || (!pattern.includes('/') && LIKELY_SEPARATOR.test(pattern));
  return asGitNames(looksLikeWindows && !namesRealFile(pattern, folder) ? pattern.replaceAll('\\', '/') : pattern);
}
