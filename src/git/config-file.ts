// Reads a setting straight from the repository's config file. A few are needed too early, or too often, to run git.
import { join } from 'node:path';
import { readWhole } from '../system/files.ts';

const ESCAPES: Record<string, string> = { n: '\n', t: '\t', b: '\b' };
/** A section's header, or a name with its value. See "Syntax" in git-config(1). */
const ENTRY = /\[([^\]\n]*)\]|[#;].*|([a-z][\w-]*)[ \t]*(?:=((?:"(?:\\[\s\S]|[^"\\])*"|\\[\s\S]|[^"\\#;\n])*))?/gi;

const unquoted = (value: string): string =>
  value.trim().replace(/"|\\([\s\S])/g, (_, char = '\n') => (char === '\n' ? '' : (ESCAPES[char] ?? char)));

/** Reads one setting, whose `key` must be in lower case. Included config files are not read. */
export function peekSetting(folder: string, key: string, file = 'config'): string | undefined {
  const text = readWhole(join(folder, file))?.toString().replaceAll('\r\n', '\n') ?? '';
  if (!text.toLowerCase().includes(key.slice(key.indexOf('.') + 1))) return undefined;
  let [section, found]: (string | undefined)[] = [];
  for (const [, header, name, value = 'true'] of text.matchAll(ENTRY)) {
    section = header ?? section;
    if (name && `${section}.${name}`.toLowerCase() === key) found = unquoted(value);
  }
  return found;
}

export const isTrue = (value = ''): boolean => /^(true|yes|on|1)$/i.test(value);
