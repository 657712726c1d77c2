// The last resort, if neither the presets nor the history show a number: look for a name such as BUILD_NUMBER.
import type { TextFile } from '../core/text/encoding.ts';
import { COUNTER_NAME, placeOfSpans } from './everyday/numbers.ts';
import { type LabelledNumber, numbersIn } from './everyday/raises.ts';
import type { ProjectFiles } from './files.ts';
import { kindsLike, ruleForKind } from './kinds.ts';
import { isPlaceholder, watchedBy } from './manifests.ts';
import { ownVersionScore } from './past/declarations.ts';
import { isOneStep } from './past/releases.ts';
import { isChangelog, isNotShipped, mayHoldOwnNumber } from './paths.ts';
import { isCounter } from './places/place.ts';
import type { Proposal } from './proposal.ts';

const MAX_CHARACTERS = 20_000;
/** A setting such as `const NAME = 'shell-v`, `#define NAME ` or `# Version: `, as against prose or a call. */
const SETTING = /^((#+|\/\/|--) @?version:? |#define |-? ?[\w"'$][^=:(]*[=:] ?)[^=:(]*$/i;

/** `tag` is the newest tag of the whole project. A version that does not agree with it is another program's. */
export async function rulesByNames(files: ProjectFiles, tag: string | undefined): Promise<Proposal[]> {
  const isOwn = (file: TextFile, number: LabelledNumber): boolean =>
    SETTING.test(number.label) &&
    !isPlaceholder(number) &&
    (COUNTER_NAME.test(number.label) ||
      (number.value.split('.').length > 2 &&
        (!tag || isOneStep({ from: tag, to: number.value })) &&
        ownVersionScore(file, number, files.name) > 0));
  for (const file of files.likeliest()) {
    if (!mayHoldOwnNumber(file.path) || isNotShipped(file.path) || isChangelog(file.path)) continue;
    const head = file.text.slice(0, MAX_CHARACTERS);
    const number = /version|build|cache/i.test(head) && numbersIn(head).find((one) => isOwn(file, one));
    const place = number && (await placeOfSpans(file, [number]));
    if (!place) continue;
    const kinds = await kindsLike(place, files);
    if (kinds.length) return kinds.map((kind) => ruleForKind(kind, files));
    const name = isCounter(place) ? 'counter' : 'version';
    const why = `its name suggests that it is the project's ${name}`;
    return [{ name, why, homes: [place], watches: watchedBy(place, files) ?? '', copies: [] }];
  }
  return [];
}
