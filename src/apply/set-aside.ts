// lefthook, the pre-commit tool and lint-staged take unstaged edits out of the work tree while hooks run, and keep them
// as a patch. If a bump changes a line that the patch expects, it no longer applies, and the edits do not come back.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { PlacedError } from '../core/basics/position.ts';
import type { Rewrite } from '../core/bump/rewrite.ts';
import type { Repository } from '../git/repository.ts';
import { attempt, readWhole, statOf } from '../system/files.ts';
import { ancestors, isGit } from '../system/processes.ts';
import type { Writes } from './writes.ts';

interface Patch {
  manager: string;
  location: string;
}

const CLOCK_SLACK_MS = 2000;
const LONGEST_HOOK_MS = 3_600_000;
const ESCAPES: Record<string, string> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

/** The pre-commit tool's patches are named after the time and the tool's process, and are never removed. */
function preCommitPatches(): Patch[] {
  const { PRE_COMMIT, PRE_COMMIT_HOME, XDG_CACHE_HOME, HOME, USERPROFILE } = process.env;
  if (!PRE_COMMIT) return [];
  const folder = PRE_COMMIT_HOME || join(XDG_CACHE_HOME || join(HOME ?? USERPROFILE ?? '', '.cache'), 'pre-commit');
  const pids = [...ancestors()].map(({ pid }) => pid);
  return (attempt(() => readdirSync(folder)) ?? [])
    .filter((name) => /^patch\d+-\d+$/.test(name) && (!pids.length || pids.includes(Number(name.split('-')[1]))))
    .map((name) => ({ manager: 'pre-commit', location: join(folder, name) }));
}

/** The patches of this commit. One that an earlier failure left behind does not count. */
function currentPatches({ gitDir, commonDir }: Repository): Patch[] {
  const patches = [
    { manager: 'lefthook', location: join(commonDir, 'info', 'lefthook-unstaged.patch') },
    // It falls back on this one when another job's changes are in the way.
    { manager: 'lefthook', location: join(commonDir, 'info', 'lefthook-unstaged-all.patch') },
    { manager: 'lint-staged', location: join(gitDir, 'lint-staged_unstaged.patch') },
    ...preCommitPatches(),
  ].filter(({ location }) => statOf(location));
  if (!patches.length) return [];
  const since = [...ancestors()].find(isGit)?.startedAt() ?? Date.now() - LONGEST_HOOK_MS;
  return patches.filter(({ location }) => (statOf(location)?.mtimeMs ?? 0) > since - CLOCK_SLACK_MS);
}

const unquote = (text: string): string =>
  text.replace(/\\([0-7]{3}|.)/g, (_, code: string) =>
    code.length > 1 ? String.fromCharCode(Number.parseInt(code, 8)) : (ESCAPES[code] ?? code),
  );

/** The lines of a patch that are about one file, one character a byte. */
function partFor(patch: string, path: string): string[] | undefined {
  const name = `b/${Buffer.from(path).toString('latin1')}`;
  const isAbout = ([header]: string[]): boolean =>
    header.endsWith(` ${name}`) || unquote(header).endsWith(` "${name}"`);
  return patch
    .split('\ndiff --git ')
    .map((part) => part.split(/\r?\n/))
    .find(isAbout);
}

function isInTheWay(part: string[], { before, after, filtered }: Rewrite & { filtered?: boolean }): boolean {
  if (filtered || part.includes('GIT binary patch')) return true;
  const expected = new Set(part.filter((line) => /^[- ]/.test(line)).map((line) => line.slice(1)));
  const [old, bumped] = [before, after].map((bytes) => bytes.toString('latin1').split(/\r?\n/));
  return old.some((line, index) => line !== bumped[index] && expected.has(line));
}

export function refuseIfSetAside({ state: { repository }, files, indexes, gitWaits }: Writes): void {
  // git names the index to whatever runs in a commit's hooks.
  if (!repository || !(gitWaits || process.env.GIT_INDEX_FILE)) return;
  for (const { manager, location } of currentPatches(repository)) {
    const patch = readWhole(location)?.toString('latin1') ?? '';
    for (const rewrite of [...indexes.flatMap(({ entries }) => entries), ...files]) {
      const part = partFor(patch, rewrite.path);
      if (part && isInTheWay(part, rewrite))
        throw new PlacedError(
          rewrite.path,
          `${manager} could not put your unstaged edits back after a bump. Stage them, or run "numbump run --stage" first`,
        );
    }
  }
}
