import { TextError } from '../basics/position.ts';

/** A place in a text, for the parsers that read it a piece at a time. */
export class Cursor {
  readonly text: string;
  readonly #format: string;
  at = 0;

  constructor(text: string, format: string) {
    this.text = text;
    this.#format = format;
  }

  /** The character here, or undefined at the end. */
  get next(): string | undefined {
    return this.text[this.at];
  }

  /** Moves past these characters if they come next, and returns whether they did. */
  take(expected: string): boolean {
    const isHere = expected.length === 1 ? this.next === expected : this.text.startsWith(expected, this.at);
    if (isHere) this.at += expected.length;
    return isHere;
  }

  /** Moves past the match of a sticky pattern if it matches here, and returns whether it did. */
  skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    const matches = pattern.test(this.text);
    if (matches) this.at = pattern.lastIndex;
    return matches;
  }

  fail(cause: string, at: number = this.at): never {
    throw new TextError(`invalid ${this.#format}: ${cause}`, at);
  }
}
