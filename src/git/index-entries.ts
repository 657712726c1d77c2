// Reading and setting entries of an index. See git-ls-files(1) and git-update-index(1).
import type { Repository } from './repository.ts';
import { gitRecords, pathspec, runGit, terminated } from './run.ts';

export interface IndexEntry {
  path: string;
  mode: string;
  id: string;
  skipWorktree: boolean;
  assumeUnchanged: boolean;
}

export async function readEntries(repository: Repository, paths: string[]): Promise<Map<string, IndexEntry>> {
  const entries = new Map<string, IndexEntry>();
  for (const record of await gitRecords(repository, ['ls-files', '-z', '--stage', '-v', ...pathspec(paths)])) {
    const tab = record.indexOf('\t');
    const [tag, mode, id, stage] = record.slice(0, tab).split(' ');
    const path = record.slice(tab + 1);
    if (stage === '0')
      entries.set(path, { path, mode, id, skipWorktree: /s/i.test(tag), assumeUnchanged: /[a-z]/.test(tag) });
  }
  return entries;
}

/** Stages files whole, as they are on disk. */
export async function stageFromDisk(repository: Repository, paths: string[]): Promise<void> {
  await runGit(repository, ['update-index', '-z', '--stdin'], { input: terminated(paths) });
}

export async function writeEntries(repository: Repository, entries: IndexEntry[]): Promise<void> {
  const input = terminated(entries.map(({ mode, id, path }) => `${mode} ${id}\t${path}`));
  // A sparse index holds a folder outside the cone as one entry. git would add the file beside that, and so have it
  // twice.
  const env = { GIT_CONFIG_PARAMETERS: `${process.env.GIT_CONFIG_PARAMETERS ?? ''} 'index.sparse=false'`.trim() };
  await runGit(repository, ['update-index', '-z', '--index-info'], { input, env });
  // A new entry has lost the old one's flags.
  for (const [flag, option] of [
    ['skipWorktree', '--skip-worktree'],
    ['assumeUnchanged', '--assume-unchanged'],
  ] as const) {
    const paths = entries.filter((entry) => entry[flag]).map(({ path }) => path);
    if (paths.length) await runGit(repository, ['update-index', option, '-z', '--stdin'], { input: terminated(paths) });
  }
}
