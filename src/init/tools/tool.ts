// What another tool's config says, in numbump's terms.
import { ignoreFault, unlessFault } from '../../core/basics/errors.ts';
import { lineCounter } from '../../core/basics/position.ts';
import { compilePattern, matchesOf } from '../../core/locators/pattern.ts';
import { exactGlob } from '../../core/paths/glob.ts';
import type { Span } from '../../core/text/align.ts';
import type { TextFile } from '../../core/text/encoding.ts';
import type { ProjectFiles } from '../files.ts';
import { escapePattern } from '../places/patterns.ts';
import { covers, type FoundPlace, type Locating, lineAt, overlaps, placeIn } from '../places/place.ts';
import type { LeftOut } from '../proposal.ts';
import type { Table } from './table.ts';

/** A file that the tool's config lists as holding the version. */
export interface ListedCopy {
  path: string;
  /** The config that lists it, with the line. */
  by: string;
  /** Whether the tool would write at a span that holds the version. */
  covers(span: Span): boolean;
  /** The entry points at one place, by a key, a marker or a pattern. Otherwise it covers any equal number. */
  isExact?: boolean;
  /** The tool's own way of finding it, where numbump has the same. */
  locating?: Locating;
  /** For a copy that is a part of the version: the `to` of its spelling. */
  to?: string;
}

export interface Settings {
  /** The tool's config. */
  path: string;
  /** Where the tool reads the current version. */
  home?: FoundPlace;
  listed: ListedCopy[];
  tag?: string;
  /** What could not be carried over. */
  leftOut: LeftOut[];
}

export type Tool = (files: ProjectFiles) => Promise<Settings | undefined>;

/** For the names of some settings, what to do in numbump instead. */
export type Hints = [names: RegExp, hint: string][];

/** What to tell the user about the features that several tools have. */
export const ADVICE = {
  levelFromMessages: 'choosing major, minor or patch from commit messages (add "bump: conventional" to the rule)',
  commands: 'numbump runs no commands',
  changelog: 'numbump writes no changelog entries; see "changelog" on a rule',
  commitAndTag: 'use "numbump run --tag" and --message',
  majorZero: 'under "bump: conventional" a breaking change takes 0.x to 1.0.0',
};

/** The files that an entry of the config names, and where in the config it stands. */
export interface FileEntry {
  glob: string;
  start?: number;
  except?: string[];
}

const plainPath = (path: string): string => path.replace(/^\.?\//, '');

/** Gathers a config's settings while it is read. */
export class Translation implements Settings {
  readonly path: string;
  readonly listed: ListedCopy[] = [];
  readonly leftOut: LeftOut[] = [];
  home?: FoundPlace;
  tag?: string;
  readonly #files: ProjectFiles;

  constructor(path: string, files: ProjectFiles) {
    this.path = path;
    this.#files = files;
  }

  /** The config's name, with the line of an offset in it. */
  #at(start: number | undefined): string {
    const text = this.#files.read(this.path)?.text;
    return text === undefined || start === undefined ? this.path : `${this.path}:${lineCounter(text)(start)}`;
  }

  skip(what: string, start?: number): void {
    this.leftOut.push({ path: this.#at(start), why: what });
  }

  /** Names every setting that nothing has read. */
  finish(table: Table, hints: Hints): this {
    for (const { name, start } of table.unread().sort((a, b) => a.start - b.start)) {
      const hint = hints.find(([names]) => names.test(name))?.[1];
      this.skip(`the setting "${name}"${hint ? ` (${hint})` : ''}`, start);
    }
    return this;
  }

  setTag(form: string | undefined, start?: number): void {
    if (form === undefined || form === 'v{version}') return;
    if (/^[^${}]*\{version\}[^${}]*$/.test(form)) this.tag = form;
    else this.skip(`the tag name ${form}`, start);
  }

  async setHome(path: string, locating: Locating = {}): Promise<void> {
    const file = this.#files.read(plainPath(path));
    this.home ??= file && (await placeIn(file, locating).catch(ignoreFault));
  }

  #filesOf({ glob, start, except = [] }: FileEntry): TextFile[] {
    const { paths, read } = this.#files;
    const matching = (one: string): string[] =>
      paths.includes(plainPath(one))
        ? [plainPath(one)]
        : (unlessFault(() => paths.filter(exactGlob(plainPath(one)))) ?? []);
    const excepted = new Set(except.flatMap(matching));
    const found = matching(glob).flatMap((path) => read(path) ?? []);
    if (!found.length) this.skip(`${glob}, which is not a text file here`, start);
    return found.filter(({ path }) => !excepted.has(path));
  }

  /** Lists an entry's files as copies, at each span that `test` accepts. */
  addCopies(
    entry: FileEntry,
    test: (text: string, span: Span) => boolean,
    more?: Pick<ListedCopy, 'locating' | 'to' | 'isExact'>,
  ): void {
    for (const { path, text } of this.#filesOf(entry))
      this.listed.push({ path, by: this.#at(entry.start), covers: (span) => test(text, span), ...more });
  }

  addLines(
    entry: FileEntry,
    test: (line: string) => boolean,
    more?: Pick<ListedCopy, 'locating' | 'to' | 'isExact'>,
  ): void {
    this.addCopies(entry, (text, { start }) => test(lineAt(text, start).value), more);
  }

  /** Lists what a locator finds in an entry's files as copies. */
  async addPlace(entry: FileEntry, locating: Locating): Promise<void> {
    for (const file of this.#filesOf(entry)) {
      const [place, by] = [await placeIn(file, locating).catch(ignoreFault), this.#at(entry.start)];
      if (place)
        this.listed.push({ path: file.path, by, covers: (span) => covers(place, span), locating, isExact: true });
      else
        this.skip(`${file.path}, in which ${Object.values(locating)[0] ?? 'the version'} was not found`, entry.start);
    }
  }

  /**
   * Lists the copies that a search finds, such as `version = "{current_version}"`, as plain text or as a regular
   * expression.
   */
  addSearch(entry: FileEntry, search: string, isRegex = false): void {
    const pieces = search.split('{current_version}');
    if (pieces.length < 2 || /(?<!\{)\{[a-z_]+[}:]/.test(pieces.join(''))) {
      this.skip(`${entry.glob}, whose search ${search} is not for the version alone`, entry.start);
      return;
    }
    const sources = pieces
      .map((piece) => piece.replace(/([{}])\1/g, '$1'))
      .map((piece) => (isRegex ? piece : escapePattern(piece).replace(/[ \t]*\n\s*/g, String.raw`\s+`)));
    // A search that says more than "version" has picked its place on purpose.
    const isExact = /[a-z]/i.test(pieces.join('').replace(/version|\\\w|\bv$/gi, ''));
    for (const { path, text } of this.#filesOf(entry)) {
      const matches = unlessFault(() => [...matchesOf(compilePattern(sources.join(String.raw`v?\d[\w.+-]*`)), text)]);
      const spans = matches?.map((match) => ({ start: match.index, value: match[0] }));
      const isMatched = (span: Span): boolean => Boolean(spans?.some((match) => overlaps(match, span)));
      if (spans) this.listed.push({ path, by: this.#at(entry.start), covers: isMatched, isExact });
      else this.skip(`${path}, whose search ${search} is not a pattern that numbump reads`, entry.start);
    }
  }
}
