// Errors with positions. Parsers throw errors with an offset, which is turned into `file:line` for the user.
import { NumbumpError } from './errors.ts';

/** An error at an offset in a text. The caller adds the file's name. */
export class TextError extends NumbumpError {
  readonly offset: number;

  constructor(message: string, offset: number) {
    super(message);
    this.offset = offset;
  }
}

export interface NamedText {
  path: string;
  text: string;
}

/** Makes a function from offset to line number. It reads the text only once if the offsets do not decrease. */
export function lineCounter(text: string): (offset: number) => number {
  let line = 1;
  let cursor = 0;
  return (offset) => {
    if (offset < cursor) [line, cursor] = [1, 0];
    for (; cursor < offset; cursor++) {
      const code = text.charCodeAt(cursor);
      if (code === 10 || (code === 13 && text.charCodeAt(cursor + 1) !== 10)) line++;
    }
    return line;
  };
}

export function placeOf(file: NamedText, offset: number): string {
  return `${file.path}:${lineCounter(file.text)(offset)}`;
}

/** Adds the file's name to an error, and the line if the error or the caller has an offset. */
export function placed(error: unknown, file: NamedText, offset?: number): unknown {
  if (!(error instanceof NumbumpError) || error instanceof PlacedError) return error;
  const at = error instanceof TextError ? error.offset : offset;
  return new PlacedError(at === undefined ? file.path : placeOf(file, at), error.message);
}

export class PlacedError extends NumbumpError {
  constructor(place: string, cause: string) {
    super(`${place}: ${cause}`);
  }
}

export function inFile<T>(file: NamedText, work: () => T, offset?: number): T {
  try {
    return work();
  } catch (error) {
    throw placed(error, file, offset);
  }
}

export function* linesOf(text: string): Generator<{ line: string; start: number }> {
  const lineEnd = /\r\n?|\n/g;
  let start = 0;
  for (let end = lineEnd.exec(text); end; end = lineEnd.exec(text)) {
    yield { line: text.slice(start, end.index), start };
    start = lineEnd.lastIndex;
  }
  if (start < text.length) yield { line: text.slice(start), start };
}
