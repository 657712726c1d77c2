// Stores the positions of a document's nodes as numbers, outside the JavaScript heap. A parser fills it in one pass,
// and objects are made only for the nodes that a key leads to. A full tree of objects can be a hundred times as large
// as the text.
import { checkMemory } from '../basics/memory.ts';
import type { Entry, List, Mapping, Node, Scalar } from './tree.ts';

/** A node's number. */
export type Id = number;
export type Kind = 'map' | 'list' | 'leaf';

/** The node that lists a text's documents. It is never a child, so its id also marks the end of a chain of siblings. */
export const ROOTS: Id = 0;

const KINDS: Kind[] = ['list', 'map', 'leaf'];
// The cells of one node.
const KIND = 0;
const TAG = 1;
const NAME = 2;
const NAME_START = 3;
const START = 4;
const END = 5;
const PREVIOUS = 6;
const WIDTH = 7;
/** A map or a list needs no end offset, so that cell stores its last child. */
const LAST_CHILD = END;
const UNREAD = -1;
/** In place of a name, for the leaf that holds a map's own text. */
const OWN_TEXT = -1;
/**
 * Only this many distinct names are shared between nodes. Names that repeat usually appear early, and a Map of millions
 * could run out of memory.
 */
const MAX_SHARED_NAMES = 1000;

export interface Reader {
  leaf(start: number, end: number, tag: number): Node;
  /** Adds the children of a node that was left unread. */
  fill?(id: Id, start: number): void;
}

export class Outline {
  readonly #reader: Reader;
  readonly #nameIds = new Map<string, number>();
  readonly #names = [''];
  readonly #nodes: Node[] = [];
  #cells = new Int32Array(16 * WIDTH);
  #size = 1;

  constructor(reader: Reader) {
    this.#reader = reader;
  }

  /** The id that the next node will get. */
  get size(): Id {
    return this.#size;
  }

  /** Adds a node and returns its id. The items of a list have the name `''`. Only a leaf has an `end`. */
  add(parent: Id, name: string, nameStart: number, kind: Kind, start: number, end = 0): Id {
    const id = this.#size++;
    const at = id * WIDTH;
    if (at === this.#cells.length) {
      const grown = new Int32Array(2 * at);
      grown.set(this.#cells);
      this.#cells = grown;
    }
    const cells = this.#cells;
    cells[at + KIND] = kind === 'leaf' ? 2 : kind === 'map' ? 1 : 0;
    cells[at + TAG] = 0;
    cells[at + NAME] = name === '' ? 0 : (this.#nameIds.get(name) ?? this.#addName(name));
    cells[at + NAME_START] = nameStart;
    cells[at + START] = start;
    cells[at + END] = end;
    cells[at + PREVIOUS] = cells[parent * WIDTH + LAST_CHILD];
    cells[parent * WIDTH + LAST_CHILD] = id;
    return id;
  }

  /** Adds a map's own text, as an XML element has. It must be added after all other children. */
  addText(parent: Id, start: number, end: number): void {
    const id = this.add(parent, '', start, 'leaf', start, end);
    this.#cells[id * WIDTH + NAME] = OWN_TEXT;
  }

  /** Marks a node whose children are parsed only when they are needed. */
  leaveUnread(id: Id): void {
    this.#cells[id * WIDTH + LAST_CHILD] = UNREAD;
  }

  /** Removes the nodes from `first` on, which must all be inside `parent`. */
  takeBack(parent: Id, first: Id): void {
    while (this.lastChild(parent) >= first)
      this.#cells[parent * WIDTH + LAST_CHILD] = this.previous(this.lastChild(parent));
    this.#size = first;
  }

  /** Sets a node's tag: a number whose meaning is up to the parser. */
  setTag(id: Id, tag: number): Id {
    this.#cells[id * WIDTH + TAG] = tag;
    return id;
  }

  tagOf(id: Id): number {
    return this.#cells[id * WIDTH + TAG];
  }

  nameOf(id: Id): string {
    return this.#names[this.#cells[id * WIDTH + NAME]];
  }

  startOf(id: Id): number {
    return this.#cells[id * WIDTH + START];
  }

  lastChild(id: Id): Id {
    if (this.#cells[id * WIDTH + LAST_CHILD] === UNREAD) {
      this.#cells[id * WIDTH + LAST_CHILD] = ROOTS;
      this.#reader.fill?.(id, this.startOf(id));
    }
    return this.#cells[id * WIDTH + LAST_CHILD];
  }

  previous(id: Id): Id {
    return this.#cells[id * WIDTH + PREVIOUS];
  }

  roots(): Node[] {
    return this.items(ROOTS);
  }

  /** The children of a node: all, or those of one name. */
  items(parent: Id, name?: string): Node[] {
    const items: Node[] = [];
    const last = this.lastChild(parent);
    for (let id = last; id !== ROOTS; id = this.previous(id))
      if (name === undefined || this.nameOf(id) === name) items.push(this.#node(id));
    return items.reverse();
  }

  children(parent: Id, test?: (name: string) => boolean): Id[] {
    const children: Id[] = [];
    for (let id = this.lastChild(parent); id !== ROOTS; id = this.previous(id))
      if (!this.#isOwnText(id) && (!test || test(this.nameOf(id)))) children.push(id);
    return children.reverse();
  }

  entries(parent: Id, test?: (name: string) => boolean): Entry[] {
    return this.children(parent, test).map((id) => ({
      name: this.nameOf(id),
      start: this.#cells[id * WIDTH + NAME_START],
      node: this.#node(id),
    }));
  }

  textOf(parent: Id): Scalar | undefined {
    const last = this.lastChild(parent);
    return this.#isOwnText(last) ? (this.#make(last) as Scalar) : undefined;
  }

  #isOwnText(id: Id): boolean {
    return this.#cells[id * WIDTH + NAME] === OWN_TEXT;
  }

  #addName(name: string): number {
    checkMemory();
    if (this.#nameIds.size < MAX_SHARED_NAMES) this.#nameIds.set(name, this.#names.length);
    return this.#names.push(name) - 1;
  }

  #node(id: Id): Node {
    this.#nodes[id] ??= this.#make(id);
    return this.#nodes[id];
  }

  #make(id: Id): Node {
    checkMemory();
    const [kind, start] = [KINDS[this.#cells[id * WIDTH + KIND]], this.startOf(id)];
    if (kind === 'leaf') return this.#reader.leaf(start, this.#cells[id * WIDTH + END], this.tagOf(id));
    return kind === 'map' ? new LazyMapping(this, id, start) : new LazyList(this, id, start);
  }
}

class LazyMapping implements Mapping {
  readonly kind = 'map';
  readonly start: number;
  readonly #outline: Outline;
  readonly #id: Id;
  #entries: Entry[] | undefined;

  constructor(outline: Outline, id: Id, start: number) {
    this.start = start;
    this.#outline = outline;
    this.#id = id;
  }

  get entries(): Entry[] {
    this.#entries ??= this.#outline.entries(this.#id);
    return this.#entries;
  }

  get text(): Scalar | undefined {
    return this.#outline.textOf(this.#id);
  }

  named(name: string): Node[] {
    return this.#outline.items(this.#id, name);
  }

  where(test: (name: string) => boolean): Entry[] {
    return this.#outline.entries(this.#id, test);
  }
}

class LazyList implements List {
  readonly kind = 'list';
  readonly start: number;
  readonly #outline: Outline;
  readonly #id: Id;
  #items: Node[] | undefined;

  constructor(outline: Outline, id: Id, start: number) {
    this.start = start;
    this.#outline = outline;
    this.#id = id;
  }

  get items(): Node[] {
    this.#items ??= this.#outline.items(this.#id);
    return this.#items;
  }
}
