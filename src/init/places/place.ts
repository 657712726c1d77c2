// A place is a file and a locator, as a config would name them, with what they find now.
import { compileFinder } from '../../config/fields.ts';
import type { NamedText } from '../../core/basics/position.ts';
import { presetByContent, presetsByFileName } from '../../core/ecosystems/index.ts';
import { type Hit, spansOf } from '../../core/locators/types.ts';
import { compareVersions } from '../../core/schemes/order.ts';
import { type Search, searchFor, tryLocate } from '../../core/search/index.ts';
import type { Span } from '../../core/text/align.ts';
import type { ProjectFiles } from '../files.ts';

/** The locator fields of a config. At most one is set. With none, the file's name decides. */
export interface Locating {
  key?: string;
  match?: string;
  marker?: string;
  preset?: string;
}

export interface FoundPlace {
  path: string;
  locating: Locating;
  search: Search;
  hits: Hit[];
  /** The highest of the hits. */
  value: string;
  /** If the place is one of many like it, these are the globs by which a config names them all. */
  globs?: string[];
}

export const highestOf = (hits: Hit[]): string | undefined =>
  hits.reduce<string | undefined>(
    (highest, { value }) => (highest === undefined || compareVersions(value, highest) > 0 ? value : highest),
    undefined,
  );

export async function placeIn(file: NamedText, locating: Locating): Promise<FoundPlace | undefined> {
  const finder = compileFinder(locating, { placeOf: () => file.path, readRules: () => file });
  const search = await searchFor(finder, file.path, {}, file.text);
  const hits = tryLocate(search, file) ?? [];
  const value = highestOf(hits);
  return value === undefined ? undefined : { path: file.path, locating, search, hits, value };
}

export async function placesIn(paths: string[], locating: Locating, files: ProjectFiles): Promise<FoundPlace[]> {
  const texts = paths.flatMap((path) => files.read(path) ?? []);
  return (await Promise.all(texts.map((file) => placeIn(file, locating)))).flatMap((place) => place ?? []);
}

/** What the presets find in a file. An app's version and its counter are two places. */
export async function presetPlaces(file: NamedText): Promise<FoundPlace[]> {
  const own = presetByContent(file);
  const presets = own?.claims?.(file) ? [own] : presetsByFileName(file.path).filter(({ version }) => !version);
  const locatings = presets.map((preset) => (preset === own ? {} : { preset: preset.name }));
  const found = await Promise.all((presets.length ? locatings : [{}]).map((locating) => placeIn(file, locating)));
  const places = found.flatMap((place) => place ?? []);
  return places.filter((place) => places.find((other) => isSamePlace(place, other)) === place);
}

export const overlaps = (a: Span, b: Span): boolean =>
  a.start < b.start + b.value.length && b.start < a.start + a.value.length;

export const covers = ({ hits }: FoundPlace, span: Span): boolean =>
  hits.flatMap(spansOf).some((own) => overlaps(own, span));

export const isSamePlace = (a: FoundPlace, b: FoundPlace): boolean =>
  a.path === b.path && b.hits.flatMap(spansOf).some((span) => covers(a, span));

/** Whether the value is a single number, and not a version with several parts. */
export const isCounter = ({ value }: FoundPlace): boolean => !/\d[.,] ?\d/.test(value);

const lineStart = (text: string, offset: number): number => {
  let start = offset;
  while (start > 0 && text[start - 1] !== '\n' && text[start - 1] !== '\r') start--;
  return start;
};

/** The line that holds an offset, without its end. */
export function lineAt(text: string, offset: number): Span {
  const [start, rest] = [lineStart(text, offset), /[^\r\n]*/y];
  rest.lastIndex = start;
  return { start, value: rest.exec(text)?.[0] ?? '' };
}

export function countOf(text: string, piece: string): number {
  return text.split(piece).length - 1;
}

/** Keeps the first three items of each value, which are enough to learn its history. */
export function fewOfEachValue<T extends { value: string }>(items: T[]): T[] {
  const counts = new Map<string, number>();
  return items.filter(({ value }) => {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    return count <= 3;
  });
}

export const isAmong = (places: FoundPlace[], place: FoundPlace): boolean =>
  places.some((other) => isSamePlace(other, place));
