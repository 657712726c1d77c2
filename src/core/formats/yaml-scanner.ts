// Reads the simple YAML of configs and lock files, with much less time and memory than the library. If an entry has any
// other syntax, its lines are found by their indent, and the library parses just those.
import { Cursor } from './cursor.ts';
import { type Id, Outline, ROOTS } from './outline.ts';
import type { Node } from './tree.ts';
import { parseFull } from './yaml-full.ts';
import { endsWord, scalarAt, scalarEnd, unquoted } from './yaml-scalars.ts';

/** Deeper nesting is left to the library, which knows the limit. */
const MAX_SCANNED_DEPTH = 50;
/** YAML allows 1,024 characters up to the colon. */
const MAX_KEY_LENGTH = 1000;
/** An anchor at the end of a line. It names the block below it. */
const FINAL_ANCHOR = /&[\w.-]+(?= *\r?\n)/y;
/** The indent of the text's end and of a `---` line, which close every collection. */
const OUTSIDE = -1;
// A leaf's tag is one of these or, for an entry that the library reads, its column plus one.
const SCALAR = 0;
const DOCUMENT = -1;

/** The scanner. A method returns false for syntax that it does not support, and the cursor may then be anywhere. */
class YamlScanner extends Cursor {
  readonly outline: Outline = new Outline({
    leaf: (start, end, tag) =>
      tag === SCALAR ? scalarAt(this.text, start, end) : (this.#parseWithLibrary(start, end, tag) as Node),
  });
  #lineStart = 0;
  #indent = 0;

  documents(): boolean {
    this.#toContent();
    if (endsWord(this.next)) return false;
    while (this.next !== undefined) {
      const [start, first] = [this.#lineStart, this.outline.size];
      if (this.#document()) continue;
      this.outline.takeBack(ROOTS, first);
      this.#skipLines(start, () => this.#indent !== OUTSIDE);
      const isOnlyOne = this.outline.lastChild(ROOTS) === ROOTS && this.next === undefined;
      if (isOnlyOne || !this.#checkWithLibrary(ROOTS, '', start, DOCUMENT)) return false;
    }
    return true;
  }

  #document(): boolean {
    if (this.#indent === OUTSIDE && !(this.take('---') && this.#endLine())) return false;
    const isFlow = this.next === '[' || this.next === '{';
    if (this.#indent === OUTSIDE) return false;
    const isRead = isFlow ? this.#inline(ROOTS, '', 0, OUTSIDE, 1) && this.#endLine() : this.#block(ROOTS, '', 0, 1);
    return isRead && this.#indent === OUTSIDE;
  }

  #space(): void {
    while (this.next === ' ') this.at++;
  }

  #toNextLine(): void {
    this.at = this.text.indexOf('\n', this.at) + 1 || this.text.length;
  }

  /** Moves from the start of a line to the next character that is not white space or part of a comment. */
  #toContent(): void {
    for (; ; this.#toNextLine()) {
      this.#lineStart = this.at;
      this.#space();
      if (this.next !== '#' && this.next !== '\n' && this.next !== '\r') break;
    }
    const { text, at } = this;
    const isMarker = at === this.#lineStart && text.startsWith('---', at) && endsWord(text[at + 3]);
    this.#indent = isMarker || at === text.length ? OUTSIDE : at - this.#lineStart;
  }

  /** Moves to the next line with content. Returns false if this line still has content. */
  #endLine(): boolean {
    this.#space();
    const { next } = this;
    if (next === '#' ? this.text[this.at - 1] !== ' ' : next === '\t' || !endsWord(next)) return false;
    this.#toNextLine();
    this.#toContent();
    return true;
  }

  #skipLines(from: number, belongs: () => boolean): void {
    this.at = from;
    do {
      this.#toNextLine();
      this.#toContent();
    } while (belongs());
  }

  #isDash(): boolean {
    return this.next === '-' && endsWord(this.text[this.at + 1]);
  }

  /** Steps over a key and its colon. */
  #key(inFlow: boolean): string | undefined {
    const { text, at: start } = this;
    const end = scalarEnd(text, start, inFlow);
    if (end === undefined) return undefined;
    this.at = end;
    this.#space();
    const isKey = this.at - start < MAX_KEY_LENGTH && this.take(':') && (inFlow || endsWord(this.next));
    return isKey ? unquoted(text.slice(start, end)) : undefined;
  }

  #startsBlock(): boolean {
    const { at } = this;
    const starts = this.#isDash() || this.#key(false) !== undefined;
    this.at = at;
    return starts;
  }

  #block(parent: Id, name: string, nameStart: number, depth: number): boolean {
    if (depth > MAX_SCANNED_DEPTH) return false;
    const [column, isList] = [this.at - this.#lineStart, this.#isDash()];
    const id = this.outline.add(parent, name, nameStart, isList ? 'list' : 'map', this.at);
    do {
      const [start, first] = [this.at, this.outline.size];
      const key = isList && this.take('-') ? '' : this.#key(false);
      if (key === undefined) return false;
      if (this.#value(id, key, start, column, depth + 1) && this.#indent <= column) continue;
      this.outline.takeBack(id, first);
      // A list may have the same indent as its key, and so may a closing bracket.
      const mayHaveSameIndent = (): boolean => this.next === ']' || this.next === '}' || (!isList && this.#isDash());
      this.#skipLines(
        start,
        () =>
          this.#indent > column ||
          (this.#indent !== OUTSIDE && this.next === '\t') ||
          (this.#indent === column && mayHaveSameIndent()),
      );
      if (!this.#checkWithLibrary(id, key, start, column + 1)) return false;
    } while (this.#indent === column && (!isList || this.#isDash()));
    return true;
  }

  /** Reads the value after a key or a dash, which is at the offset `start` and in `column`. */
  #value(parent: Id, name: string, start: number, column: number, depth: number): boolean {
    const isItem = this.text[start] === '-' && endsWord(this.text[start + 1]);
    this.#space();
    const { at } = this;
    const hasAnchor = this.skip(FINAL_ANCHOR);
    if (!this.#endLine()) {
      if (isItem && this.#startsBlock()) return this.#block(parent, name, start, depth);
      return this.#inline(parent, name, start, column, depth) && this.#endLine();
    }
    if (this.#indent > column || (this.#indent === column && !isItem && this.#isDash()))
      return this.#block(parent, name, start, depth);
    this.outline.add(parent, name, start, 'leaf', at, at);
    return !hasAnchor;
  }

  /** Reads a scalar, or a collection in brackets, whose lines must be indented by more than `column`. */
  #inline(parent: Id, name: string, nameStart: number, column: number, depth: number, inFlow = false): boolean {
    const { at: start, next } = this;
    if (next !== '[' && next !== '{') {
      const end = scalarEnd(this.text, start, inFlow);
      if (end === undefined) return false;
      this.outline.add(parent, name, nameStart, 'leaf', start, end);
      this.at = end;
      return true;
    }
    const id = this.outline.add(parent, name, nameStart, next === '[' ? 'list' : 'map', this.at++);
    for (let isSeparated = true; depth <= MAX_SCANNED_DEPTH && this.#gap(column); isSeparated = this.take(',')) {
      if (this.take(next === '[' ? ']' : '}')) return true;
      const { at } = this;
      const key = next === '[' ? '' : this.#key(true);
      this.#space();
      if (!isSeparated || key === undefined || !this.#inline(id, key, at, column, depth + 1, true)) return false;
      if (!this.#gap(column)) return false;
    }
    return false;
  }

  /** Steps over the white space between two things in brackets. */
  #gap(column: number): boolean {
    const { at } = this;
    return !this.#endLine() || (this.#indent > column && !this.text.slice(at, this.at).includes('#'));
  }

  /** The one document or entry that the library finds between two offsets. */
  #parseWithLibrary(start: number, end: number, tag: number): Node | undefined {
    const margin = tag === DOCUMENT ? 0 : tag - 1;
    const [root, ...more] = parseFull(' '.repeat(margin) + this.text.slice(start, end), start - margin);
    if (tag === DOCUMENT || more.length) return more.length ? undefined : root;
    const nodes = root.kind === 'map' ? root.entries.map(({ node }) => node) : root.kind === 'list' ? root.items : [];
    return nodes.length === 1 ? nodes[0] : undefined;
  }

  /** Has the library check the lines just skipped. Its tree is dropped, and made again if a key leads there. */
  #checkWithLibrary(parent: Id, name: string, start: number, tag: number): boolean {
    const end = this.next === undefined ? this.at : this.#lineStart;
    this.outline.setTag(this.outline.add(parent, name, start, 'leaf', start, end), tag);
    return this.#parseWithLibrary(start, end, tag) !== undefined;
  }
}

/** Scans YAML, or returns undefined if the library has to parse the whole text. Aliases are given no target. */
export function scanYaml(text: string): Node[] | undefined {
  // Directives, and the `...` that they follow, change how the documents after them are read.
  if (/^(?:%|\.\.\.|\ufeff)/m.test(text)) return undefined;
  const scanner = new YamlScanner(text, 'YAML');
  return scanner.documents() ? scanner.outline.roots() : undefined;
}
