// Every structured format is read into this one tree, so that one path syntax serves them all.

export interface Entry {
  name: string;
  /** The offset of the name. */
  start: number;
  node: Node;
}

export interface Scalar {
  kind: 'scalar';
  start: number;
  /** The characters as written, without quotes. */
  raw: string;
  /** The parsed value. */
  value: string | number | boolean | null;
  isDate?: boolean;
}

/** A map of names to nodes. A name may repeat, as in XML. `text` is an XML element's own text. */
export interface Mapping {
  kind: 'map';
  start: number;
  entries: Entry[];
  text?: Scalar;
  /** The nodes of one name, without making the others. */
  named?(name: string): Node[];
  /** The entries whose names pass a test, without making the others. */
  where?(test: (name: string) => boolean): Entry[];
}

export interface List {
  kind: 'list';
  start: number;
  items: Node[];
}

/** A YAML alias. It is never followed on the way to a value. */
interface Alias {
  kind: 'alias';
  start: number;
  name: string;
  target?: Node;
}

export type Node = Scalar | Mapping | List | Alias;

/** A parser. It returns one root for each document, and throws a TextError for malformed text. */
export type Parse = (text: string) => Node[];

/** The scalar between two offsets of `text`, without the white space around it. */
export function scalar(text: string, start: number, end: number, value?: Scalar['value']): Scalar {
  const padded = text.slice(start, end);
  const raw = padded.trim();
  return {
    kind: 'scalar',
    start: raw ? end - padded.trimStart().length : start,
    raw,
    value: value === undefined ? raw : value,
  };
}

/** Replaces old Mac line endings (a lone CR) with LF, since most parsers reject them. The offsets stay the same. */
export function withoutLoneCr(text: string): string {
  if (!/\r(?!\n)/.test(text)) return text;
  // It works in slices to save memory, because `replace` keeps a list of all its matches.
  return text.replace(/[\s\S]{1,65536}\n?/g, (slice) => slice.split(/\r(?!\n)/).join('\n'));
}
