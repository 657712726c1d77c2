// Finds the locators by which a config could name a span of a file.
import { ignoreFault } from '../../core/basics/errors.ts';
import type { NamedText } from '../../core/basics/position.ts';
import type { Span } from '../../core/text/align.ts';
import { keyAt } from './key-at.ts';
import { patternsFor } from './patterns.ts';
import { covers, type FoundPlace, type Locating, placeIn } from './place.ts';

/** The places that cover the span and find no other value, from the simplest locator to the narrowest. */
export async function* placesAt(
  file: NamedText,
  span: Span,
  capture: string,
  first?: Locating,
): AsyncGenerator<FoundPlace> {
  const key = await keyAt(file, span);
  const locatings: Locating[] = [
    ...(first ? [first] : []),
    ...(key ? [{ key }] : []),
    ...patternsFor(file.text, span, capture).map((match) => ({ match })),
  ];
  for (const locating of locatings) {
    const place = await placeIn(file, locating).catch(ignoreFault);
    if (place && covers(place, span) && place.hits.every(({ value }) => value.replace(/^v/, '') === span.value))
      yield place;
  }
}

export async function plainestPlaceAt(file: NamedText, span: Span, capture: string): Promise<FoundPlace | undefined> {
  for await (const place of placesAt(file, span, capture)) return place;
  return undefined;
}
