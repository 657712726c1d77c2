// A hash table that finds the children of one large table by name, while the parser still adds to it. A Map would use
// more of the heap than everything else, and could run out of memory when it grows.
import { type Id, type Outline, ROOTS } from './outline.ts';

/** The seed is random, so that nobody can write a file whose keys all collide. */
const SEED = Math.floor(Math.random() * 2 ** 31);

function hashOf(name: string): number {
  let hash = SEED;
  for (let at = 0; at < name.length; at++) {
    hash = Math.imul(hash ^ name.charCodeAt(at), 0x5bd1e995);
    hash ^= hash >>> 15;
  }
  return hash;
}

export class KeyIndex {
  readonly #outline: Outline;
  readonly #table: Id;
  #ids = new Int32Array(128);
  #hashes = new Int32Array(128);
  #count = 0;
  /** The last child that has a slot. */
  #known = ROOTS;

  constructor(outline: Outline, table: Id) {
    this.#outline = outline;
    this.#table = table;
  }

  find(name: string): Id | undefined {
    const outline = this.#outline;
    const last = outline.lastChild(this.#table);
    for (let id = last; id > this.#known; id = outline.previous(id)) {
      if (++this.#count * 2 > this.#ids.length) this.#grow();
      this.#put(id, hashOf(outline.nameOf(id)));
    }
    this.#known = last;
    const [hash, mask] = [hashOf(name), this.#ids.length - 1];
    for (let slot = hash & mask; this.#ids[slot]; slot = (slot + 1) & mask)
      if (this.#hashes[slot] === hash && outline.nameOf(this.#ids[slot]) === name) return this.#ids[slot];
    return undefined;
  }

  #put(id: Id, hash: number): void {
    const mask = this.#ids.length - 1;
    let slot = hash & mask;
    while (this.#ids[slot]) slot = (slot + 1) & mask;
    this.#ids[slot] = id;
    this.#hashes[slot] = hash;
  }

  #grow(): void {
    const [ids, hashes] = [this.#ids, this.#hashes];
    this.#ids = new Int32Array(2 * ids.length);
    this.#hashes = new Int32Array(2 * ids.length);
    for (let slot = 0; slot < ids.length; slot++) if (ids[slot]) this.#put(ids[slot], hashes[slot]);
  }
}
