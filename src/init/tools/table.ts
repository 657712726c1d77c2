// Reads another tool's config, and keeps track of what has been read, so that no setting is dropped in silence.
import { unlessFault } from '../../core/basics/errors.ts';
import { formatOf } from '../../core/formats/index.ts';
import type { Entry, Node } from '../../core/formats/tree.ts';
import { loadReader, selectKey } from '../../core/locators/key.ts';
import { scalarOf } from '../../core/locators/key-path.ts';
import type { ProjectFiles } from '../files.ts';

/** The nodes at a key of a structured file. None where the file is missing or malformed. */
export async function nodesAt(files: ProjectFiles, path: string, key?: string): Promise<Node[]> {
  const file = files.read(path);
  if (!file) return [];
  const read = await loadReader(formatOf(path) ?? 'json');
  return unlessFault(() => (key ? selectKey(read(file), key) : read(file))) ?? [];
}

/** The text of a scalar, with its escapes resolved. */
export const textOf = (node: Node | undefined): string | undefined => scalarOf(node)?.value?.toString();

/** The settings in one table, section or object. */
export class Table {
  readonly start: number;
  readonly #entries: Entry[];
  readonly #read = new Set<string>();
  readonly #inner: Table[] = [];

  constructor(node: Node | undefined) {
    this.start = node?.start ?? 0;
    this.#entries = node?.kind === 'map' ? node.entries : [];
  }

  get names(): string[] {
    return this.#entries.map(({ name }) => name);
  }

  /** Each of the methods below counts a setting as read. */
  node(name: string): Node | undefined {
    this.#read.add(name);
    return this.#entries.find((entry) => entry.name === name)?.node;
  }

  text(name: string): string | undefined {
    return textOf(this.node(name));
  }

  isOn(name: string): boolean | undefined {
    const text = this.text(name);
    return text === undefined ? undefined : /^(true|yes|on|1)$/i.test(text);
  }

  items(name: string): Node[] {
    const node = this.node(name);
    return node?.kind === 'list' ? node.items : node ? [node] : [];
  }

  /** A table inside this one, whose unread settings count as this one's. */
  inner(node: Node | undefined): Table {
    const table = new Table(node);
    this.#inner.push(table);
    return table;
  }

  unread(): Entry[] {
    const own = this.#entries.filter(({ name }) => !this.#read.has(name) && name !== '$schema');
    return [...own, ...this.#inner.flatMap((table) => table.unread())];
  }
}
