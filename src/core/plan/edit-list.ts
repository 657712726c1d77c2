// The edits that a plan makes to one snapshot. If two rules set one value, the higher result wins.

import { inFile } from '../basics/position.ts';
import { editsFor } from '../bump/bumper.ts';
import { type Rewrite, rewriteWith } from '../bump/rewrite.ts';
import type { Hit } from '../locators/types.ts';
import { compareVersions } from '../schemes/order.ts';
import type { Search } from '../search/index.ts';
import type { Edit } from '../text/edits.ts';
import { decode, type TextFile } from '../text/encoding.ts';

/** A hit, in the version of the file that it was found in. */
export interface Located {
  file: TextFile;
  hit: Hit;
  /** The search that checks the file's syntax after an edit. It is left out where there is nothing to check. */
  search?: Search;
}

// Two lines of a rules file get different keys for one place, so that their clash is reported as an error.
export const placeKey = ({ start, value, rewrite }: Hit): string => `${start}+${value.length} ${rewrite?.place ?? ''}`;
const isHigher = (a: string, b: string): boolean => compareVersions(a, b) > 0;

type IsAhead = (a: string, b: string) => boolean;

interface Entry {
  to: string;
  edits: Edit[];
  /** The outcome or value that set it. In a later round of the plan, the same writer may set it lower. */
  writer?: unknown;
}

export class EditList {
  /** Each file's entries, by `placeKey`. */
  readonly #files = new Map<TextFile, Map<string, Entry>>();
  /** The path of each change to the list, in order. */
  readonly #log: string[] = [];
  readonly #edited = new Map<TextFile, TextFile>();

  /** The value that a place will hold. */
  valueAt(place: Located): string {
    return this.#entryAt(place)?.to ?? place.hit.value;
  }

  /** Sets a place, unless another writer has set a higher value there. */
  set(place: Located, to: string, rule: string, isAhead: IsAhead = isHigher, writer?: unknown): void {
    const earlier = this.valueAt(place);
    const isOwn = writer !== undefined && this.#entryAt(place)?.writer === writer;
    if (to !== earlier && (earlier === place.hit.value || isOwn || isAhead(to, earlier)))
      this.replace(place, to, rule, writer);
  }

  /** Like `set`, but it also records a value that stays as it is, so that another writer cannot lower it. */
  claim(place: Located, to: string, writer: unknown, rule: string, isAhead: IsAhead): void {
    const earlier = this.#entryAt(place);
    if (!earlier || earlier.writer === writer || isAhead(to, earlier.to)) this.replace(place, to, rule, writer);
  }

  replace(place: Located, to: string, rule: string, writer?: unknown): void {
    const { file, hit, search } = place;
    const edits = to === hit.value ? [] : inFile(file, () => editsFor(file, search, hit, to, rule), hit.start);
    if (to !== this.valueAt(place)) {
      this.#log.push(file.path);
      this.#edited.delete(file);
    }
    this.#files.set(file, (this.#files.get(file) ?? new Map()).set(placeKey(hit), { to, edits, writer }));
  }

  /** The files that have edits. */
  paths(): string[] {
    const hasEdits = (entries: Map<string, Entry>): boolean => [...entries.values()].some(({ edits }) => edits.length);
    return [...this.#files].flatMap(([{ path }, entries]) => (hasEdits(entries) ? path : []));
  }

  /** The current position in the list's history, to give to `pathsSince` later. */
  mark(): number {
    return this.#log.length;
  }

  pathsSince(mark: number): string[] {
    return [...new Set(this.#log.slice(mark))];
  }

  /** A file as the edits leave it. */
  applyTo(file: TextFile): TextFile {
    if (!this.#edited.has(file)) {
      const rewrite = this.#rewriteOf(file);
      this.#edited.set(file, rewrite ? decode(file.path, rewrite.after) : file);
    }
    return this.#edited.get(file) as TextFile;
  }

  rewrites(): Rewrite[] {
    return [...this.#files.keys()].flatMap((file) => this.#rewriteOf(file) ?? []);
  }

  #entryAt({ file, hit }: Located): Entry | undefined {
    return this.#files.get(file)?.get(placeKey(hit));
  }

  #rewriteOf(file: TextFile): Rewrite | undefined {
    const edits = [...(this.#files.get(file)?.values() ?? [])].flatMap((entry) => entry.edits);
    edits.sort((a, b) => a.start - b.start);
    return edits.length ? rewriteWith(file, () => edits) : undefined;
  }
}
