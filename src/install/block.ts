// numbump's part of a file that belongs to the user: the lines between two markers. A repository with several configs
// has one block for each, named after the config's folder.
export const FORMATS = { attributes: 1, hook: 3, lfs: 1 };

export interface Block {
  /** The folder of the config that the block serves. */
  folder: string;
  format: number;
  body: string;
}

/**
 * Converts a text to one character for each byte. Files are edited in that form, so the user's lines keep their bytes.
 */
export const asBytes = (text: string): string => Buffer.from(text).toString('latin1');

/** The name of the block that calls git-lfs. It cannot clash with a folder's name, which never begins with a slash. */
export const FOR_LFS = '/git-lfs';

function labelOf(folder: string): string {
  if (folder === FOR_LFS) return ' for git-lfs';
  return folder ? ` in ${asBytes(JSON.stringify(folder))}` : '';
}

function blockPattern(folder: string): RegExp {
  const label = labelOf(folder).replace(/\W/g, '\\$&');
  // If an end marker has been deleted, the match must not run on through the user's lines to the end of the next block.
  const body = '(?:(?!^# >>> numbump)[^])*?';
  return new RegExp(`^# >>> numbump${label} \\(format \\d+\\).*\\r?\\n${body}^# <<< numbump.*(\\r?\\n|$)`, 'm');
}

/** Whether the text has a block for some config. */
export const hasAnyBlock = (text: string): boolean => /^# >>> numbump (?!for git-lfs)/m.test(text);

export function foldersWithBlock(text: string): string[] {
  const markers = Buffer.from(text, 'latin1')
    .toString()
    .matchAll(/^# >>> numbump(?: in (".*"))? \(format/gm);
  return [...markers].map(([, label]) => (label ? JSON.parse(label) : ''));
}

export const withoutAnyBlock = (text: string): string =>
  [...foldersWithBlock(text), FOR_LFS].reduce(withoutBlock, text);

export const withoutBlock = (text: string, folder: string): string => text.replace(blockPattern(folder), '');

/** Replaces the block if the text has it. A new one goes at `offset`, which is a line's start or the text's end. */
export function withBlock(text: string, { folder, format, body }: Block, offset: number): string {
  const block = `# >>> numbump${labelOf(folder)} (format ${format}): "numbump install" rewrites this block\n${asBytes(body)}# <<< numbump\n`;
  const existing = blockPattern(folder).exec(text)?.[0];
  if (existing?.replaceAll('\r\n', '\n') === block) return text;
  if (existing) return text.replace(existing, () => block);
  return text.slice(0, offset) + (offset && text[offset - 1] !== '\n' ? '\n' : '') + block + text.slice(offset);
}
