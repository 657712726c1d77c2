// The record behind rollback and `undo`. It is written as `pending` before a run touches anything, and renamed when
// the run is complete. One line of JSON is followed by each file's former content; docs/stored-state.md has the format.
import { fstatSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { NumbumpError } from '../core/errors.ts';
import { FEW_EDITS, type Rewrite } from '../core/plan/rewrite.ts';
import type { Edit } from '../core/text/edits.ts';
import type { Plan } from '../planning/plan.ts';
import { digestOf } from '../system/digest.ts';
import { attempt, foldersUp, onFile, readRange, relativePath, statOf, withOpenFile } from '../system/files.ts';
import { writeAll } from './replace.ts';
import { type State, temporaryIn } from './state.ts';

interface StoredEntry {
  where: 'file' | 'index';
  /** From the journal's root. */
  path: string;
  /** The length of the former content. */
  size: number;
  /** The edits or, if they are many, their count and the SHA-256 of the new content. */
  edits?: Edit[];
  count: number;
  digest?: string;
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
  join(folder, repository ? 'last' : `last-${digestOf(root).slice(0, 16)}`);

function describe(where: StoredEntry['where'], path: string, { before, after, count, edits }: Rewrite): StoredEntry {
  const entry = { where, path, size: before.length, count };
  if (count > FEW_EDITS) return { ...entry, digest: digestOf(after) };
  return { ...entry, edits: [...edits()].map(({ start, from, to, rule }) => ({ start, from, to, rule })) };
}

export function beginJournal({ state, files, indexes, undoes }: Plan, head: string | undefined): void {
  const staged = indexes.flatMap(({ entries }) => entries);
  const entries = [
    ...files.map((file) => describe('file', relativePath(state.root, file.location), file)),
    ...staged.map((entry) => describe('index', entry.path, entry)),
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
  try {
    onFile(state.folder, () => {
      // The files may hold secrets, as .env does.
      withOpenFile(temporary, 'wx', (fd) => contents.map((content) => writeAll(fd, content)), 0o600);
      renameSync(temporary, pendingJournal(state));
    });
  } finally {
    rmSync(temporary, { force: true });
  }
}

export function completeJournal({ state, undoes }: Plan): void {
  onFile(state.folder, () => renameSync(pendingJournal(state), undoes ?? lastJournal(state)));
  if (state.repository) return;
  const kept = readdirSync(state.folder).filter((name) => name.startsWith('last-'));
  const age = (name: string): number => -(statOf(join(state.folder, name))?.mtimeMs ?? 0);
  for (const name of kept.sort((a, b) => age(a) - age(b)).slice(KEPT_OUTSIDE_GIT))
    attempt(() => rmSync(join(state.folder, name)));
}

function parseHeader(line: string): Header | undefined {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

/** Undefined if there is none, or only what a power cut left of one. */
export function readJournal(state: State, location: string): Journal | undefined {
  const bytes = attempt(() => withOpenFile(location, 'r', (fd) => readRange(fd, 0, fstatSync(fd).size)));
  let offset = (bytes?.indexOf('\n') ?? -1) + 1;
  const header = parseHeader(bytes?.toString('utf8', 0, offset) ?? '');
  if (!bytes || !header) return undefined;
  if (header.format > FORMAT)
    throw new NumbumpError(`${location}: a later numbump wrote this journal. Upgrade numbump, or remove the file`);
  const entries = (header.entries ?? []).map((entry) => {
    offset += entry.size;
    return {
      ...entry,
      location: resolve(header.root ?? state.root, entry.path),
      before: bytes.subarray(offset - entry.size, offset),
    };
  });
  return offset === bytes.length ? { ...header, location, entries } : undefined;
}

/** The last run of the repository or, outside git, of this folder or the nearest one above it. */
export function findLastJournal(state: State): Journal | undefined {
  const locations = (state.repository ? [state.root] : foldersUp(state.root)).map((root) =>
    lastJournal({ ...state, root }),
  );
  const location = locations.find(statOf);
  return location ? readJournal(state, location) : undefined;
}
