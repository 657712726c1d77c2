// Gives each owned value the same text in all three sides of a merge. git then merges the rest as it always does.
import { type Bumper, editsFor, tryNext } from '../core/bumper.ts';
import { ignoreFault } from '../core/errors.ts';
import type { Hit } from '../core/locators/types.ts';
import { rewriteWith } from '../core/rewrite.ts';
import { pairValues } from '../core/text/align.ts';
import type { TextFile } from '../core/text/encoding.ts';

/** One rule's view of the file. */
export interface Holder {
  /** Undefined if the file cannot be parsed. */
  find(file: TextFile): Promise<Hit[] | undefined>;
  isAhead: Bumper['isAhead'];
  /** What follows the higher side, or undefined if that cannot be told. */
  after(higher: Hit): Promise<string | undefined>;
  /**
   * git calls no driver for a file that both sides changed alike. So a value that has copies, or is one, must stay
   * where both sides took the same number: otherwise some files would move on and others would not.
   */
  keepsTies: boolean;
}

export const holderOf = (find: Holder['find'], bumper: Bumper, keepsTies: boolean): Holder => ({
  find,
  isAhead: bumper.isAhead,
  after: async (higher) => tryNext(bumper, higher),
  keepsTies,
});

async function settledValue(holder: Holder, [base, ours, theirs]: Hit[]): Promise<string | undefined> {
  if (ours.value === base.value) return theirs.value;
  if (theirs.value === base.value || (ours.value === theirs.value && holder.keepsTies)) return ours.value;
  return holder.after(holder.isAhead(theirs.value, ours.value) ? theirs : ours).catch(ignoreFault);
}

/** `sides` are the base, ours and theirs. Returns their new contents, or undefined if one cannot be parsed. */
export async function settle(sides: TextFile[], holders: Holder[]): Promise<Buffer[] | undefined> {
  const settled = new Map<number, { hits: Hit[]; value: string }>();
  for (const holder of holders) {
    const found = await Promise.all(sides.map(holder.find));
    if (!found.every((hits) => hits !== undefined)) return undefined;
    const [base, ...others] = sides.map(({ text }, index) => ({ text, hits: found[index] }));
    const partners = others.map((side) => pairValues(side, base));
    for (const hit of base.hits) {
      const hits = [hit, ...partners.flatMap((pairs) => pairs.get(hit) ?? [])];
      const value = hits.length === sides.length ? await settledValue(holder, hits) : undefined;
      const earlier = settled.get(hit.start)?.value;
      // Of two rules on one value, the smaller step is enough to be past both sides.
      if (value !== undefined && (earlier === undefined || holder.isAhead(earlier, value)))
        settled.set(hit.start, { hits, value });
    }
  }
  return sides.map((file, index) => {
    const edits = [...settled.values()].flatMap(({ hits, value }) =>
      hits[index].value === value ? [] : editsFor(file, undefined, hits[index], value, 'merge'),
    );
    return rewriteWith(file, () => edits.sort((a, b) => a.start - b.start)).after;
  });
}
