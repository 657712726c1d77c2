/** Edit distance in which swapping two neighbours counts once. */
function distance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replace = previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, replace, swapped ? older[j - 2] + 1 : Infinity);
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length];
}

const comparable = (word: string): string => word.slice(0, 80).toLowerCase();

export function nearest(word: string, candidates: Iterable<string>, count: number): string[] {
  return [...new Set(candidates)]
    .map((name) => ({ name, score: distance(comparable(word), comparable(name)) }))
    .sort((a, b) => a.score - b.score)
    .slice(0, count)
    .map(({ name }) => name);
}

/** The sentence that follows "unknown …": the likely word, or else every choice. */
export function didYouMean(word: string, candidates: readonly string[]): string {
  const [best] = nearest(word, candidates, 1);
  if (best === undefined) return '';
  const close = distance(comparable(word), comparable(best)) <= Math.max(2, word.length / 3);
  return close ? `Did you mean "${best}"?` : `Choose from: ${candidates.join(', ')}`;
}

/** Puts a value in quotes for an error message, and shortens it if it is long. */
export function quoted(value: string): string {
  return `"${value.length > 60 ? `${value.slice(0, 60)}…` : value}"`;
}
