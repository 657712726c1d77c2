// Another tool replaces every equal number in a file that it lists, also where that is a dependency's version by
// chance.
import type { Span } from '../../core/text/align.ts';
import type { TextFile } from '../../core/text/encoding.ts';
import { keyAt } from '../places/key-at.ts';
import { covers, type FoundPlace, lineAt } from '../places/place.ts';
import { ownVersionScore } from './declarations.ts';

const OTHERS_KEY = /dependenc|require|sources|plugins|engines/i;

/** Of the places in a file that hold the version, those that read most like the project's own. */
export async function likeliestSpans(
  file: TextFile,
  spans: Span[],
  presets: FoundPlace[],
  projectNames: string[],
): Promise<Span[]> {
  const scoreOf = async (span: Span): Promise<number> => {
    const line = lineAt(file.text, span.start);
    const words = line.value
      .slice(0, span.start - line.start)
      .toLowerCase()
      .replaceAll('_', '-')
      .split(/[^\w.-]+/);
    const namesProject = projectNames.some((name) =>
      words.some((word) => word === name || word.startsWith(`${name}-`)),
    );
    if (namesProject || presets.some((place) => covers(place, span))) return 1;
    if (OTHERS_KEY.test((await keyAt(file, span)) ?? '')) return -3;
    return ownVersionScore(file, span, '');
  };
  const scores = await Promise.all(spans.map(scoreOf));
  // Plain text such as "This is 1.2.3" may stand beside a declaration.
  const least = Math.max(...scores) >= 0 ? 0 : Math.max(-2, ...scores);
  return spans.filter((_, at) => scores[at] >= least);
}
