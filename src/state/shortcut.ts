// What the pre-commit hook's short cut, hooks/shortcut.sh, tells Node when it cannot skip it.
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { FileChange } from '../core/paths/snapshot.ts';
import { rawChange } from '../git/changes.ts';
import type { Repository } from '../git/repository.ts';
import { tagOf } from '../system/digest.ts';
import { attempt, statOf } from '../system/files.ts';
import { cachingBuild } from './build.ts';
import { stateFolderOf } from './folder.ts';

/** Each `--config` has a script of its own. */
export const shortcutName = (flag: string | undefined): string => (flag ? `shortcut-${tagOf(flag)}` : 'shortcut');

/** Names the build and the config's data that a script is written for. The script puts it in NUMBUMP_SHORTCUT. */
export const stampFor = (data: object): string => `${cachingBuild()}-${tagOf(JSON.stringify(data))}`;

/** Whether the script need not be written again. An older hook passes no stamp, and then any script will do. */
export function isShortcutCurrent(repository: Repository, flag: string | undefined, data: object): boolean {
  const stamp = process.env.NUMBUMP_SHORTCUT;
  if (!cachingBuild()) return true;
  return stamp ? stamp === stampFor(data) : Boolean(statOf(join(stateFolderOf(repository), shortcutName(flag))));
}

/** Whether the index is still the one that the script listed. The watcher may have staged a bump since. */
function isIndexAsListed(repository: Repository): boolean {
  const [index, link] = [repository.indexFile, join(stateFolderOf(repository), 'diff-index')].map((location) =>
    statSync(location, { bigint: true }),
  );
  return index.nlink > 1 && index.ino > 0 && index.ino === link.ino;
}

/** The staged changes that the script has put on standard input. Undefined if git has to be asked. */
export function readStagedList(repository: Repository): FileChange[] | undefined {
  if (!process.env.NUMBUMP_SHORTCUT?.startsWith(`${cachingBuild()}-`)) return undefined;
  const text = attempt(() => isIndexAsListed(repository) && readFileSync(0, 'utf8')) || '';
  const lines = text.split('\n').filter(Boolean);
  // git quotes a path that holds a control character, a quote or a backslash.
  if (lines.pop() !== 'end' || text.includes('\t"')) return undefined;
  return lines.map((line) => rawChange(...(line.split('\t') as [string, string])));
}
