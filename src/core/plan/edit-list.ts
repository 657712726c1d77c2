// The edits gathered so far, for every snapshot. Here two rules on one value meet, and the higher result wins.
import { editsFor } from '../bumper.ts';
import type { Hit } from '../locators/types.ts';
import { type Rewrite, rewriteWith } from '../rewrite.ts';
import type { Snapshot } from '../rules/rule.ts';
import { compareVersions } from '../schemes/order.ts';
import type { Edit } from '../text/edits.ts';
import type { TextFile } from '../text/encoding.ts';
import { inFile } from '../text/position.ts';
import type { Located } from './values.ts';

interface Entry {
  snapshot: Snapshot;
  /** By the value's place. Each list is its own edit and then those of its echoes. */
  edits: Map<string, Edit[]>;
}

// The lines of a rules file do not compete for a value. They stay apart, so that a clash is reported.
const keyOf = ({ start, value, rewrite }: Hit): string => `${start}+${value.length} ${rewrite?.place ?? ''}`;
const isHigher = (a: string, b: string): boolean => compareVersions(a, b) > 0;

export class EditList {
  readonly #files = new Map<TextFile, Entry>();

  /** The value that a spot will hold. */
  valueAt({ file, hit }: Located): string {
    return this.#files.get(file)?.edits.get(keyOf(hit))?.[0].to ?? hit.value;
  }

  set(spot: Located, to: string, rule: string, isAhead: (a: string, b: string) => boolean = isHigher): void {
    const { snapshot, file, hit, search } = spot;
    const earlier = this.valueAt(spot);
    if (to === hit.value || (earlier !== hit.value && !isAhead(to, earlier))) return;
    const entry = this.#files.get(file) ?? { snapshot, edits: new Map() };
    entry.edits.set(
      keyOf(hit),
      inFile(file, () => editsFor(file, search, hit, to, rule), hit.start),
    );
    this.#files.set(file, entry);
  }

  pathsIn(snapshot: Snapshot): string[] {
    return [...this.#files].filter(([, entry]) => entry.snapshot === snapshot).map(([{ path }]) => path);
  }

  rewritesIn(snapshot: Snapshot): Rewrite[] {
    return [...this.#files]
      .filter(([, entry]) => entry.snapshot === snapshot)
      .map(([file, { edits }]) =>
        rewriteWith(file, () => [...edits.values()].flat().sort((a, b) => a.start - b.start)),
      );
  }
}
