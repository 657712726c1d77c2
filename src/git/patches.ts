// Patches in a form that can be compared, as git-patch-id(1) compares them: without line numbers and white space.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { removeFolder } from '../system/files.ts';
import type { Commit } from './objects.ts';
import type { Repository } from './repository.ts';
import { pathspec, runGit } from './run.ts';

const PLAIN = ['-p', '-U3', '--full-index', '--no-renames', '--no-color', '--no-ext-diff', '--no-textconv'];

/** The blobs' ids stay only for a binary file, whose patch has nothing else. */
const comparable = (patch: string): string =>
  patch.replace(/^index .*\n(?!Binary )|^@@ .*/gm, '').replace(/[ \t\r\n]/g, '');

/** For each commit, its patch to these files against its first parent. */
export async function comparablePatches(repository: Repository, commits: Commit[], paths: string[]): Promise<string[]> {
  if (!paths.length) return commits.map(() => '');
  const args = ['diff-tree', '--stdin', '--always', '--ignore-submodules=dirty', ...PLAIN, ...pathspec(paths)];
  const input = commits.map(({ id, parents }) => `${id} ${parents[0]}\n`).join('');
  const { stdout } = await runGit(repository, args, { input });
  return stdout
    .toString('latin1')
    .split(/^[\da-f]{40,64}\n/m)
    .slice(1)
    .map(comparable);
}

/** The patch from one text to another. */
export async function diffOfTexts(repository: Repository, texts: string[]): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), 'numbump-'));
  try {
    const locations = texts.map((_, at) => join(folder, String(at)));
    for (const [at, text] of texts.entries()) writeFileSync(locations[at], text);
    const args = ['diff', '--no-index', '--text', ...PLAIN, '--', ...locations];
    const patch = (await runGit(repository, args, { answers: [1] })).stdout.toString('latin1');
    return comparable(patch.slice(patch.indexOf('\n@@ ')));
  } finally {
    removeFolder(folder);
  }
}
