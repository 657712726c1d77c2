// The input and the result of a search for one version's copies and counters.
import type { Span } from '../../core/text/align.ts';
import type { TextFile } from '../../core/text/encoding.ts';
import { countOf, type FoundPlace, lineAt } from '../places/place.ts';
import type { ChosenPlace, LeftOut } from '../proposal.ts';
import type { ListedCopy } from '../tools/tool.ts';
import type { Past } from './past.ts';
import type { PastRelease } from './releases.ts';

export interface CopySearch {
  version: string;
  releases: PastRelease[];
  past: Past;
  /** A manifest that holds the same version is a copy, unless history shows that it stayed. */
  manifests: FoundPlace[];
  listed: ListedCopy[];
  projectNames: string[];
  /**
   * Whether the version goes up in everyday commits. A place then counts as a copy even if a date beside it changes
   * too.
   */
  isEveryday?: boolean;
}

export interface Counter extends ChosenPlace {
  step: number;
}

/** The places that go with a version. */
export interface VersionPlaces {
  copies: ChosenPlace[];
  counters: Counter[];
  leftOut: LeftOut[];
}

/** The most places of one spelling that are tried in one file. */
export const MAX_SPANS = 60;

/** The spans on lines that a release wrote. No other can have moved in it. */
export async function writtenIn(
  release: PastRelease | undefined,
  { path, text }: TextFile,
  past: Past,
  spans: () => Span[],
): Promise<Span[]> {
  if (!release || !(await past.modifiedBy(release.commit)).has(path)) return [];
  const found = spans().slice(0, MAX_SPANS * 10);
  const before = found.length ? await past.fileAt(`${release.commit}^`, path) : undefined;
  const isNew = (line: string): boolean => before !== undefined && countOf(text, line) > countOf(before.text, line);
  return found.filter(({ start }) => isNew(lineAt(text, start).value)).slice(0, MAX_SPANS);
}
