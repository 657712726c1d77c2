import { matchesOf, type Pattern } from './pattern.ts';
import type { Locator } from './types.ts';

/** The pattern must carry the `d` flag, which gives the offsets of groups. */
export function matchLocator(pattern: Pattern): Locator {
  const { count, names } = pattern.groups;
  const named = names.includes('n');
  return {
    *find({ text }) {
      let reached = 0;
      for (const match of matchesOf(pattern, text)) {
        const span = named ? match.indices?.groups?.n : match.indices?.[Math.min(count, 1)];
        // A group inside a lookahead can find the same characters again.
        if (!span || span[0] === span[1] || span[0] < reached) continue;
        reached = span[1];
        // `[\d.]+` also takes the full stop of a sentence, or the dot of `.tgz`.
        const value = text.slice(span[0], span[1]).replace(/(?<=\d)\.{1,3}$/, '');
        yield { start: span[0], value, match, refersTo: match.groups?.file };
      }
    },
    explainMiss: () => ({ cause: `nothing matches the pattern ${pattern.source}. Check the pattern against the file` }),
  };
}
