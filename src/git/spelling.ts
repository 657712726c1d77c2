// Where the file system ignores case, a file or folder may be renamed from `src` to `Src` without git noticing. git
// goes on using the old spelling, and finds nothing under the new one.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { groupBy } from '../core/basics/remember.ts';
import { readWhole } from '../system/files.ts';
import { isTrue, peekSetting } from './config-file.ts';
import { MAX_PEEKS } from './index-peek.ts';
import type { Repository } from './repository.ts';
import { runGitSync } from './run.ts';

/** Makes a function that turns a path as the disk spells it into the same path as the index spells it. */
export function indexSpelling(repository: Repository): (path: string) => string {
  let ignoresCase: boolean | undefined;
  let index: Buffer | undefined;
  let tracked: Map<string, string[]> | undefined;
  let peeks = 0;
  return (path) => {
    ignoresCase ??= isTrue(peekSetting(repository.commonDir, 'core.ignorecase'));
    if (!ignoresCase || !existsSync(join(repository.root, path))) return path;
    // Nearly always the spelling is the same. For a few files, the index shows that sooner than git would.
    index ??= readWhole(repository.indexFile);
    if (peeks++ < MAX_PEEKS && index?.includes(`${path}\0`)) return path;
    tracked ??= groupBy(runGitSync(repository, ['ls-files', '-z']).toString().split('\0'), (name) =>
      name.toLowerCase(),
    );
    const spellings = tracked.get(path.toLowerCase()) ?? [path];
    return spellings.includes(path) ? path : spellings[0];
  };
}
