// The edits gathered for one snapshot. Here two rules on one value meet, and the higher result wins.
import { editsFor } from '../bumper.ts';
import type { Search } from '../locators/index.ts';
import type { Hit } from '../locators/types.ts';
import { type Rewrite, rewriteWith } from '../rewrite.ts';
import { compareVersions } from '../schemes/order.ts';
import type { Edit } from '../text/edits.ts';
import type { TextFile } from '../text/encoding.ts';
import { inFile } from '../text/position.ts';

/** A hit, in the version of the file that it was found in. */
export interface Located {
  file: TextFile;
  hit: Hit;
  /** Undefined where no new text could break the file's syntax, or it is broken already. */
  search?: Search;
}

// The lines of a rules file do not compete for a value. They stay apart, so that a clash is reported.
export const placeKey = ({ start, value, rewrite }: Hit): string => `${start}+${value.length} ${rewrite?.place ?? ''}`;
const isHigher = (a: string, b: string): boolean => compareVersions(a, b) > 0;

export class EditList {
  /** By the value's place. */
  readonly #files = new Map<TextFile, Map<string, { to: string; edits: Edit[] }>>();

  /** The value that a place will hold. */
  valueAt({ file, hit }: Located): string {
    return this.#files.get(file)?.get(placeKey(hit))?.to ?? hit.value;
  }

  /** Sets a place, unless it has been set further along already. */
  set(place: Located, to: string, rule: string, isAhead: (a: string, b: string) => boolean = isHigher): void {
    const earlier = this.valueAt(place);
    if (to !== earlier && (earlier === place.hit.value || isAhead(to, earlier))) this.replace(place, to, rule);
  }

  replace({ file, hit, search }: Located, to: string, rule: string): void {
    const places = this.#files.get(file) ?? new Map();
    if (to === hit.value) places.delete(placeKey(hit));
    else places.set(placeKey(hit), { to, edits: inFile(file, () => editsFor(file, search, hit, to, rule), hit.start) });
    if (places.size) this.#files.set(file, places);
    else this.#files.delete(file);
  }

  paths(): string[] {
    return [...this.#files.keys()].map(({ path }) => path);
  }

  rewrites(): Rewrite[] {
    return [...this.#files].map(([file, places]) =>
      rewriteWith(file, () => [...places.values()].flatMap(({ edits }) => edits).sort((a, b) => a.start - b.start)),
    );
  }
}
