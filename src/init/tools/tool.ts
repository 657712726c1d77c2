// What another tool's config says, in numbump's terms.
import { ignoreFault, unlessFault } from '../../core/errors.ts';
import { formatOf } from '../../core/formats/index.ts';
import type { Node } from '../../core/formats/tree.ts';
import { exactGlob } from '../../core/glob.ts';
import { loadReader, selectKey } from '../../core/locators/key.ts';
import { scalarOf } from '../../core/locators/key-path.ts';
import { compilePattern, matchesOf } from '../../core/locators/pattern.ts';
import type { Span } from '../../core/text/align.ts';
import type { TextFile } from '../../core/text/encoding.ts';
import type { ProjectFiles } from '../files.ts';
import { escapePattern } from '../places/patterns.ts';
import { covers, type FoundPlace, type Locating, lineAt, overlaps, placeIn } from '../places/place.ts';
import type { LeftOut } from '../proposal.ts';

/** The tool's word that a file holds a copy. */
export interface ListedCopy {
  path: string;
  /** The config that says so. */
  by: string;
  /** Whether the tool would write at a span that holds the version. */
  covers(span: Span): boolean;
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

export const LEVEL_FROM_MESSAGES = 'the level from commit messages (add "bump: conventional" to the rule)';
export const NO_COMMANDS = 'numbump runs no commands';

export async function rootsOf(files: ProjectFiles, path: string): Promise<Node[]> {
  const file = files.read(path);
  if (!file) return [];
  const read = await loadReader(formatOf(path) ?? 'json');
  return unlessFault(() => read(file)) ?? [];
}

/** With its escapes resolved. */
export const textOf = (node: Node | undefined): string | undefined => scalarOf(node)?.value?.toString();

export const textIn = (nodes: Node[], key: string): string | undefined => textOf(selectKey(nodes, key)[0]);

export const namesIn = (node: Node | undefined): string[] =>
  node?.kind === 'map' ? node.entries.map(({ name }) => name) : [];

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

  skip(what: string): void {
    this.leftOut.push({ path: this.path, why: `not carried over: ${what}` });
  }

  /** Settings that have a counterpart elsewhere in numbump, by a pattern of their names. */
  skipEach(names: string[], counterparts: [RegExp, string][]): void {
    for (const [pattern, hint] of counterparts) {
      const matching = names.filter((name) => pattern.test(name));
      if (matching.length) this.skip(`${matching.join(', ')} (${hint})`);
    }
  }

  setTag(form: string | undefined): void {
    if (form === undefined || form === 'v{version}') return;
    if (/^[^${}]*\{version\}[^${}]*$/.test(form)) this.tag = form;
    else this.skip(`the tag name ${form}`);
  }

  async setHome(path: string, locating: Locating = {}): Promise<void> {
    const file = this.#files.read(plainPath(path));
    this.home ??= file && (await placeIn(file, locating).catch(ignoreFault));
  }

  #filesOf(glob: string): TextFile[] {
    const { paths, read } = this.#files;
    const named = plainPath(glob);
    const matching = paths.includes(named) ? [named] : unlessFault(() => paths.filter(exactGlob(named)));
    const found = matching?.flatMap((path) => read(path) ?? []) ?? [];
    if (!found.length) this.skip(`${glob}, which is no text file here`);
    return found;
  }

  /** Wherever `test` admits the version, in the files of a glob. */
  addCopies(
    glob: string,
    test: (text: string, span: Span) => boolean,
    more?: Pick<ListedCopy, 'locating' | 'to'>,
  ): void {
    for (const { path, text } of this.#filesOf(glob))
      this.listed.push({ path, by: this.path, covers: (span) => test(text, span), ...more });
  }

  addLines(glob: string, test: (line: string) => boolean, more?: Pick<ListedCopy, 'locating' | 'to'>): void {
    this.addCopies(glob, (text, { start }) => test(lineAt(text, start).value), more);
  }

  /** What a locator finds, in the files of a glob. */
  async addPlace(glob: string, locating: Locating): Promise<void> {
    for (const file of this.#filesOf(glob)) {
      const place = await placeIn(file, locating).catch(ignoreFault);
      if (place) this.listed.push({ path: file.path, by: this.path, covers: (span) => covers(place, span), locating });
      else this.skip(`${file.path}, in which ${Object.values(locating)[0] ?? 'the version'} was not found`);
    }
  }

  /** A search such as `version = "{current_version}"`, as plain text or as a regular expression. */
  addSearch(glob: string, search: string, isRegex = false): void {
    const pieces = search.split('{current_version}');
    if (pieces.length < 2 || /(?<!\{)\{[a-z_]+[}:]/.test(pieces.join(''))) {
      this.skip(`${glob}, whose search ${search} is not for the version alone`);
      return;
    }
    const sources = pieces
      .map((piece) => piece.replace(/([{}])\1/g, '$1'))
      .map((piece) => (isRegex ? piece : escapePattern(piece).replace(/[ \t]*\n\s*/g, String.raw`\s+`)));
    for (const { path, text } of this.#filesOf(glob)) {
      const matches = unlessFault(() => [...matchesOf(compilePattern(sources.join(String.raw`v?\d[\w.+-]*`)), text)]);
      const spans = matches?.map((match) => ({ start: match.index, value: match[0] }));
      if (spans)
        this.listed.push({ path, by: this.path, covers: (span) => spans.some((match) => overlaps(match, span)) });
      else this.skip(`${path}, whose search ${search} is not a pattern that numbump reads`);
    }
  }
}
