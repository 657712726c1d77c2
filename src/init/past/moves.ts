// How a place behaved in the last releases.

import type { Hit } from '../../core/locators/types.ts';
import { tryLocate } from '../../core/search/index.ts';
import type { TextFile } from '../../core/text/encoding.ts';
import { countOf, type FoundPlace, isCounter, lineAt } from '../places/place.ts';
import type { Past } from './past.ts';
import type { PastRelease } from './releases.ts';

/** `unseen`: it is younger than the last release. `mixed`: it moved, but so did a date or a checksum beside it. */
export type Behaviour = 'moved' | 'stayed' | 'unseen' | 'mixed';

export interface MoveRecord {
  behaviour: Behaviour;
  /** The releases that it moved in, newest first. */
  moves: Move[];
}

interface FileHits {
  file: TextFile;
  hits: Hit[];
}

export interface Move {
  release: PastRelease;
  before: FileHits;
  after: FileHits;
}

/** How many of the last releases a place must have moved in. */
export const RELEASES_CHECKED = 3;

export const listReleases = (releases: PastRelease[]): string =>
  releases
    .map(({ to }) => to)
    .reverse()
    .join(', ');

function hitsIn({ search }: FoundPlace, file: TextFile | undefined): FileHits | undefined {
  const hits = file && tryLocate(search, file);
  return file && hits?.length ? { file, hits } : undefined;
}

const lineOf = ({ file }: FileHits, { start }: Hit): string => lineAt(file.text, start).value;

/** Whether the line with the old version is still there, as in a changelog. */
const keepsOldLine = ({ before, after }: Move): boolean =>
  before.hits.some((hit) => {
    const line = lineOf(before, hit);
    return !hit.parts && countOf(after.file.text, line) >= countOf(before.file.text, line);
  });

/** The other numbers on the values' lines, except years. */
const otherNumbers = (side: FileHits, withoutDates = false): string =>
  side.hits
    .map((hit) =>
      lineOf(side, hit)
        .replaceAll(hit.value.replace(/^v/, ''), '')
        .replace(/\b20\d\d-\d\d-\d\d\b/g, (date) => (withoutDates ? '' : date))
        .replace(/\b20\d\d\b(?![-/.]\d)/g, '')
        .replace(/\D+/g, ''),
    )
    .filter((digits, at, all) => all.indexOf(digits) === at)
    .join();

const valuesOf = (hits: Hit[]): string => hits.map(({ value }) => value).join();

/** Finds out whether a place changed with the last releases. It may miss one of them, if it changed with the others. */
export async function recordMoves(
  place: FoundPlace,
  releases: PastRelease[],
  { past, isEveryday }: { past: Past; isEveryday?: boolean },
  isMove: (move: Move) => boolean,
): Promise<MoveRecord> {
  const versions = await Promise.all(
    releases
      .slice(0, RELEASES_CHECKED)
      .map(({ commit }) => Promise.all([`${commit}^`, commit].map((at) => past.fileAt(at, place.path)))),
  );
  const seen: Move[] = [];
  for (const [at, files] of versions.entries()) {
    const [before, after] = files.map((file) => hitsIn(place, file));
    // The place is younger than this release.
    if (!before || !after) break;
    seen.push({ release: releases[at], before, after });
  }
  const moves = seen.filter((move) => isMove(move) && !keepsOldLine(move));
  const missed = seen.findIndex((move) => !moves.includes(move));
  if (missed >= 0) {
    const caughtUp = valuesOf(seen[missed].after.hits) !== valuesOf(seen[missed - 1]?.before.hits ?? place.hits);
    const isForgiven = seen.length - moves.length === 1 && moves.length >= (caughtUp ? 1 : 2);
    if (!isForgiven || isCounter(place)) return { behaviour: 'stayed', moves };
  }
  const mixed = moves.filter(
    ({ before, after }) => otherNumbers(before, isEveryday) !== otherNumbers(after, isEveryday),
  );
  return { behaviour: !moves.length ? 'unseen' : mixed.length * 2 > moves.length ? 'mixed' : 'moved', moves };
}
