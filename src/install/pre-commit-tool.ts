// The pre-commit tool takes unstaged edits out of the work tree while hooks run, and keeps them as a patch. Were a
// number staged next to one of them, the patch would no longer apply, and the edits would not come back.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PlacedError } from '../core/text/position.ts';
import { attempt } from '../system/files.ts';

export function refuseIfSetAside(paths: string[]): void {
  const { PRE_COMMIT, PRE_COMMIT_HOME, XDG_CACHE_HOME, HOME, USERPROFILE } = process.env;
  if (!PRE_COMMIT || !paths.length) return;
  const folder = PRE_COMMIT_HOME || join(XDG_CACHE_HOME || join(HOME ?? USERPROFILE ?? '', '.cache'), 'pre-commit');
  // A patch is named after the time and the tool's process.
  const name = attempt(() => readdirSync(folder))
    ?.sort()
    .findLast((entry) => entry.startsWith('patch') && entry.endsWith(`-${process.ppid}`));
  const patch = (name && attempt(() => readFileSync(join(folder, name), 'utf8'))) ?? '';
  const path = paths.find((candidate) => patch.includes(`diff --git a/${candidate} `));
  if (path)
    throw new PlacedError(
      path,
      'pre-commit could not put your unstaged edits back after a bump. Stage them, or run "numbump run" first',
    );
}
