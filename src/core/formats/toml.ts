// Parses the tables and keys of TOML 1.1. The libraries that report positions need a gigabyte for a large uv.lock.
import { checkDepth } from '../basics/limits.ts';
import { quoted } from '../basics/suggest.ts';
import { Cursor } from './cursor.ts';
import { KeyIndex } from './key-index.ts';
import { type Id, type Kind, Outline, ROOTS } from './outline.ts';
import { COMMENT, scalarAt, skipScalar, skipString, stringAt } from './toml-values.ts';
import { type Parse, withoutLoneCr } from './tree.ts';

const BARE_KEY = /[\w-]+/y;
/** A table with this many keys gets an index. */
const FEW_KEYS = 32;

// How a node was defined, which decides what may be added to it later. Nothing may be added to a value or inline table.
const VALUE = 0;
const IMPLIED_BY_HEADER = 1;
const BY_HEADER = 2;
const BY_DOTTED_KEY = 3;
const ARRAY_OF_TABLES = 4;

class TomlParser extends Cursor {
  readonly outline: Outline = new Outline({ leaf: (start, end) => scalarAt(this.text, start, end) });
  readonly #indexes = new Map<Id, KeyIndex>();

  document(): void {
    const root = this.outline.add(ROOTS, '', 0, 'map', 0);
    let [table, depth] = [root, 0];
    for (this.#blankLines(); this.next !== undefined; this.#blankLines()) {
      if (this.next === '[') [table, depth] = this.#header(root);
      else this.#pair(table, depth);
      if (!this.#endOfLine() && this.next !== undefined) this.fail('end of line expected');
    }
  }

  #space(): void {
    while (this.next === ' ' || this.next === '\t') this.at++;
  }

  #endOfLine(): boolean {
    this.#space();
    if (this.next === '#') this.skip(COMMENT);
    return this.take('\n') || this.take('\r\n');
  }

  #blankLines(): void {
    while (this.#endOfLine());
  }

  #key(depth: number): string[] {
    const names: string[] = [];
    do {
      this.#space();
      const { text, at: start, next } = this;
      checkDepth(depth + names.length + 1, start);
      if (this.skip(BARE_KEY)) names.push(text.slice(start, this.at));
      else if ((next === '"' || next === "'") && !text.startsWith(next.repeat(3), start)) {
        skipString(this);
        names.push(stringAt(text, start, this.at));
      } else this.fail('key expected');
      this.#space();
    } while (this.take('.'));
    return names;
  }

  #find(table: Id, name: string): Id | undefined {
    const { outline } = this;
    if (this.#indexes.has(table)) return this.#indexes.get(table)?.find(name);
    for (let id = outline.lastChild(table), seen = 0; id !== ROOTS; id = outline.previous(id)) {
      if (outline.nameOf(id) === name) return id;
      if (++seen < FEW_KEYS) continue;
      this.#indexes.set(table, new KeyIndex(outline, table));
      return this.#find(table, name);
    }
    return undefined;
  }

  #add(parent: Id, name: string, kind: Kind, origin: number, start: number, end?: number): Id {
    return this.outline.setTag(this.outline.add(parent, name, start, kind, start, end), origin);
  }

  #failTwice(name: string, at: number): never {
    this.fail(`${quoted(name)} is defined twice`, at);
  }

  /** Returns the table that the pairs below go into, and its depth. */
  #header(root: Id): [Id, number] {
    const { outline, at: start } = this;
    const isArray = this.take('[[') || !this.take('[');
    const names = this.#key(0);
    if (!this.take(isArray ? ']]' : ']')) this.fail(`"${isArray ? ']]' : ']'}" expected`);
    const last = names.pop() as string;
    let parent = root;
    for (const name of names) {
      const id = this.#find(parent, name) ?? this.#add(parent, name, 'map', IMPLIED_BY_HEADER, start);
      if (outline.tagOf(id) === VALUE) this.#failTwice(name, start);
      parent = outline.tagOf(id) === ARRAY_OF_TABLES ? outline.lastChild(id) : id;
    }
    const expected = isArray ? ARRAY_OF_TABLES : IMPLIED_BY_HEADER;
    const id = this.#find(parent, last) ?? this.#add(parent, last, isArray ? 'list' : 'map', expected, start);
    if (outline.tagOf(id) !== expected) this.#failTwice(last, start);
    return [isArray ? this.#add(id, '', 'map', BY_HEADER, start) : outline.setTag(id, BY_HEADER), names.length + 1];
  }

  #pair(table: Id, depth: number): void {
    const start = this.at;
    const names = this.#key(depth);
    if (!this.take('=')) this.fail('"=" expected');
    this.#space();
    const last = names.pop() as string;
    let parent = table;
    for (const name of names) {
      parent = this.#find(parent, name) ?? this.#add(parent, name, 'map', BY_DOTTED_KEY, start);
      const origin = this.outline.tagOf(parent);
      if (origin !== BY_DOTTED_KEY && origin !== IMPLIED_BY_HEADER) this.#failTwice(name, start);
      this.outline.setTag(parent, BY_DOTTED_KEY);
    }
    if (this.#find(parent, last)) this.#failTwice(last, start);
    this.#value(parent, last, depth + names.length + 1);
  }

  #value(parent: Id, name: string, depth: number): void {
    const { at: start, next } = this;
    checkDepth(depth, start);
    if (next !== '[' && next !== '{') {
      skipScalar(this);
      this.#add(parent, name, 'leaf', VALUE, start, this.at);
      return;
    }
    const id = this.#add(parent, name, next === '[' ? 'list' : 'map', VALUE, this.at++);
    const close = next === '[' ? ']' : '}';
    for (let isSeparated = true; ; isSeparated = this.take(',')) {
      this.#blankLines();
      if (this.take(close)) return;
      if (!isSeparated || this.next === undefined) this.fail(`"," or "${close}" expected`);
      if (next === '[') this.#value(id, '', depth + 1);
      else this.#pair(id, depth);
      this.#blankLines();
    }
  }
}

export const parse: Parse = (text) => {
  const parser = new TomlParser(withoutLoneCr(text), 'TOML');
  parser.document();
  return parser.outline.roots();
};
