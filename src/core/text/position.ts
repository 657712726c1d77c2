// Parsers know offsets and users know lines. Errors are raised with the first and shown with the second.
import { NumbumpError } from '../errors.ts';

/** A fault at an offset of a text whose file the thrower does not know. */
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

/** Returns a function from offset to line number, linear overall while offsets ascend. */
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

/** Names the file in an error, and the line where the error or the caller knows an offset. */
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
