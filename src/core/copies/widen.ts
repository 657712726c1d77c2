// A user writes a pattern for today's version. It may catch only part of a later one, such as `1.0-rc.1`, or miss it.

import type { NamedText } from '../basics/position.ts';
import type { Hit, Locator } from '../locators/types.ts';
import type { Version } from '../schemes/version.ts';
import { endOf, type Span } from '../text/align.ts';
import { placeAt, versionTokens, withoutOverlaps } from './places.ts';

const REACH = 500;
const ADDRESS = String.raw`[^\s"'\x60<>()[\]{},;|]*`;
const [ADDRESS_BEFORE, ADDRESS_AFTER] = [new RegExp(`${ADDRESS}$`), new RegExp(`^${ADDRESS}`)];

const between = (text: string, start: number, end: number): Span => ({ start, value: text.slice(start, end) });

/** The spans that overlap another span. They must be in ascending order, and must not overlap each other. */
function overlapping<T extends Span>(spans: T[], other: Span): T[] {
  let [first, high] = [0, spans.length];
  while (first < high) {
    const middle = (first + high) >> 1;
    if (endOf(spans[middle]) <= other.start) first = middle + 1;
    else high = middle;
  }
  let last = first;
  while (last < spans.length && spans[last].start < endOf(other)) last++;
  return spans.slice(first, last);
}

/**
 * The whole version, if the match ends in the middle of it. Empty if the pattern matches more text after its group.
 */
function versionCutBy(hit: Hit, text: string, known: Version[]): Span[] {
  const { match, start, value } = hit;
  const last = [...value.matchAll(/\d+(?:\.\d+)+/g)].at(-1);
  if (!last || !match || !/^\.*$/.test(text.slice(endOf(hit), match.index + match[0].length))) return [];
  const at = start + last.index;
  return [placeAt(text, at, /^\d+(?:\.\d+)+/.exec(text.slice(at, at + REACH))?.[0] ?? '', known)];
}

/** What the pattern finds if the known versions' suffixes are removed first: `a-([\d.]+)\.zip` in `a-1.0-rc.1.zip`. */
function hitsWithoutSuffixes(locator: Locator, { path, text }: NamedText, tokens: Span[]): Hit[] {
  const cuts = tokens
    .map((token) => between(text, token.start + (/^[\d.]*\d/.exec(token.value)?.[0].length ?? 0), endOf(token)))
    .filter(({ value }) => value);
  if (!cuts.length) return [];
  const shorter = cuts.reduceRight((rest, cut) => rest.slice(0, cut.start) + rest.slice(endOf(cut)), text);
  const original = (offset: number): number =>
    cuts.reduce((at, { start, value }) => (start <= at ? at + value.length : at), offset);
  return [...locator.find({ path, text: shorter })].map((hit) => ({
    ...hit,
    ...between(text, original(hit.start), original(endOf(hit))),
  }));
}

/** The address or path that a hit is part of. */
function addressAround(hit: Span, text: string): Span | undefined {
  const before = ADDRESS_BEFORE.exec(text.slice(Math.max(0, hit.start - REACH), hit.start))?.[0] ?? '';
  const after = ADDRESS_AFTER.exec(text.slice(endOf(hit), endOf(hit) + REACH))?.[0] ?? '';
  return (before + after).includes('/')
    ? between(text, hit.start - before.length, endOf(hit) + after.length)
    : undefined;
}

/** A pattern's hits, each widened to its whole version, and the repeats of that version in the same address. */
export function widened(locator: Locator, file: NamedText, known: Version[]): Hit[] {
  const { text } = file;
  const own = [...locator.find(file)];
  if (!known.length) return own;
  const tokens = versionTokens(text, known);
  const whole = [...own, ...hitsWithoutSuffixes(locator, file, tokens)].map((hit) => {
    const touched = hit.value.includes('.') ? overlapping(tokens, hit) : [];
    const spans = [hit, ...touched, ...versionCutBy(hit, text, known)];
    return { ...hit, ...between(text, Math.min(...spans.map(({ start }) => start)), Math.max(...spans.map(endOf))) };
  });
  const hits = withoutOverlaps(whole);
  const repeats = hits.flatMap((hit) => {
    const address = addressAround(hit, text);
    const others = address ? overlapping(tokens, address) : [];
    return others.filter((token) => !overlapping(hits, token).length).map((token) => ({ ...hit, ...token }));
  });
  return withoutOverlaps([...hits, ...repeats]);
}
