// A rebase calls the merge driver for every commit, and starting Node takes longer than git needs for the commit. So
// one start also merges the file for the commits that are to follow. Each result is stored under the ids of its three
// sides, and hooks/merge-driver.sh takes it only if git then asks for exactly that merge. git removes the rest with its
// state.
import { mkdirSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Config } from '../config/load.ts';
import { ignoreFault } from '../core/basics/errors.ts';
import { MIB } from '../core/basics/limits.ts';
import { readBlobs } from '../git/blobs.ts';
import type { Merged } from '../git/merge-file.ts';
import { objectId } from '../git/objects.ts';
import { type Repository, readLine } from '../git/repository.ts';
import { attempt, onFile } from '../system/files.ts';

/** These bound the work that is lost if the rebase stops early. */
const MAX_PICKS = 100;
const MAX_BYTES = 16 * MIB;

interface MergedFile {
  path: string;
  /** The result of the merge that git is waiting for. */
  bytes: Buffer;
  /** Where the prepared results go. */
  folder: string;
}

/** The commits that the rebase will apply next, up to the first line at which the user or a command takes over. */
function nextPicks({ gitDir }: Repository): string[] {
  const lines = readLine(join(gitDir, 'rebase-merge', 'git-rebase-todo'))?.split('\n') ?? [];
  const picks = lines.map((line) => /^(?:pick|reword|fixup|squash|[prfs]) ([\da-f]+)/.exec(line)?.[1] ?? '');
  return picks.slice(0, [...picks, ''].indexOf(''));
}

/** Ends the list before the first commit that changes the config, since the rules may differ from there on. */
async function underSameConfig({ repository, sources }: Config, picks: string[]): Promise<string[]> {
  const names = picks.flatMap((pick) => sources.flatMap((source) => [`${pick}^:${source}`, `${pick}:${source}`]));
  const blobs = await readBlobs(repository, names, true);
  const changed = blobs.findIndex((blob, at) => at % 2 === 1 && blob?.id !== blobs[at - 1]?.id);
  return changed < 0 ? picks : picks.slice(0, Math.floor(changed / (2 * sources.length)));
}

function store(folder: string, name: string, bytes: Buffer): void {
  onFile(folder, () => {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'draft'), bytes);
    renameSync(join(folder, 'draft'), join(folder, name));
  });
}

type Merge = (sides: Buffer[]) => Promise<Merged>;

async function prepare(config: Config, { path, bytes, folder }: MergedFile, merge: Merge): Promise<void> {
  const limit = Math.min(MAX_PICKS, MAX_BYTES / bytes.length);
  const picks = await underSameConfig(config, nextPicks(config.repository).slice(0, limit));
  const names = picks.flatMap((pick) => [`${pick}^:${path}`, `${pick}:${path}`]);
  const blobs = await readBlobs(config.repository, names);
  for (let at = 0, ours = bytes; at < blobs.length; at += 2) {
    const [base, theirs] = [blobs[at], blobs[at + 1]];
    if (!base || !theirs) return;
    // git calls the driver only if all three sides differ.
    if (base.id === theirs.id || ours.equals(theirs.bytes)) continue;
    if (ours.equals(base.bytes)) {
      ours = theirs.bytes;
      continue;
    }
    const merged = await merge([base.bytes, ours, theirs.bytes]);
    if (!merged.isClean) return;
    store(folder, [base.id, objectId('blob', ours, base.id), theirs.id].join('-'), merged.bytes);
    ours = merged.bytes;
  }
}

/** This only saves time, so a failure is left for the commit that it belongs to. */
export async function prepareNextPicks(config: Config, file: MergedFile, merge: Merge): Promise<void> {
  // Results that were not taken show that git merges other texts than were foreseen, so more would be wasted too.
  if (!attempt(() => readdirSync(file.folder))?.length) await prepare(config, file, merge).catch(ignoreFault);
}
