// The last resort, if neither the presets nor the history show a number: look for a name such as BUILD_NUMBER.
import { parentOf } from '../core/paths/glob.ts';
import type { TextFile } from '../core/text/encoding.ts';
import { proposeCacheBusters } from './everyday/cache-busters.ts';
import { COUNTER_NAME, OWN_VERSION_KEY, placeOfSpans } from './everyday/numbers.ts';
import { type LabelledNumber, NO_HISTORY, numbersIn } from './everyday/raises.ts';
import type { ProjectFiles } from './files.ts';
import { kindsLike, ruleForKind } from './kinds.ts';
import { isPlaceholder, watchedBy } from './manifests.ts';
import { ownVersionScore } from './past/declarations.ts';
import { isOneStep } from './past/releases.ts';
import { isChangelog, isNotShipped, mayHoldOwnNumber } from './paths.ts';
import { keyAt } from './places/key-at.ts';
import { isCounter } from './places/place.ts';
import type { Proposal } from './proposal.ts';

const MAX_CHARACTERS = 20_000;
/** A setting such as `const NAME = 'shell-v`, `#define NAME ` or `# Version: `, as against prose or a call. */
const SETTING = /^((#+|\/\/|--) @?version:? |#define |-? ?[\w"'$][^=:(]*[=:] ?)[^=:(]*$/i;

/** Whether a file is a manifest that no preset knows, such as an add-on's: it has a `name` and a `version` key. */
const isManifest = ({ path, text }: TextFile): boolean =>
  !/compose/.test(path) &&
  ['name', 'version'].every((key) => new RegExp(`^(\\s{1,4}"${key}"|${key}):`, 'm').test(text));

/** `tag` is the newest tag of the whole project. A version that does not agree with it is another program's. */
export async function rulesByNames(files: ProjectFiles, tag: string | undefined): Promise<Proposal[]> {
  const isOwn = async (file: TextFile, number: LabelledNumber): Promise<boolean> => {
    if (isPlaceholder(number)) return false;
    if (COUNTER_NAME.test(number.label)) return SETTING.test(number.label);
    // With only two parts, it is more often the version of a file format.
    if (number.value.split('.').length < (isManifest(file) ? 2 : 3)) return false;
    if (tag && !isOneStep({ from: tag, to: number.value })) return false;
    if (SETTING.test(number.label) && ownVersionScore(file, number, files.name) > 0) return true;
    return /version="$/.test(number.label) && OWN_VERSION_KEY.test((await keyAt(file, number)) ?? '');
  };
  for (const file of files.likeliest()) {
    if (!mayHoldOwnNumber(file.path) || isNotShipped(file.path) || isChangelog(file.path)) continue;
    const head = file.text.slice(0, MAX_CHARACTERS);
    let number: LabelledNumber | undefined;
    for (const one of /version|build|cache/i.test(head) ? numbersIn(head) : [])
      if (!number && (await isOwn(file, one))) number = one;
    const place = number && (await placeOfSpans(file, [number]));
    if (!place) continue;
    const kinds = await kindsLike(place, files);
    if (kinds.length) return kinds.map((kind) => ruleForKind(kind, files));
    const name = isCounter(place) ? 'counter' : 'version';
    const why = `its name suggests that it is the project's ${name}`;
    const watches = isManifest(file) ? parentOf(file.path) : (watchedBy(place, files) ?? '');
    return [{ name, why, homes: [place], watches, copies: [] }];
  }
  // Cache-busters that were seldom raised are still the project's numbers.
  return (await proposeCacheBusters(files, NO_HISTORY)).apart.slice(0, 1);
}
