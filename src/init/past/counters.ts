// The counters in one file that step along with a version.
import type { Span } from '../../core/text/align.ts';
import type { TextFile } from '../../core/text/encoding.ts';
import { placesAt } from '../places/locate-span.ts';
import { covers, type FoundPlace, lineAt } from '../places/place.ts';
import { integersIn } from '../places/spellings.ts';
import { type CopySearch, type VersionPlaces, writtenIn } from './copy-search.ts';
import { listReleases, type Move, recordMoves } from './moves.ts';

const SURE_NAME = /version[_.-]?code|build[_ .-]?(n(um(ber)?|o)\b|code)|bundle[_-]?version|current_project_version/i;
const LIKELY_NAME = new RegExp(String.raw`${SURE_NAME.source}|version|\bbuild\W*[=:]|revision`, 'i');

function stepsOf({ before, after }: Move): number[] {
  if (before.hits.length !== after.hits.length) return [0];
  return after.hits.map(({ value }, at) => Number(value) - Number(before.hits[at].value));
}

/**
 * The amount by which a counter goes up. It must be regular, but an app's counter may skip the numbers of test builds.
 */
function usualStep(moves: Move[], isSure: boolean): number | undefined {
  const steps = moves.flatMap(stepsOf);
  if (moves.length > 1 && steps.every((step) => step === steps[0])) return steps[0];
  return isSure && steps.includes(1) ? 1 : undefined;
}

export async function countersIn(
  file: TextFile,
  presets: FoundPlace[],
  taken: FoundPlace[],
  search: CopySearch,
): Promise<Omit<VersionPlaces, 'copies'>> {
  const { releases, past } = search;
  const found: Omit<VersionPlaces, 'copies'> = { counters: [], leftOut: [] };
  const settled = [...taken];
  const isSettled = (span: Span): boolean => settled.some((place) => covers(place, span));
  const judgeCounter = async (place: FoundPlace, isSure: boolean): Promise<boolean> => {
    if (place.hits.some(isSettled)) return false;
    const { behaviour, moves } = await recordMoves(place, releases, search, (move) =>
      stepsOf(move).every((step) => step > 0),
    );
    if (behaviour !== 'moved') return false;
    const step = usualStep(moves, isSure);
    const why = `a counter that went up with the version to ${listReleases(moves.map(({ release }) => release))}`;
    if (step) found.counters.push({ place, step, why });
    else if (isSure || moves.length > 1)
      found.leftOut.push({
        path: file.path,
        why: `${place.value} goes up with the version, but not always by the same amount`,
      });
    settled.push(place);
    return true;
  };
  for (const place of presets) if (/^\d+$/.test(place.value)) await judgeCounter(place, true);
  for (const span of await writtenIn(releases[0], file, past, () => integersIn(file.text, LIKELY_NAME))) {
    if (isSettled(span)) continue;
    const isSure = SURE_NAME.test(lineAt(file.text, span.start).value);
    for await (const place of placesAt(file, span, String.raw`(\d+)`)) if (await judgeCounter(place, isSure)) break;
  }
  return found;
}
