// The evidence for everyday bumps: the last commits, and each number that went up in them.

import { linesOf } from '../../core/basics/position.ts';
import { advance } from '../../core/basics/progress.ts';
import { groupBy } from '../../core/basics/remember.ts';
import { isWithin } from '../../core/paths/glob.ts';
import { readText } from '../../core/paths/snapshot.ts';
import { compareVersions } from '../../core/schemes/order.ts';
import type { Span } from '../../core/text/align.ts';
import { recentCommits } from '../../git/lineage.ts';
import type { Repository } from '../../git/repository.ts';
import { openCommits, type PastCommit } from '../../workflows/past-commits.ts';
import { depthOf, isChangelog, isData, isLockFile, isVendored, pathFrom } from '../paths.ts';

/** A number in a text. Its label is the words before it, by which it is known in other versions of the text. */
export interface LabelledNumber extends Span {
  label: string;
}

export interface NumberChange {
  commit: string;
  path: string;
  label: string;
  from: string;
  to: string;
}

/** What one commit did to one file. */
export interface FileEdit {
  addedLines: string[];
  raised: NumberChange[];
  lowered: NumberChange[];
}

export interface RecentHistory {
  /** Newest first, as are the changes of numbers. */
  commits: PastCommit[];
  raised: NumberChange[];
  lowered: NumberChange[];
  /** Undefined for a file that was not compared. */
  editOf(commit: string, path: string): FileEdit | undefined;
}

const MAX_COMMITS = 150;
/** A larger commit is an import or a move, and shows no habit. */
const MAX_CHANGES = 1000;
const MAX_FILES_COMPARED = 40;
const MAX_FILE_BYTES = 2_000_000;
/** No more commits are read after this many bytes. */
const MAX_BYTES_COMPARED = 40_000_000;
const COMMITS_AT_ONCE = 25;
const MAX_LINE_LENGTH = 400;
/** A line with more numbers is data, and so is a file in which more lines change at once. */
const MAX_NUMBERS_ON_A_LINE = 12;
const MAX_LINES = 1000;
const LABEL_LENGTH = 60;

const DATE_OR_NUMBER =
  /(?<date>\d{4}[-/]\d\d[-/]\d\d(?!\d)|\d\d:\d\d(?::[\d.]+)?(?!\d)|(?:19|20)\d\d(?!\.?\d))|\d+(?:\.\d+)*(?:\+\d+)?/g;

const masked = (text: string): string => text.replace(/\d+(?:\.\d+)*/g, '0').replace(/\s+/g, ' ');

/**
 * The numbers on a line, without years, dates and times. If no word comes before one, the text after it is its label.
 */
export function numbersOn(line: string): LabelledNumber[] {
  if (line.length > MAX_LINE_LENGTH) return [];
  const matches = [...line.matchAll(DATE_OR_NUMBER)];
  return (matches.length > MAX_NUMBERS_ON_A_LINE ? [] : matches).flatMap(({ 0: value, index: start, groups }) => {
    if (groups?.date) return [];
    const before = masked(line.slice(0, start)).trimStart().slice(-LABEL_LENGTH);
    const after = /[a-z]/i.test(before) ? '' : `0${masked(line.slice(start + value.length)).trimEnd()}`;
    return { start, value, label: before + after.slice(0, LABEL_LENGTH) };
  });
}

/** The numbers on the lines that hold a word. */
export function numbersIn(text: string, word = ''): LabelledNumber[] {
  const lines = [...linesOf(text)].filter(({ line }) => line.includes(word));
  return lines
    .slice(0, MAX_LINES)
    .flatMap(({ line, start }) => numbersOn(line).map((number) => ({ ...number, start: start + number.start })));
}

function compareTexts(commit: string, path: string, before: string, after: string): FileEdit {
  const [oldLines, newLines] = [before, after].map((text) => new Set(text.split(/\r\n?|\n/)));
  const removedLines = [...oldLines].filter((line) => !newLines.has(line));
  const edit: FileEdit = { addedLines: [...newLines].filter((line) => !oldLines.has(line)), raised: [], lowered: [] };
  if (Math.min(removedLines.length, edit.addedLines.length) > MAX_LINES) return edit;
  const oldNumbers = groupBy(removedLines.flatMap(numbersOn), ({ label }) => label);
  for (const { label, value: to } of oldNumbers.size ? edit.addedLines.flatMap(numbersOn) : []) {
    const from = oldNumbers.get(label)?.shift()?.value ?? to;
    if (from !== to) edit[compareVersions(to, from) > 0 ? 'raised' : 'lowered'].push({ commit, path, label, from, to });
  }
  return edit;
}

const mayHoldNumber = (path: string): boolean =>
  !isVendored(path) && !isData(path) && !isLockFile(path) && !isChangelog(path);

export async function readRecentHistory(repository: Repository, folder: string): Promise<RecentHistory> {
  const all = await openCommits(repository, await recentCommits(repository, MAX_COMMITS), MAX_FILE_BYTES);
  const usual = all.filter(({ changes }) => changes.length <= MAX_CHANGES);
  const edits = new Map<string, FileEdit>();
  let bytes = 0;
  const compareFiles = async ({ id, before, after, changes }: PastCommit): Promise<FileEdit[]> => {
    const paths = changes
      .filter(({ path, kind }) => kind === 'modified' && isWithin(folder, path) && mayHoldNumber(path))
      .map(({ path }) => path)
      .sort((a, b) => depthOf(a) - depthOf(b))
      .slice(0, MAX_FILES_COMPARED);
    const pairs = await Promise.all(paths.map((path) => Promise.all([readText(before, path), readText(after, path)])));
    return pairs.flatMap(([old, now], at) => {
      if (!old || !now) return [];
      bytes += old.bytes.length + now.bytes.length;
      const path = pathFrom(folder, paths[at]);
      const edit = compareTexts(id, path, old.text, now.text);
      edits.set(`${id} ${path}`, edit);
      return edit;
    });
  };
  const [commits, inOrder]: [PastCommit[], FileEdit[]] = [[], []];
  while (commits.length < usual.length && bytes < MAX_BYTES_COMPARED) {
    advance('reading the history', commits.length / usual.length);
    const next = usual.slice(commits.length, commits.length + COMMITS_AT_ONCE);
    inOrder.push(...(await Promise.all(next.map(compareFiles))).flat());
    commits.push(...next);
  }
  return {
    commits,
    raised: inOrder.flatMap(({ raised }) => raised),
    lowered: inOrder.flatMap(({ lowered }) => lowered),
    editOf: (commit, path) => edits.get(`${commit} ${path}`),
  };
}

export const NO_HISTORY: RecentHistory = { commits: [], raised: [], lowered: [], editOf: () => undefined };
