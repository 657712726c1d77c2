// Every structured format is read into this one tree, so that one path syntax serves them all.

export interface Entry {
  name: string;
  /** Where the name stands. */
  start: number;
  node: Node;
}

export interface Scalar {
  kind: 'scalar';
  start: number;
  /** The characters as written, without quotes. */
  raw: string;
  /** What they mean. */
  value: string | number | boolean | null;
  isDate?: boolean;
}

/** A name may repeat, as XML's elements do. An XML element holds its text beside its attributes. */
export interface Mapping {
  kind: 'map';
  start: number;
  entries: Entry[];
  text?: Scalar;
  /** The nodes of one name, without making the others. */
  named?(name: string): Node[];
  /** The entries whose names pass a test, likewise. */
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

/** Returns one root a document. Throws a TextError for malformed text. */
export type Parse = (text: string) => Node[];

/** The scalar that `text` holds between two offsets, less the white space around it. */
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

/** Old Mac line ends, which most parsers do not know. The offsets stay the same. */
export function withoutLoneCr(text: string): string {
  if (!/\r(?!\n)/.test(text)) return text;
  // In slices, because `replace` keeps a list of all its matches.
  return text.replace(/[\s\S]{1,65536}\n?/g, (slice) => slice.split(/\r(?!\n)/).join('\n'));
}
