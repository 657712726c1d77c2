// The record behind rollback and `undo`. It is written as `pending` before a run touches anything, and renamed when
// the run is complete. One line of JSON is followed by each file's former content; docs/stored-state.md has the format.

import { readdirSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { NumbumpError } from '../core/basics/errors.ts';
import { MAX_FILE_BYTES } from '../core/basics/limits.ts';
import { FEW_EDITS, type Rewrite } from '../core/bump/rewrite.ts';
import type { Edit } from '../core/text/edits.ts';
import { type State, shareState, temporaryIn } from '../state/folder.ts';
import { digestOf, tagOf } from '../system/digest.ts';
import {
  attempt,
  foldersUp,
  onFile,
  readWhole,
  relativePath,
  remove,
  renamePatiently,
  statOf,
  withOpenFile,
  writeAll,
} from '../system/files.ts';
import type { SpooledRewrite, Writes } from './writes.ts';

interface StoredEntry {
  where: 'file' | 'index';
  /** The path from the journal's root. */
  path: string;
  /** The length of the former content in the journal. That of a large file is `kept` in a file beside it. */
  size: number;
  kept?: string;
  /** The edits or, if they are many, the SHA-256 of the new content. */
  edits?: Edit[];
  digest?: string;
  count: number;
}

interface Header {
  format: number;
  /** Outside git only. In a repository, which may be moved, it is the work tree's root. */
  root?: string;
  /** The commit that HEAD was at. */
  head?: string;
  isUndo?: true;
  entries: StoredEntry[];
}

export interface JournalEntry extends StoredEntry {
  location: string;
  before: Buffer;
}

export interface Journal extends Omit<Header, 'entries'> {
  location: string;
  entries: JournalEntry[];
}

const FORMAT = 1;
const KEPT_OUTSIDE_GIT = 20;

export const pendingJournal = ({ folder }: State): string => join(folder, 'pending');

/** Outside git, each folder has a last run of its own. */
export const lastJournal = ({ folder, root, repository }: State): string =>
  join(folder, repository ? 'last' : `last-${tagOf(root)}`);

function describe(where: StoredEntry['where'], path: string, { before, after, count, edits }: Rewrite): StoredEntry {
  const entry = { where, path, size: before.length, count };
  if (count > FEW_EDITS || before.length > MAX_FILE_BYTES) return { ...entry, digest: digestOf(after) };
  return { ...entry, edits: [...edits()].map(({ start, from, to, rule }) => ({ start, from, to, rule })) };
}

function keep(state: State, { location, original, digest, count }: SpooledRewrite): StoredEntry {
  const kept = `kept-${tagOf(`${original} ${Date.now()}`)}`;
  renamePatiently(original, join(state.folder, kept));
  return { where: 'file', path: relativePath(state.root, location), size: 0, kept, digest, count };
}

export function beginJournal({ state, files, spooled = [], indexes, undoes }: Writes, head: string | undefined): void {
  const staged = indexes.flatMap(({ entries }) => entries);
  onFile(state.folder, () => {
    const entries = [
      ...files.map((file) => describe('file', relativePath(state.root, file.location), file)),
      ...staged.map((entry) => describe('index', entry.path, entry)),
      ...spooled.map((file) => keep(state, file)),
    ];
    const header: Header = {
      format: FORMAT,
      root: state.repository ? undefined : state.root,
      head,
      isUndo: undoes ? true : undefined,
      entries,
    };
    const contents = [Buffer.from(`${JSON.stringify(header)}\n`), ...[...files, ...staged].map(({ before }) => before)];
    const temporary = temporaryIn(state, 'journal');
    // The files may hold secrets, as .env does.
    withOpenFile(temporary, 'wx', (fd) => contents.map((content) => writeAll(fd, content)), 0o600);
    shareState(state);
    renamePatiently(temporary, pendingJournal(state));
  });
}

export function completeJournal({ state, undoes }: Writes): void {
  onFile(state.folder, () => renamePatiently(pendingJournal(state), undoes ?? lastJournal(state)));
}

/** Reads a journal's file. Undefined if it is missing, or was cut short by a power failure. */
function readStored(location: string): { header: Header; contents: Buffer } | undefined {
  const bytes = readWhole(location) ?? Buffer.alloc(0);
  const end = bytes.indexOf('\n') + 1;
  let header: Header;
  try {
    header = JSON.parse(bytes.toString('utf8', 0, end));
  } catch {
    return undefined;
  }
  if (header.format > FORMAT)
    throw new NumbumpError(`${location}: a later numbump wrote this journal. Upgrade numbump, or remove the file`);
  const isWhole = header.entries?.reduce((sum, { size }) => sum + size, end) === bytes.length;
  return isWhole ? { header, contents: bytes.subarray(end) } : undefined;
}

export function readJournal(state: State, location: string): Journal | undefined {
  const stored = readStored(location);
  if (!stored) return undefined;
  let offset = 0;
  const entries = stored.header.entries.flatMap((entry) => {
    offset += entry.size;
    const before = entry.kept
      ? readWhole(join(state.folder, basename(entry.kept)))
      : stored.contents.subarray(offset - entry.size, offset);
    return before ? { ...entry, location: resolve(stored.header.root ?? state.root, entry.path), before } : [];
  });
  return entries.length === stored.header.entries.length ? { ...stored.header, location, entries } : undefined;
}

/** The last run of the repository or, outside git, of this folder or the nearest one above it. */
export function findLastJournal(state: State): Journal | undefined {
  const locations = (state.repository ? [state.root] : foldersUp(state.root)).map((root) =>
    lastJournal({ ...state, root }),
  );
  const location = locations.find(statOf);
  return location ? readJournal(state, location) : undefined;
}

/** Removes the oldest journals, and the kept files that no journal names. */
export function pruneJournals({ folder }: State): void {
  const named = (pattern: RegExp): string[] =>
    (attempt(() => readdirSync(folder)) ?? []).filter((name) => pattern.test(name)).map((name) => join(folder, name));
  const age = (location: string): number => -(statOf(location)?.mtimeMs ?? 0);
  const journals = named(/^(last|pending)/);
  if (journals.length > KEPT_OUTSIDE_GIT)
    journals
      .sort((a, b) => age(a) - age(b))
      .splice(KEPT_OUTSIDE_GIT)
      .forEach(remove);
  const kept = named(/^kept-/);
  const inUse = kept.length
    ? journals.flatMap((location) => readStored(location)?.header.entries.map((entry) => entry.kept) ?? [])
    : [];
  kept.filter((location) => !inUse.includes(basename(location))).forEach(remove);
}
