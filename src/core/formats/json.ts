// Parses JSON, with comments and trailing commas. A library that visits every token of a lock file would double the
// time of a commit. So small objects are checked by one pattern, and parsed only if a key leads into them.
import { checkDepth, MAX_DEPTH } from '../basics/limits.ts';
import { Cursor } from './cursor.ts';
import { type Id, Outline, ROOTS } from './outline.ts';
import { type Parse, type Scalar, scalar } from './tree.ts';

const SPACE = '[ \\t\\r\\n]*';
const CHARACTERS = '[^"\\\\\\0-\\x1f]*';
const KEY = `"${CHARACTERS}"${SPACE}:${SPACE}`;
const ESCAPE = '\\\\(?:["\\\\/bfnrt]|u[\\da-fA-F]{4})';
const LITERAL = '-?(?:0|[1-9]\\d*)(?:\\.\\d+)?(?:[eE][+-]?\\d+)?|true|false|null';

// Every repeat is bounded, or a long list would overflow the stack on which patterns backtrack.
function valuePattern(depth: number): string {
  const primitive = `"${CHARACTERS}"|${LITERAL}`;
  if (!depth) return primitive;
  const members = (key: string, close: string): string =>
    `${SPACE}(?:${key}(?:${valuePattern(depth - 1)})${SPACE}(?:,${SPACE}|(?=${close}))){0,64}${close}`;
  return `${primitive}|\\{${members(KEY, '\\}')}|\\[${members('', '\\]')}`;
}

const SMALL_DEPTH = 2;
/** In a shorter text, compiling this pattern costs more than it saves. */
export const SKIPS_FROM_LENGTH = 20_000;
const [SPACE_HERE, CHARACTERS_HERE, ESCAPE_HERE, LITERAL_HERE, SMALL_MEMBER, COMMENT] = [
  SPACE,
  CHARACTERS,
  ESCAPE,
  LITERAL,
  `(?:${KEY})?(?=[{[])(?:${valuePattern(SMALL_DEPTH)})${SPACE},${SPACE}`,
  '//[^\\r\\n]*|/\\*[^]*?\\*/',
].map((source) => new RegExp(source, 'y'));

class JsonParser extends Cursor {
  readonly outline: Outline = new Outline({
    leaf: (start, end) => this.#scalar(start, end),
    fill: (id, start) => {
      this.at = start;
      this.#members(id, 0);
    },
  });

  document(): void {
    this.#space();
    if (this.next !== undefined) this.#value(ROOTS, '', 0, 1);
    this.#space();
    if (this.next !== undefined) this.fail('end of file expected');
  }

  #scalar(start: number, end: number): Scalar {
    const quote = this.text[start] === '"' ? 1 : 0;
    return scalar(this.text, start + quote, end - quote, JSON.parse(this.text.slice(start, end)));
  }

  #space(): void {
    while (this.text.charCodeAt(this.at) <= 0x2f) {
      this.skip(SPACE_HERE);
      if (this.next !== '/') return;
      if (!this.skip(COMMENT)) this.fail(this.text[this.at + 1] === '*' ? 'the comment has no end' : 'unexpected "/"');
    }
  }

  /** Moves past a string, and returns whether it contains an escape. */
  #string(): boolean {
    const start = this.at++;
    for (let hasEscape = false; ; hasEscape = true) {
      this.skip(CHARACTERS_HERE);
      if (this.take('"')) return hasEscape;
      if (this.skip(ESCAPE_HERE)) continue;
      if (this.next === '\\') this.fail('invalid escape character');
      this.fail(/^[\r\n]?$/.test(this.next ?? '') ? 'the string has no end' : 'control character in a string', start);
    }
  }

  #value(parent: Id, name: string, nameStart: number, depth: number): void {
    const { at: start, next, outline } = this;
    if (next === '{' || next === '[') {
      checkDepth(depth, start);
      this.#members(outline.add(parent, name, nameStart, next === '{' ? 'map' : 'list', start), depth);
      return;
    }
    if (next === '"') this.#string();
    else if (!this.skip(LITERAL_HERE)) this.fail('value expected');
    outline.add(parent, name, nameStart, 'leaf', start, this.at);
  }

  #key(): string {
    const start = this.at;
    if (this.next !== '"') this.fail('property name expected');
    const name = this.#string() ? JSON.parse(this.text.slice(start, this.at)) : this.text.slice(start + 1, this.at - 1);
    this.#space();
    if (!this.take(':')) this.fail('colon expected');
    this.#space();
    return name;
  }

  /** Steps over the members that are small objects or lists, each with its comma. */
  #smallMembers(id: Id, hasKeys: boolean): void {
    const { text, outline } = this;
    for (let start = this.at; (text[start] === '"') === hasKeys && this.skip(SMALL_MEMBER); start = this.at) {
      let at = hasKeys ? text.indexOf('"', start + 1) : start;
      const name = hasKeys ? text.slice(start + 1, at) : '';
      while (text[at] !== '{' && text[at] !== '[') at++;
      outline.leaveUnread(outline.add(id, name, start, text[at] === '{' ? 'map' : 'list', at));
    }
  }

  #members(id: Id, depth: number): void {
    const close = this.text[this.at++] === '{' ? '}' : ']';
    const maySkip = this.text.length >= SKIPS_FROM_LENGTH && depth + SMALL_DEPTH <= MAX_DEPTH;
    for (let isSeparated = true; ; isSeparated = this.take(',')) {
      this.#space();
      if (maySkip && isSeparated) {
        this.#smallMembers(id, close === '}');
        this.#space();
      }
      if (this.take(close)) return;
      if (this.next === undefined) this.fail(`"${close}" expected`);
      if (!isSeparated) this.fail('comma expected');
      const start = this.at;
      this.#value(id, close === '}' ? this.#key() : '', start, depth + 1);
      this.#space();
    }
  }
}

export const parse: Parse = (text) => {
  const parser = new JsonParser(text, 'JSON');
  parser.document();
  return parser.outline.roots();
};
